"""What rides along with an event. None of it changes how the rhythm is spelled."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..errors import MetricsplitError
from .marks import HIDDEN, KINDS, OF_ONE_HEAD, SLUR, SLUR_STOP, Goes, Mark, parse_mark
from .pitch import Chord, Key, parse_chord, parse_head
from .transposition import Interval

STEMS = ("up", "down")


class Syllable(NamedTuple):
    text: str
    hyphen: bool = False  # the word goes on in the next syllable
    melisma: bool = False  # held over the following notes that have no syllable
    ends_line: bool = False


class Grace(NamedTuple):
    """A grace note or chord. What is None is left to the engine."""

    pitches: Chord = ()  # if empty, those of its main note
    log: int | None = None  # 3 for an eighth
    slashed: bool | None = None
    marks: tuple[Mark, ...] = ()
    staff: int | None = None  # of its part, from 0, if it is drawn on another than its main note's


class Payload(NamedTuple):
    pitches: Chord = ()  # empty on rests and on one-line staves
    marks: tuple[Mark, ...] = ()
    lyrics: tuple[Syllable | None, ...] = ()  # one for each verse, up to the last that has a syllable here
    grace_notes: tuple[Grace, ...] = ()  # played before the event, which may be a rest
    stem: str = ""  # one of STEMS, or free
    beam: str = ""  # "break" or "join": the beam from this event to the next
    pace: Fraction | None = None  # the tempo that feathered beams show here
    voices: tuple[int, ...] = ()  # after a merge of voices: the voice (from 1) of each pitch
    staff: int | None = None  # of its part, from 0, if it is drawn on another than its voice's
    tied: tuple[int, ...] = ()  # in a partly tied chord: the indices of the pitches that last into the next event
    held: tuple[int, ...] = ()  # and of those that last from the one before, which the engine works out

    @property
    def syllable(self) -> Syllable | None:
        """That of the first verse."""
        return self.lyrics[0] if self.lyrics else None

    @property
    def graces(self) -> tuple[Chord, ...]:
        return tuple(grace.pitches for grace in self.grace_notes)

    @property
    def named_staves(self) -> list[int]:
        """Those that it or its grace notes are sent to."""
        if self.staff is None and not self.grace_notes:
            return []
        staves = (self.staff, *(grace.staff for grace in self.grace_notes))
        return [staff for staff in staves if staff is not None]

    @property
    def dynamic(self) -> str:
        return next((mark.text for mark in self.marks if mark.kind == "dynamic"), "")

    @property
    def articulations(self) -> tuple[str, ...]:
        return tuple(mark.kind for mark in self.marks if mark.family == "articulation")

    @property
    def slur_start(self) -> bool:
        return SLUR in self.marks

    @property
    def slur_stop(self) -> bool:
        return SLUR_STOP in self.marks

    @property
    def marked(self) -> bool:
        """A rest with a mark or grace notes keeps its place, and does not merge with the rests before it."""
        return bool(self.marks or self.grace_notes)

    def staff_of(self, mark: Mark, home: int) -> int:
        """Words and octave lines cross with their note. Dynamics, hairpins and the pedal stay on its voice's staff."""
        if mark.family in ("dynamic", "hairpin", "pedal"):
            return home
        return self.staff_or(home)

    def staff_or(self, home: int) -> int:
        """The staff that it is drawn on, in a voice whose own staff is `home`."""
        if self.staff is None:
            return home
        return self.staff

    def with_marks(self, *marks: Mark) -> "Payload":
        return self._replace(marks=in_order(*self.marks, *marks))

    def without_marks(self, *marks: Mark) -> "Payload":
        return self._replace(marks=tuple(mark for mark in self.marks if mark not in marks))

    def transposed(self, interval: Interval) -> "Payload":
        if not self.pitches and not self.grace_notes:
            return self
        graces = tuple(grace._replace(pitches=interval.chord(grace.pitches)) for grace in self.grace_notes)
        return self._replace(pitches=interval.chord(self.pitches), grace_notes=graces)

    def share(self, first: bool, last: bool) -> "Payload":
        """What belongs on one symbol of a tie chain: the attack on the first, the release on the last."""
        belongs = {Goes.FIRST: first, Goes.IN_TIME: first, Goes.LAST: last, Goes.ALL: True}
        payload = self._replace(marks=tuple(mark for mark in self.marks if belongs[self._where(mark)]))
        if not first:
            payload = payload._replace(lyrics=(), grace_notes=(), held=())
        if not last:
            payload = payload._replace(beam="", tied=())
        return payload

    def _where(self, mark: Mark) -> Goes:
        """A slur that starts on the note where another ends must wait for it: `(4 4~ 4)( 4)`."""
        if mark.kind == "slur" and Mark("slur_stop", mark.text) in self.marks:
            return Goes.LAST
        return mark.goes


