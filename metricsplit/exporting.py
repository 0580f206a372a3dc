"""Finding exporters, ours and third parties' alike, through their entry points."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from .errors import MetricsplitError, did_you_mean
from .score import Score

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

GROUP = "metricsplit.exporters"
ALSO_CALLED = {"lily": "ly", "lilypond": "ly", "musescore": "mscz", "xml": "musicxml"}


class Sketch(NamedTuple):
    """A picture with the right timing. `simplified` names what it shows in a plainer form, if anything."""

    picture: str
    simplified: str


@dataclass(frozen=True)
class Exporter:
    """An output format. `write_many`, if given, does a batch faster than `write`, with an error for each failure.

    `sketch`, if given, draws fast enough for a live preview, at most so many pixels wide. `stream`, if given,
    yields what `write` returns in pieces, so that a long file is never in memory as a whole.
    """

    suffixes: tuple[str, ...]
    write: Callable[[Score], str | bytes]
    write_many: Callable[[Sequence[Score]], Sequence[str | bytes | MetricsplitError]] | None = None
    sketch: Callable[[Score, int], Sketch] | None = None
    stream: Callable[[Score], Iterable[str]] | None = None

    def pieces(self, score: Score) -> Iterable[str | bytes]:
        return self.stream(score) if self.stream else [self.write(score)]


@cache
def _entry_points() -> "dict[str, EntryPoint]":
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=GROUP)}


def formats() -> list[str]:
    return sorted(_entry_points())


@cache
def exporter(name: str) -> Exporter:
    if name not in _entry_points():
        meant = ALSO_CALLED.get(name.lower(), name)
        raise MetricsplitError(f"unknown format '{name}'", remedy=did_you_mean(meant, formats()))
    found: Exporter = _entry_points()[name].load()
    return found


def format_for(suffix: str) -> str | None:
    """The format whose files end in this suffix (with its dot)."""
    suffix = suffix.lower()
    # A format is usually named after its suffix; trying that one first spares importing the others.
    names = sorted(formats(), key=lambda name: name != suffix[1:])
    return next((name for name in names if suffix in exporter(name).suffixes), None)


def check_is_score(score: object) -> None:
    if not isinstance(score, Score):
        raise TypeError(f"a {type(score).__name__} cannot be exported; metricsplit.notate() makes a Score of it")


def export(score: Score, format: str) -> str | bytes:
    """The score in the named format: text for text formats, bytes for the others."""
    check_is_score(score)
    return exporter(format).write(score)
