"""A note while its line is read, since a tie, a slur, a broken rhythm or a syllable may yet follow it."""

from dataclasses import dataclass, field
from fractions import Fraction

from ...music.marks import Mark
from ...music.payload import Grace, Payload, Syllable, in_order
from ...music.pitch import Pitch
from ..transcript.chords import chords_of
from ..transcript.model import Entry, Lost


@dataclass
class Tone:
    written: Pitch
    sounding: Pitch
    share: Fraction | None = None  # of the length of its chord, if it has one of its own
    tied: bool = False


@dataclass
class Stem:
    """A note, a chord, or with no tones a rest."""

    onset: Fraction
    duration: Fraction
    tones: list[Tone]
    layer: int  # from 0; each `&` starts another
    bar: int
    row: int  # the line of music
    marks: list[Mark] = field(default_factory=list)
    lyrics: dict[int, Syllable] = field(default_factory=dict)
    grace: Grace | None = None

    def entries(self, voice: str, staff: int, end: Fraction, lost: Lost) -> list[Entry]:
        """The voice stops at `end`."""
        marks = in_order(*self.marks) if self.marks else ()
        if not self.tones:
            return [Entry(self.onset, self.duration, Payload(marks=marks), voice, staff, rest=True)]
        lyrics = tuple(map(self.lyrics.get, range(max(self.lyrics, default=-1) + 1)))
        heads = []
        for tone in self.tones:
            duration = self.duration
            if tone.share:
                duration = min(duration * tone.share, end - self.onset)
                if duration < self.duration * tone.share:
                    lost.add("the ends of notes that outlast the last bar")
            payload = Payload((tone.sounding,), marks, lyrics, tied=(0,) if tone.tied else ())
            heads.append(Entry(self.onset, duration, payload, voice, staff, grace=self.grace))
            marks, lyrics = (), ()
        return chords_of(heads)


class SlurStack:
    """Those that are open in a voice. Each gets a name of its own."""

    def __init__(self, lost: Lost) -> None:
        self._lost = lost
        self._open: list[tuple[Stem, str]] = []
        self._count = 0

    def start(self, stem: Stem) -> None:
        self._count += 1
        self._open.append((stem, str(self._count)))
        stem.marks.append(Mark("slur", str(self._count)))

    def stop(self, stem: Stem | None) -> None:
        """It ends the latest; but in `(c (d) e)`, one slur ends on the d and another starts there."""
        index = len(self._open) - 1
        if index > 0 and self._open[index][0] is stem:
            index -= 1
        if index < 0 or stem is None:
            self._lost.add("slurs with one end")
        else:
            stem.marks.append(Mark("slur_stop", self._open.pop(index)[1]))
