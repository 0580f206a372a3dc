"""What the page can ask for. Each action is a function of its query alone."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace

from ..engine.alternatives import find_bar, rank_bar
from ..engine.bars import barred_parts
from ..engine.slices import Slice
from ..engine.staves import notate_piece
from ..errors import MetricsplitError, warn
from ..exporting import export, exporter
from ..piece import PiecePart
from ..read.style_file import style_file_text
from ..score import Score
from ..style import Style
from ..text.files import as_bytes
from .catalogue import values_of
from .importing import imported
from .messages import Json, answer
from .outline import bar_events, outline
from .pinning import pinned_notation, with_pin
from .playback import playback
from .query import Query
from .respelling import respelled
from .tree_view import extended_tree, specified_tree

ALTERNATIVES = 6
NARROWEST, WIDEST = 300, 2400  # pixels


def score(query: Query) -> Json:
    piece, style = query.read()
    notated = notate_piece(piece, style)
    return {
        **_sketch(notated, min(max(query.width, NARROWEST), WIDEST)),
        "title": notated.title,
        "parts": outline(piece, style),
        "playback": playback(notated, [span.meter for span in barred_parts(piece, style)[0].spans]),
        "values": values_of(style),
        "defaults": values_of(replace(query, settings={}).style_for(piece)),
    }


def bar(query: Query) -> Json:
    piece, style = query.read()
    part, cut = find_bar(piece, style, query.bar, query.part, query.voice)
    return {
        "meter": cut.span.meter.mts or str(cut.span.meter),
        "specified": specified_tree(cut.span.meter),
        "extended": extended_tree(cut.span.meter, cut.rhythm, style),
        "events": bar_events(cut),
        "pinned": pinned_notation(part, query.voice - 1, cut.span),
        "alternatives": _alternatives(part, cut, style),
    }


def pin(query: Query) -> Json:
    return {"text": with_pin(query)}


def export_file(query: Query) -> Json:
    """Besides the exporters' formats there is `toml`, for the style."""
    piece, style = query.read()
    if query.format == "toml":
        suffix, content = ".toml", as_bytes(style_file_text(style))
    else:
        suffix = exporter(query.format).suffixes[0]
        content = as_bytes(export(notate_piece(piece, style), query.format))
    return {"suffix": suffix, "data": b64encode(content).decode()}


ACTIONS: dict[str, Callable[[Query], Json]] = {
    "score": score,
    "bar": bar,
    "pin": pin,
    "export": export_file,
    "import": imported,
    "respell": respelled,
}


def perform(action: str, body: object) -> Json:
    return answer(lambda: ACTIONS[action](Query.of(body)))


def _alternatives(part: PiecePart, cut: Slice, style: Style) -> list[Json]:
    """The bar's trees are worth showing even if its alternatives cannot be."""
    try:
        return [
            {"notation": each.notation, "cost": each.cost, "costs": dict(each.costs), **_sketch(each.score, WIDEST)}
            for each in rank_bar(part, cut, style, ALTERNATIVES)
        ]
    except MetricsplitError as error:
        warn(f"no alternatives can be shown: {error.problem}")
        return []


def _sketch(notated: Score, width: int) -> Json:
    sketch = exporter("svg").sketch
    assert sketch
    return sketch(notated, width)._asdict()
