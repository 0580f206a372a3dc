"""Tables for the terminal: the presets, the time line, and a tree's symbols."""

from itertools import groupby

from ..meter.tree import Node
from ..music.ticks import flags
from ..notation.shorthand import to_text
from ..notation.values import section
from ..style import AIMS, DEFAULT_PRESET, PARAMETERS, PRESETS, Style, value_text
from ..timing.timeline import Timeline


def _table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def presets_report() -> str:
    aims = [[name, aim + " (default)" * (name == DEFAULT_PRESET)] for name, aim in AIMS.items()]
    values = [[name, *(value_text(getattr(style, name)) for style in PRESETS.values())] for name in PARAMETERS]
    return f"{_table(aims)}\n{_table([['parameter', *PRESETS], *values])}\n`metricsplit styles NAME` explains each.\n"


def timeline_report(timeline: Timeline) -> str:
    blocks = []
    for number, part in enumerate(timeline.parts, 1):
        rows = [["voice", "bar", "onset", "duration", "written", "event"]]
        for voice, events in enumerate(part.voices, 1):
            for onset, duration, written, bar, rest, payload in events:
                sound = "rest" if rest else "+".join(map(str, payload.pitches)) or "note"
                rows.append([*map(str, (voice, bar, onset, duration, written)), sound])
        scales = " ".join(str(scale) for scale, _ in groupby(part.scales))
        bar_lines = " ".join(map(str, part.bar_lines))
        blocks.append(f"part: {part.name or number}\nscale: {scales}\nbar lines: {bar_lines}\n{_table(rows)}")
    return "\n".join([*blocks, f"common bar lines: {' '.join(map(str, timeline.common_bar_lines))}\n"])


def node_remark(node: Node, style: Style) -> str:
    """The node's symbols, and the genuine beams to the siblings of it or its ancestors on either side."""
    written = section(node.written, style.max_dots_positive, False)
    beams = [min(_beams(node, direction), flags(node.written)) for direction in (-1, +1)]
    return f"  {'~ '.join(to_text([symbol]) for symbol in written)}  beams {beams[0]}|{beams[1]}"


def _beams(node: Node, direction: int) -> int:
    while node.parent and not 0 <= node.index + direction < len(node.parent.children):
        node = node.parent
    return min(flags(node.written), flags(node.parent.children[node.index + direction].written)) if node.parent else 0
