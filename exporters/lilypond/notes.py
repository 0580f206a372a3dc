"""The symbols and brackets of one voice, with the beams that the Score prescribes."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...music.payload import NO_PAYLOAD, Payload
from ...score import BARE_STEM, BarRest, Bracket, Item, Line, Symbol, symbols
from .words import duration, heads, value

ARTICULATIONS = {
    "accent": "->",
    "marcato": "-^",
    "tenuto": "--",
    "staccato": "-.",
    "staccatissimo": "-!",
    "fermata": "\\fermata",
}
FEATHERS = {"accel": "RIGHT", "rit": "LEFT"}


def grace_sixteenths(payload: Payload) -> int:
    return 2 if len(payload.graces) == 1 else len(payload.graces)


def graces(payload: Payload, sixteenths: int = 0) -> str:
    """One is a slashed eighth, several are beamed sixteenths. A skip makes them last at least `sixteenths`."""
    chords = [heads(chord or payload.pitches) if payload.pitches else "c" for chord in payload.graces]
    missing = sixteenths - grace_sixteenths(payload)
    skip = [f"s16*{missing}"] if missing > 0 else []
    if len(chords) == 1:
        return f"\\slashedGrace {{ {' '.join([*skip, chords[0] + '8'])} }} "
    notes = [f"{chord}16" + "[" * (index == 1) + "]" * (index == len(chords)) for index, chord in enumerate(chords, 1)]
    return f"\\grace {{ {' '.join(skip + notes)} }} " if skip + notes else ""


def beam_counts(lines: Iterable[Line]) -> Iterator[str]:
    """For each symbol of a voice: the command that sets its beams, where LilyPond would draw others by itself."""
    group: list[Symbol] = []
    beams = 0
    for line in lines:
        plain = Bracket not in map(type, line)
        for symbol in symbols(line):
            group.append(symbol)
            beams = beams if symbol.stem == BARE_STEM else symbol.stem.right_beams
            if not beams:
                yield from _group_counts(group, plain)
                group = []


def _group_counts(group: list[Symbol], plain: bool) -> Iterator[str]:
    has_rests = len(group) > 1 and any(symbol.rest for symbol in group)
    last, beams = len(group) - 1, 0
    for index, symbol in enumerate(group):
        _, left, left_beamlets, right, right_beamlets = symbol.stem
        if not (left or right or left_beamlets or right_beamlets):
            yield f"\\beams {beams} {beams} " if beams and not symbol.hidden else ""
            continue
        beams = right
        # By itself, LilyPond joins neighbours with all the beams they share and turns outer beamlets inwards.
        joined = (not index or left == min(symbol.log, group[index - 1].log) - 2) and (
            index == last or right == min(symbol.log, group[index + 1].log) - 2
        )
        inwards = (not left_beamlets or index == last > 0) and (not right_beamlets or index == 0 < last)
        # Between unequal neighbours, LilyPond 2.25 adds beamlets of its own in tuplets and to short values.
        level = (plain and symbol.log < 5) or not left or not right or left == right
        usual = joined and inwards and level and not has_rests
        yield "" if usual else f"\\beams {left + left_beamlets} {right + right_beamlets} "


def music(items: Iterable[Item | BarRest], counts: Iterator[str], opens_bar: bool = True) -> str:
    """The grace notes of the bar's first symbol are left to the caller, who aligns them with the other staves."""
    words = []
    for item in items:
        if isinstance(item, Symbol):
            grace = graces(item.payload) if item.payload.graces and not opens_bar else ""
            words.append(grace + next(counts) + _symbol(item))
        elif isinstance(item, Bracket):
            command = {"number": "\\tuplet", "ratio": "\\ratio \\tuplet"}.get(item.label)
            ratio = (
                f"{command} {item.actual}/{item.normal}" if command else f"\\scaleDurations {item.normal}/{item.actual}"
            )
            words.append(f"{ratio} {{ {music(item.items, counts, opens_bar)} }}")
        else:
            words.append(("s" if item.hidden else "R") + duration(item.length) + _marks(item.payload))
        opens_bar = False
    return " ".join(words)


@lru_cache(maxsize=2**14)
def _symbol(symbol: Symbol) -> str:
    stem, payload = symbol.stem, symbol.payload
    before = "\\stemlet " if symbol.rest and stem != BARE_STEM else ""
    if symbol.feather:
        before += f"\\once \\override Beam.grow-direction = #{FEATHERS[symbol.feather]} "
    if payload.stem and not symbol.rest:
        before += f"\\once \\stem{payload.stem.title()} "
    head = "s" if symbol.hidden else "r" if symbol.rest else heads(payload.pitches)
    beamed = bool(stem.left or stem.right)
    beam = "[" * (beamed and not stem.left_beams) + "]" * (beamed and not stem.right_beams)
    return before + head + value(symbol.log, symbol.dots) + "~" * symbol.tie + beam + _marks(payload)


def _marks(payload: Payload) -> str:
    if payload is NO_PAYLOAD:
        return ""
    marks = "".join(ARTICULATIONS[mark] for mark in payload.articulations) + (
        payload.dynamic and f"\\{payload.dynamic}"
    )
    return marks + ")" * payload.slur_stop + "(" * payload.slur_start
