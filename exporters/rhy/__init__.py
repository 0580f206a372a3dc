"""The rhythm file, normalized: plain fractions, sounding pitch, one bar to a line, every bar line checked.

It takes a Score back to its Piece, and writes what reads as the same Score again. `bars.py` finds the bars as they
would be typed, `cues.py` what stands in time, and `voices.py` lays both along the `notes.py` of each voice.
"""

from collections.abc import Iterator

from ...exporting import Exporter
from ...music.instruments import NO_INSTRUMENT, Instrument, find_instrument
from ...music.transposition import UNISON
from ...notation.unspelling import piece_of
from ...piece import Beaming, Group, PiecePart
from ...score import Score
from .bars import TypedBar, typed_bars
from .cues import cues_by_voice
from .lyrics import lyric_lines
from .quoting import text
from .voices import curve_lines, music_lines


def write(score: Score) -> str:
    settings = _settings(score)
    lines = list(_heading(score, settings))
    group = None
    for part, staves in zip(piece_of(score).parts, score.parts, strict=True):
        if part.name or part.group or len(score.parts) > 1:
            if lines:
                lines.append("")
            if part.group != group:
                lines.append(_group(part.group))
            lines.append(f"part: {text(part.name)}".rstrip())
        group = part.group
        is_padded = settings.get("pad_last_bar", "").lower() != "false"
        lines += _part(part, typed_bars(staves.staves[0].bars, is_padded))
    return "\n".join(lines) + "\n"


def _settings(score: Score) -> dict[str, str]:
    """The file's own, but pitches are shown as this Score shows them."""
    settings = dict(score.settings)
    for staff in score.staves:
        if staff.pitched and staff.instrument.transposition != UNISON:
            if staff.transposition == UNISON:
                settings["concert_pitch"] = "true"
            elif "concert_pitch" in settings:
                settings["concert_pitch"] = "false"
    return settings


def _heading(score: Score, settings: dict[str, str]) -> Iterator[str]:
    for name, value in {"title": score.title, **score.credits._asdict()}.items():
        if value:
            yield f"{name}: {text(value)}"
    if score.style:
        yield f"style: {score.style}"
    for name, value in settings.items():
        yield f"set: {name}={' '.join(value.split())}"


def _group(group: Group | None) -> str:
    if not group:
        return "group:"
    return f"group: {text(group.name)}" if group.name else 'group: ""'


def _part(part: PiecePart, bars: list[TypedBar]) -> Iterator[str]:
    if part.short:
        yield f"short: {text(part.short)}"
    yield from _instrument(part.instrument)
    named = [_is_named(part, index) for index in range(len(part.voices))]
    for index, (voice, cues) in enumerate(zip(part.voices, cues_by_voice(part, named), strict=True)):
        if index and voice.staff != part.voices[index - 1].staff:
            yield "staff:"
        if named[index]:
            yield "voice:"
        yield from curve_lines(voice.events)
        yield from music_lines(voice.events, bars, cues, with_meters=index == 0)
        yield from lyric_lines(voice.events)


def _instrument(instrument: Instrument) -> Iterator[str]:
    usual = find_instrument(instrument.name) or NO_INSTRUMENT
    if usual.name:
        yield f"instrument: {usual.name}"
    if instrument.transposition != usual.transposition:
        yield f"transposition: {instrument.transposition}"
    if instrument.program and instrument.program != usual.program:
        yield f"program: {instrument.program}"


def _is_named(part: PiecePart, index: int) -> bool:
    """A voice gets its `voice:` line if it shares a staff, or has a `beams:` line of its own."""
    neighbours = [voice for voice in part.voices if voice.staff == part.voices[index].staff]
    beamed = any(isinstance(each.sign, Beaming) and each.sign.voice == index for each in part.changes)
    return len(neighbours) > 1 or beamed


EXPORTER = Exporter((".rhy",), write)
