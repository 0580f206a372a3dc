"""The rhythm file, normalized: plain fractions, one bar to a line, every bar line checked."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from ..exporting import Exporter
from ..music.payload import Payload
from ..music.pitch import Chord, Clef, Key
from ..notation.unspelling import unsplit
from ..piece import ZERO, Beaming, Event, Pin, Sign, Tempo
from ..score import Bar, Score, Staff
from ..timing.timeline import line_events, voice_events


def write(score: Score) -> str:
    lines = [f"title: {_text(score.title)}"] * bool(score.title) + [f"style: {score.style}"] * bool(score.style)
    settings = dict(score.settings)
    if any(staff.bars[-1].length < staff.bars[-1].meter.length and staff.bars[-1].number for staff in score.staves):
        settings["pad_last_bar"] = "false"
    lines += [f"set: {name}={' '.join(value.split())}" for name, value in settings.items()]
    for staff in map(unsplit, score.staves):
        if staff.name or len(score.staves) > 1:
            lines += [""] * bool(lines) + [f"part: {_text(staff.name)}".rstrip()]
        for voice in range(len(staff.bars[0].voices)):
            lines += _voice(staff, voice)
    return "\n".join(lines) + "\n"


def _text(text: str, plain: str = r'[^\s"]([^\n\t]*\S)?|') -> str:
    if re.fullmatch(plain, text):
        return text
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t")
    return f'"{escaped}"'


def _voice(staff: Staff, voice: int) -> Iterator[str]:
    events = [Event(event.written, event.rest, event.payload) for event in voice_events(staff, voice)]
    if len(staff.bars[0].voices) > 1:
        yield "voice:"
    yield from _curves(events)
    before = None
    for bar in staff.bars:
        if voice == 0:
            yield from _meter(bar, before)
        yield from _bar(bar, voice)
        before = bar
    yield from _lyrics([event.payload for event in events if not event.rest])


def _meter(bar: Bar, before: Bar | None) -> Iterator[str]:
    if not before or bar.meter != before.meter:
        yield f"time: {bar.meter}"
        if bar.meter.mts:
            yield f"mts: {bar.meter.mts}"
    if bar.scale != (before.scale if before else 1):
        yield f"scale: {bar.scale}"
    if bar.number == 0:
        yield f"pickup: {bar.length}"


def _bar(bar: Bar, voice: int) -> Iterator[str]:
    """A directive in the middle of an event stands between its two tied halves."""
    changes = [(change.at, line) for change in bar.changes if (line := _directive(change.sign, voice))]
    events, tied = line_events(bar.voices[voice])
    words: list[str] = []
    now = ZERO
    for index, (duration, rest, payload) in enumerate(events, 1):
        end, first = now + duration, True
        while changes and changes[0][0] < end:
            at, directive = changes.pop(0)
            if at > now:
                words.append(_event(at - now, rest, payload.share(first, False), not rest))
                now, first = at, False
            yield from [" ".join(words), directive][not words :]
            words = []
        words.append(_event(end - now, rest, payload.share(first, True), tied and index == len(events)))
        now = end
    yield " ".join(words) + " |" * (bar.length == bar.meter.length or bar.number == 0)


def _directive(sign: Sign, voice: int) -> str:
    match sign:
        case Clef() | Key() if voice == 0:
            return f"{type(sign).__name__.lower()}: {sign}"
        case Tempo() if voice == 0:
            return f"tempo: {sign.beat} = {sign.per_minute}"
        case Beaming() if sign.voice in (None, voice):
            return f"beams: {sign.meter or 'printed'}" + f" shifted {sign.shift}" * bool(sign.shift)
        case Pin() if sign.voice == voice:
            return f"pin: {sign.notation}"
    return ""


def _chord(chord: Chord) -> str:
    return "+".join(map(str, chord))


def _event(duration: Fraction, rest: bool, payload: Payload, tied: bool) -> str:
    graces = f"{{{' '.join(_chord(chord) or 'x' for chord in payload.graces)}}} " if payload.graces else ""
    marks = "".join(f"!{mark}" for mark in (payload.dynamic, *payload.articulations, payload.stem) if mark)
    note = "r" * rest + str(duration) + (f":{_chord(payload.pitches)}" if payload.pitches else "") + marks
    if payload.slur_start:
        note = f"{note})(" if payload.slur_stop else f"({note}"
    elif payload.slur_stop:
        note += ")"
    return graces + note + {"break": " '", "join": " ="}.get(payload.beam, "") + "~" * tied


def _curves(events: Sequence[Event]) -> Iterator[str]:
    now = ZERO
    for paced, run in groupby(events, key=lambda event: event.payload.pace is not None):
        points = []
        for event in run:
            points.append(f"{now}={event.payload.pace}")
            now += event.duration
        if paced:
            yield f"feather: {' '.join(points)} {now}={points[-1].partition('=')[2]}"


def _lyrics(payloads: Sequence[Payload]) -> Iterator[str]:
    last = max((index for index, payload in enumerate(payloads) if payload.syllable), default=-1)
    words: list[str] = []
    before = None
    for payload in payloads[: last + 1]:
        if syllable := payload.syllable:
            if before and before.ends_line:
                yield _lyric_line(words)
                words = []
            words.append(_text(syllable.text, r'(?![_/]$)[^\s"-]+') + "-" * syllable.hyphen)
            before = syllable
        else:
            words.append("_" if before and before.melisma else '""')
    if before:
        yield _lyric_line(words + ["_"] * (before.melisma and last + 1 < len(payloads)))


def _lyric_line(words: list[str]) -> str:
    # A lone quoted syllable would be read as a quoted line.
    return f"lyrics: {' '.join(words)}" + " /" * (len(words) == 1 and words[0].startswith('"'))


EXPORTER = Exporter((".rhy",), write)
