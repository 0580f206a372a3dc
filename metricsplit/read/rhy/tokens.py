"""What each token does to the events of its voice: notes, ties, slurs, beams, marks and grace notes."""

from lark import Token

from ...errors import MetricsplitError, Place
from ...music.marks import Mark, bar_sign_marks, parse_mark
from ...music.payload import STEMS
from ...piece import Event
from ...text import limits
from ...text.parsing import position
from .durations import EVENT
from .events import EventList
from .graces import with_graces
from .marks import free_mark, has_a_time, is_slur, marked, marked_indices, word_of
from .slurs import SlurEnd
from .syntax import refuse_decimal_comma
from .timed_marks import TimedMark


def add_token(notes: EventList, token: Token) -> None:
    offset = start = position(token)
    try:
        if token.type == "EVENTS":
            for match in EVENT.finditer(token):
                offset = start + match.start()
                notes.read(match, offset)
        elif token.type == "SIGN":
            _sign(notes, token)
        elif token.type == "MARK":
            _mark(notes, token)
        elif token.type == "BAR_SIGN":
            for mark in bar_sign_marks(token):
                notes.mark_now(mark, Place(notes.source, offset))
        elif token.type == "GRACES":
            _graces(notes, token)
        else:
            refuse_decimal_comma(token)
    except MetricsplitError as error:
        raise error.located(Place(notes.source, offset)) from None


def _last(notes: EventList, sign: str) -> Event:
    if not notes.events:
        raise MetricsplitError(f"'{sign}' must follow an event", remedy="Move it behind a duration.")
    return notes.events[-1]


def _sign(notes: EventList, token: Token) -> None:
    sign, offset = str(token), position(token)
    if sign == "|":
        notes.bar_checks.append((notes.now, offset))
    elif sign == "(":
        _open_slur(notes, offset)
    elif sign == ")":
        _slur(notes, notes.slurs.stop(SlurEnd(len(notes.events) - 1)))
    elif sign == "[":
        _open_beam(notes, offset)
    elif sign == "]":
        _close_beam(notes)
    elif sign == "~":
        _last(notes, sign)
        if notes.repeated > 1:
            raise MetricsplitError("a repetition cannot be tied", remedy="Write its last note by itself.")
        notes.open[sign] = offset
    else:
        _last(notes, sign)
        notes.change(-1, beam="join" if sign == "=" else "break")


def _clings(notes: EventList, offset: int) -> bool:
    """As in LilyPond, a `(` or `[` that clings to the event before it belongs to that event."""
    text = notes.source.text
    return bool(notes.events) and text[offset - 1] not in " \t\n,|([" and text[offset + 1] in " \t\n"


def _open_beam(notes: EventList, offset: int) -> None:
    if "[" in notes.open:
        raise MetricsplitError("a beam is already open", remedy="End that one first.")
    notes.open["["] = offset
    before = len(notes.events) - 1
    if _clings(notes, offset):
        notes.change(-1, beam="join")
        before -= 1
    if before >= 0:
        notes.change(before, beam="break")


def _close_beam(notes: EventList) -> None:
    if notes.open.pop("[", None) is None:
        raise MetricsplitError("no beam is open", remedy="Add a '[' before its first note.")
    _last(notes, "]")
    notes.change(-1, beam="break")


def _open_slur(notes: EventList, offset: int) -> None:
    if _clings(notes, offset):
        _slur(notes, notes.slurs.start(SlurEnd(len(notes.events) - 1), offset))
    else:
        mark = notes.slurs.start(SlurEnd(len(notes.events)), offset)
        notes.ahead["marks"] = (*notes.ahead.get("marks", ()), mark)
        _note_open_slurs(notes)


def _slur(notes: EventList, end: Mark) -> None:
    if _last(notes, ")").rest:
        raise MetricsplitError("a slur needs a note, not a rest", remedy="Move it to a note.")
    notes.change(-1, marks=(end,))
    _note_open_slurs(notes)


def _note_open_slurs(notes: EventList) -> None:
    notes.open.pop("(", None)
    for slur in notes.slurs.open.values():
        notes.open["("] = slur.offset


def _mark(notes: EventList, token: Token) -> None:
    word, place = word_of(str(token)), Place(notes.source, position(token))
    if token.startswith("@"):
        notes.mark_now(free_mark(word), place)
    elif notes.later_half and has_a_time(word):
        mark = parse_mark(word)
        at = notes.later_half.time_of(mark, notes.now)
        notes.later_half.marks.append(mark)
        notes.timed_marks.append(TimedMark(at, mark, place, len(notes.events) - 1))
    else:
        _mark_events(notes, word, place)


def _mark_events(notes: EventList, word: str, place: Place) -> None:
    last = _last(notes, f"!{word[:40]}")
    if word in STEMS and last.payload.stem not in ("", word):
        remedy = "Remove one. Tied notes are one event, which takes one stem direction."
        raise MetricsplitError(f"this event already has '!{last.payload.stem}'", remedy=remedy)
    limits.MARKS_ON_A_NOTE.check(len(last.payload.marks) + 1)
    indices = marked_indices(word, range(len(notes.events) - notes.repeated, len(notes.events)))
    for index in indices:
        event = notes.events[index]
        notes.events[index] = Event(event.duration, event.rest, marked(event.payload, word, event.rest, notes.key))
    if is_slur(word):
        notes.slurs.follow(parse_mark(word), SlurEnd(indices[0]), place.offset)
        _note_open_slurs(notes)


def _graces(notes: EventList, token: Token) -> None:
    notes.reach_keys()
    before = notes.ahead.get("grace_notes", ())
    graces = with_graces(before, token, position(token), notes.key, notes.slurs, len(notes.events))
    notes.ahead["grace_notes"] = tuple(graces)
    notes.open["{"] = position(token)
    _note_open_slurs(notes)
