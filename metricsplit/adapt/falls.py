"""A glissando leads to the next note of its voice. From the last note it has nowhere to go, so it falls away."""

from dataclasses import replace

from ..music.marks import Mark
from ..score import Line, Score, Staff, symbols, with_symbols

GLISSANDO = Mark("gliss")
FALL = Mark("gliss", "fall")


def with_falls(score: Score) -> Score:
    """In `1/2:C5!gliss 1/2:G5!gliss`, the second glissando becomes a fall."""
    staves = []
    for staff in score.staves:
        for voice in range(len(staff.bars[0].voices)):
            staff = _with_fall(staff, voice)
        staves.append(staff)
    return replace(score, staves=tuple(staves))


def _with_fall(staff: Staff, voice: int) -> Staff:
    for index in reversed(range(len(staff.bars))):
        bar = staff.bars[index]
        notes = [symbol for symbol in symbols(bar.voices[voice]) if not symbol.rest]
        if not notes:
            continue
        if GLISSANDO not in notes[-1].payload.marks:
            break
        voices = (*bar.voices[:voice], _ending_in_a_fall(bar.voices[voice]), *bar.voices[voice + 1 :])
        return replace(staff, bars=(*staff.bars[:index], replace(bar, voices=voices), *staff.bars[index + 1 :]))
    return staff


def _ending_in_a_fall(line: Line) -> Line:
    flat = list(symbols(line))
    last = max(index for index, symbol in enumerate(flat) if not symbol.rest)
    flat[last] = flat[last]._replace(payload=flat[last].payload.without_marks(GLISSANDO).with_marks(FALL))
    return with_symbols(line, iter(flat))
