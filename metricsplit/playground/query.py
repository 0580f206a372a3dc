"""What the page sends with an action."""

from dataclasses import dataclass, field, fields
from itertools import islice

from ..errors import MetricsplitError
from ..piece import Piece
from ..read.options import ReadOptions
from ..read.rhy.piece import read_rhy
from ..read.style_file import StyleChoice
from ..style import Style
from ..text.decoding import as_source
from ..text.limits import Limit
from ..timing.bars import total, written_bars

EDITOR = "<editor>"  # the name of the page's text in messages
# A slip such as 99999*1/4 gets its answer at once, instead of using up the time limit.
BARS = Limit("bars in the playground", 2_000)
EVENTS = Limit("events in the playground", 20_000)
TOO_LONG = "Use `metricsplit convert` for long pieces."


@dataclass(frozen=True)
class Query:
    """No field is ever taken for a path: `preset` is only a name, and `name` only tells a file's format."""

    text: str = ""
    preset: str = ""
    settings: dict[str, object] = field(default_factory=dict)
    width: int = 900  # of the picture, in pixels
    part: int = 1
    voice: int = 1
    bar: int = 1
    notation: str = ""
    format: str = ""
    name: str = ""
    data: str = ""  # a file's bytes, in Base64
    all: bool = False  # respell the sound bars too

    @classmethod
    def of(cls, body: object) -> "Query":
        if not isinstance(body, dict):
            raise MetricsplitError("a request must be a JSON object")
        kinds = {each.name: type(getattr(cls(), each.name)) for each in fields(cls)}
        for name, value in body.items():
            if type(value) is not kinds.get(name):
                raise MetricsplitError(f"a request has no field '{name}' of this type")
        return cls(**body)

    def read(self) -> tuple[Piece, Style]:
        piece = read_rhy(as_source(self.text, EDITOR), ReadOptions())
        check_size(piece)
        return piece, self.style_for(piece)

    def style_for(self, piece: Piece) -> Style:
        """As on the command line, the page's preset replaces the file's and its settings come after the file's."""
        return StyleChoice(self.preset, tuple(self.settings.items())).style(piece.style, piece.settings)


def check_size(piece: Piece) -> None:
    EVENTS.check(sum(len(voice.events) for part in piece.parts for voice in part.voices), remedy=TOO_LONG)
    for part in piece.parts:
        end = max(total(voice.events) for voice in part.voices)
        for count, (span, _) in enumerate(islice(written_bars(part.meters, part.pickup), BARS.most + 1), 1):
            if span.start >= end:
                break
            BARS.check(count, remedy=TOO_LONG)
