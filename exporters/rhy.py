"""The rhythm file, normalized: plain fractions, one bar to a line, every bar line checked."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from ..exporting import Exporter
from ..music.payload import Payload
from ..music.pitch import Chord, Clef, Key
from ..notation.unspelling import unsplit
from ..piece import ONE, ZERO, Beaming, Event, Pin, Sign, Tempo
from ..score import Bar, Score, Staff
from ..timing.timeline import line_events, voice_events

BEAM_MARKS = {"break": " '", "join": " ="}
PLAIN_TEXT = r'[^\s"]([^\n\t]*\S)?|'
PLAIN_SYLLABLE = r'(?![_/]$)[^\s"-]+'


def write(score: Score) -> str:
    lines = list(_heading(score))
    for staff in map(unsplit, score.staves):
        if staff.name or len(score.staves) > 1:
            if lines:
                lines.append("")
            lines.append(f"part: {_text(staff.name)}".rstrip())
        for voice in range(len(staff.bars[0].voices)):
            lines += _voice(staff, voice)
    return "\n".join(lines) + "\n"


def _heading(score: Score) -> Iterator[str]:
    if score.title:
        yield f"title: {_text(score.title)}"
    if score.style:
        yield f"style: {score.style}"
    settings = dict(score.settings)
    if any(_is_cut_short(staff.bars[-1]) for staff in score.staves):
        settings["pad_last_bar"] = "false"
    for name, value in settings.items():
        yield f"set: {name}={' '.join(value.split())}"


def _is_cut_short(bar: Bar) -> bool:
    """It ends before its bar line. A pickup is short too, but at its start."""
    return bar.number != 0 and bar.length < bar.meter.length


def _text(text: str, plain: str = PLAIN_TEXT) -> str:
    """In quotes, unless it reads back without."""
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
    scale_before = ONE
    if before:
        scale_before = before.scale
    if bar.scale != scale_before:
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
                words.append(_event(at - now, rest, payload.share(first, last=False), tied=not rest))
                now, first = at, False
            if words:
                yield " ".join(words)
            yield directive
            words = []
        words.append(_event(end - now, rest, payload.share(first, last=True), tied=tied and index == len(events)))
        now = end
    if not _is_cut_short(bar):
        words.append("|")
    yield " ".join(words)


def _directive(sign: Sign, voice: int) -> str:
    match sign:
        case Clef() | Key() if voice == 0:
            return f"{type(sign).__name__.lower()}: {sign}"
        case Tempo() if voice == 0:
            return f"tempo: {sign.beat} = {sign.per_minute}"
        case Beaming() if sign.voice in (None, voice):
            line = f"beams: {sign.meter or 'printed'}"
            if sign.shift:
                line += f" shifted {sign.shift}"
            return line
        case Pin() if sign.voice == voice:
            return f"pin: {sign.notation}"
    return ""


def _chord(chord: Chord) -> str:
    return "+".join(map(str, chord))


def _event(duration: Fraction, rest: bool, payload: Payload, tied: bool) -> str:
    """In full: `{D5} (1/4:C5+E5!p!accent '~`."""
    word = str(duration)
    if rest:
        word = f"r{word}"
    if payload.pitches:
        word += f":{_chord(payload.pitches)}"
    word += "".join(f"!{mark}" for mark in (payload.dynamic, *payload.articulations, payload.stem) if mark)
    word = _slurred(word, payload) + BEAM_MARKS.get(payload.beam, "")
    if payload.graces:
        word = f"{{{' '.join(_chord(chord) or 'x' for chord in payload.graces)}}} {word}"
    if tied:
        word += "~"
    return word


def _slurred(word: str, payload: Payload) -> str:
    if payload.slur_start and payload.slur_stop:
        return f"{word})("
    if payload.slur_start:
        return f"({word}"
    if payload.slur_stop:
        return f"{word})"
    return word


def _curves(events: Sequence[Event]) -> Iterator[str]:
    """A `feather:` line for each run of events that have a pace."""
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
            words.append(_text(syllable.text, PLAIN_SYLLABLE))
            if syllable.hyphen:
                words[-1] += "-"
            before = syllable
        elif before and before.melisma:
            words.append("_")
        else:
            words.append('""')
    if before:
        if before.melisma and last + 1 < len(payloads):
            words.append("_")
        yield _lyric_line(words)


def _lyric_line(words: list[str]) -> str:
    """A lone quoted syllable would be read as a quoted line, so it gets a `/`."""
    if len(words) == 1 and words[0].startswith('"'):
        return f"lyrics: {words[0]} /"
    return f"lyrics: {' '.join(words)}"


EXPORTER = Exporter((".rhy",), write)