NO_PAYLOAD = Payload()


def in_order(*marks: Mark) -> tuple[Mark, ...]:
    """Each mark once, so that equal music gives equal payloads: the dynamic first, and the ends of slurs last."""

    def rank(mark: Mark) -> tuple[bool, bool, bool, bool, str]:
        is_slur, on_all_tied = mark.family == "slur", mark.goes is Goes.ALL
        return mark.kind != "dynamic", is_slur, on_all_tied, mark.kind == "slur", mark.text if is_slur else ""

    return tuple(sorted(dict.fromkeys(marks), key=rank))


def rests_merge(first: Payload, second: Payload) -> bool:
    """Two plain rests are one silence, and so are two hidden ones."""
    return first.marks == second.marks and first.marks in ((), (HIDDEN,)) and not second.grace_notes


def joined(first: Payload, second: Payload) -> Payload:
    """The payload of an event, from the shares of an earlier and a later piece of it."""
    if second is NO_PAYLOAD:
        return first
    later = [mark for mark in second.marks if mark.kind != "dynamic" or not first.dynamic]
    return first._replace(marks=in_order(*first.marks, *later), beam=second.beam, tied=second.tied)


def sounding_together(first: Payload, second: Payload) -> Payload:
    """One chord of two. A note head that only one of them has stays with its own pitches."""
    shift = len(first.pitches)
    later = [mark for mark in _marks_in_chord(second, first, shift) if mark.kind != "dynamic" or not first.dynamic]
    return first._replace(
        pitches=first.pitches + second.pitches,
        marks=in_order(*_marks_in_chord(first, second, 0), *later),
        lyrics=first.lyrics or second.lyrics,
        grace_notes=first.grace_notes or second.grace_notes,
        tied=(*first.tied, *(index + shift for index in second.tied)),
    )


def _marks_in_chord(own: Payload, other: Payload, shift: int) -> Iterator[Mark]:
    for mark in own.marks:
        if mark.head is not None:
            yield mark._replace(head=mark.head + shift)
        elif mark.family in OF_ONE_HEAD and mark not in other.marks:
            yield from (mark._replace(head=head + shift) for head in range(len(own.pitches)))
        else:
            yield mark


def from_the_bottom(payload: Payload) -> Payload:
    """The chord with its pitches in rising order."""
    order = sorted(range(len(payload.pitches)), key=lambda index: payload.pitches[index].midi)
    return payload._replace(
        pitches=tuple(payload.pitches[index] for index in order),
        marks=tuple(
            each if each.head is None else each._replace(head=order.index(each.head)) for each in payload.marks
        ),
        tied=tuple(sorted(map(order.index, payload.tied))),
    )


def _with_ties(payload: Payload, names: str, key: Key) -> Payload:
    if not names or not set(parse_chord(names, key)) <= set(payload.pitches):
        remedy = "Write it like 1/4:C4+E4!tie=E4. To tie the whole note, write '~'."
        raise MetricsplitError("'!tie' must name pitches of its chord", remedy=remedy)
    heads = map(payload.pitches.index, parse_chord(names, key))
    return payload._replace(tied=tuple(sorted({*payload.tied, *heads})))


def with_word(payload: Payload, word: str, rest: bool, key: Key) -> Payload:
    """The payload with what `!word` says: a mark, a stem direction, `tie=E4`, or one pitch's head: `ghost=sn`."""
    name, _, text = word.partition("=")
    if name.lower() == "tie":
        return _with_ties(payload, text, key)
    if word.lower() in STEMS and not rest:
        return payload._replace(stem=word.lower())
    if text and name.lower() in KINDS and KINDS[name.lower()].family in OF_ONE_HEAD:
        pitch = parse_head(text, key)
        if pitch not in payload.pitches:
            raise MetricsplitError(f"this note has no {pitch}", remedy="Name one of its pitches, or none.")
        return payload.with_marks(Mark(name.lower(), head=payload.pitches.index(pitch)))
    if rest and (word.lower() in STEMS or not KINDS[parse_mark(word).kind].on_rests):
        raise MetricsplitError(f"a rest cannot take '!{word}'", remedy="Move it to a note.")
    mark = parse_mark(word)
    if mark == HIDDEN and not rest:
        raise MetricsplitError("only a rest can be hidden", remedy="Remove the mark.")
    if mark.kind == "dynamic" and payload.dynamic not in ("", mark.text):
        raise MetricsplitError(f"this event already has '!{payload.dynamic}'", remedy="Remove one of them.")
    return payload.with_marks(mark)
