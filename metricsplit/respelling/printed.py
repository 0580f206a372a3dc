"""From the <note> elements of one chord or rest to the figure that they print."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..read.musicxml.document import Element
from ..read.musicxml.values import VALUES, dots_of, ratio_of, text_in
from ..read.musicxml.walk import Timed
from ..text import limits
from .figures import ALTERNATION, FEATHERED, PLAIN, STEMLESS, UNSEEN, BarFrame, Figure, Ratio
from .marks import has_tie

LOGS = {name: log for log, name in enumerate(VALUES, -3)}
ROUNDED = "its durations are rounded"
NEARLY = Fraction(1, 16)  # a duration this close to its printed value was rounded or played, not misprinted
_BOUND_TO_THE_VALUE = {
    "tremolo": "it has a tremolo",
    "delayed-turn": "it has a turn that is timed by its note",
    "delayed-inverted-turn": "it has a turn that is timed by its note",
}


class Breaks(NamedTuple):
    """Where new beams must break, besides the meter."""

    lyrics: str = "never"  # as the style parameter `break_beams_at_lyrics`
    slurs: bool = False


def printed(
    heads: Sequence[Timed], onset: int, duration: int, frame: BarFrame, brackets: list[Ratio], breaks: Breaks
) -> Figure:
    """`brackets` holds the ratio within each open bracket, and is brought up to date."""
    head = heads[0]
    note, fields = head.element, head.fields
    rest, log = "rest" in fields, LOGS.get(text_in(fields.get("type")))
    ratio = ratio_of(fields) if "time-modification" in fields else PLAIN
    beams: list[Element] = []
    tuplets: list[Element] = []
    syllables: list[Element] = []
    kept, tied = "", False
    for each in heads:
        if "beam" in each.fields and not beams:
            beams = list(each.element.iterchildren("beam"))
        if "notations" in each.fields and not tuplets:
            tuplets = list(each.element.iter("tuplet"))
        if "lyric" in each.fields:
            syllables += each.element.iterfind("lyric[text]")
        tied = tied or has_tie(each, "start")
        kept = kept or _why_kept(each, head)
    if beams and beams[0].get("fan", "none") != "none":
        kept = FEATHERED
    opens, closes = _brackets(tuplets, ratio, brackets) if tuplets else ((), 0)
    figure = Figure(
        *(onset, duration, rest, log, dots_of(note, fields), ratio, opens, closes, tuple(map(text_in, beams)), tied),
        syllable=bool(syllables),
        parts_beam=_parts_beam(note, syllables, breaks),
        bar_rest=rest and _is_bar_rest(head, log, duration, frame),
        hidden=note.get("print-object") == "no",
        kept=kept,
    )
    if not (kept or figure.bar_rest) and _is_inexact(figure, frame):
        return figure._replace(kept=ROUNDED)
    return figure


def _why_kept(head: Timed, first: Timed) -> str:
    note, fields = head.element, head.fields
    if note.get("print-object") == "no" and "rest" not in fields:
        return UNSEEN
    if "notations" in fields and any(mark.get("type") in ("start", "stop") for mark in note.iter("tremolo")):
        return ALTERNATION
    if _is_stemless(head):
        return STEMLESS
    if "cue" in fields:
        return "it has cue notes"
    if head.duration != first.duration:
        return "the notes of a chord differ in length"
    if "notations" not in fields:
        return ""
    for mark in note.iter("fermata", "ornaments", *_BOUND_TO_THE_VALUE):
        if mark.tag in _BOUND_TO_THE_VALUE:
            return _BOUND_TO_THE_VALUE[mark.tag]
        if mark.tag == "fermata" and "rest" in fields:
            return "it has a fermata on a rest"
        if mark.tag == "ornaments" and len(mark) > 1 and mark.find("wavy-line[@type='stop']") is not None:
            return "it has a trill whose line ends on its own note"
    return ""


def _is_stemless(head: Timed) -> bool:
    """As in chant: a note whose value would have a stem."""
    fields = head.fields
    return (
        text_in(fields.get("stem")) == "none" and "rest" not in fields and LOGS.get(text_in(fields.get("type")), 0) > 0
    )


def _is_bar_rest(head: Timed, log: int | None, duration: int, frame: BarFrame) -> bool:
    """Many programs write it as a whole rest, or with no value, whatever the meter."""
    if duration != frame.end - frame.start:
        return False
    is_whole_rest = log in (0, -1) and "dot" not in head.fields
    return is_whole_rest or log is None or head.fields["rest"].get("measure") == "yes"


def _is_inexact(figure: Figure, frame: BarFrame) -> bool:
    if figure.log is None:
        return False
    actual, normal = figure.ratio
    printed = 8 * frame.whole * normal * ((2 << figure.dots) - 1)
    lasts = figure.duration * (actual << (figure.log + 3 + figure.dots))
    return printed != lasts and abs(printed - lasts) < printed * NEARLY


def _brackets(tuplets: Sequence[Element], ratio: Ratio, brackets: list[Ratio]) -> tuple[tuple[Ratio, ...], int]:
    """The innermost bracket has whatever ratio the others leave, since the numbers that it shows are free."""
    starts = [tuplet for tuplet in tuplets if tuplet.get("type") == "start"]
    starts.sort(key=lambda tuplet: tuplet.get("number", "1").zfill(2))
    opens = []
    for tuplet in starts:
        outer = brackets[-1]
        own = _remaining(ratio, outer) if tuplet is starts[-1] else _shown(tuplet)
        opens.append(own)
        brackets.append((outer[0] * own[0], outer[1] * own[1]))
        if len(brackets) > limits.NESTING.most:
            del brackets[1:]  # they were never closed
    closes = sum(1 for tuplet in tuplets if tuplet.get("type") == "stop")
    del brackets[max(1, len(brackets) - closes) :]
    return tuple(opens), closes


def _remaining(ratio: Ratio, outer: Ratio) -> Ratio:
    if ratio[0] % outer[0] == 0 and ratio[1] % outer[1] == 0:
        return ratio[0] // outer[0], ratio[1] // outer[1]
    return (Fraction(*ratio) / Fraction(*outer)).as_integer_ratio()


def _shown(tuplet: Element) -> Ratio:
    actual, normal = (text_in(tuplet.find(f"tuplet-{side}/tuplet-number"))[:9] for side in ("actual", "normal"))
    if actual.isdecimal() and normal.isdecimal() and int(actual) and int(normal):
        return int(actual), int(normal)
    return PLAIN


def _parts_beam(note: Element, syllables: Sequence[Element], breaks: Breaks) -> bool:
    if breaks.slurs and note.find("notations/slur[@type='start']") is not None:
        return True
    if not syllables or breaks.lyrics in ("never", "line"):
        return False
    return breaks.lyrics == "syllable" or text_in(syllables[0].find("syllabic")) not in ("middle", "end")
