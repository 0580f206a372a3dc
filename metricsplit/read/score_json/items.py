"""The symbols and brackets of a JSON score, and what rides on them."""

from ...errors import MetricsplitError
from ...music.marks import Mark, checked_mark
from ...music.payload import STEMS, Grace, Payload, Syllable
from ...music.pitch import Chord, parse_head
from ...music.ticks import BREVE_LOG, is_power_of_two
from ...score import BarRest, Bracket, Item, StemEnd, Symbol
from ...text import limits
from .fields import Fields


def line_item(item: Fields) -> Item | BarRest:
    if item.fields.get("type") == "bar_rest":
        return BarRest(item.fraction("length"), _payload(item), item.get("hidden", bool, False))
    return _item(item, 0)


def _item(item: Fields, depth: int) -> Item:
    kind = item.get("type", str, valid=("note", "rest", "bracket").__contains__)
    if kind == "bracket":
        limits.NESTING.check(depth + 1)
        actual, normal = (item.get(name, int, valid=lambda count: 0 < count < 10**30) for name in ("actual", "normal"))
        items = tuple(_item(inner, depth + 1) for inner in item.objects("items"))
        return Bracket(
            actual, normal, item.fraction("unit"), items, item.word("label", ("number", "ratio", "none")) or "number"
        )
    return _symbol(item)


def _symbol(item: Fields) -> Symbol:
    value = item.fraction("value")
    log = value.denominator.bit_length() - value.numerator.bit_length()
    if not (is_power_of_two(value.numerator * value.denominator) and BREVE_LOG <= log <= 40):
        raise MetricsplitError(f"{value} is not a note value")
    stem, payload = item.inner("stem_end"), _payload(item)
    return Symbol(
        log,
        item.count("dots", 8),
        item.fields.get("type") == "rest",
        item.get("tie", bool, False),
        item.get("continued", bool, False),
        StemEnd(*(stem.count(name, 64) for name in StemEnd._fields)),
        payload,
        item.indices("accidentals", len(payload.pitches)),
        item.get("hidden", bool, False),
        item.word("feather", ("accel", "rit")),
        tuple(map(_grace_symbol, item.any_objects("graces"))),
        item.get("slashed", bool, False),
    )


def _grace_symbol(item: Fields) -> Symbol:
    if "graces" in item.fields or item.fields.get("type") != "note":
        raise MetricsplitError("a grace note must be a note, with no grace notes of its own")
    return _symbol(item)


def mark(fields: Fields, heads: int = 0) -> Mark:
    head = fields.optional_count("head", heads - 1)
    return checked_mark(Mark(fields.get("kind", str), fields.get("text", str, ""), head))


def _chord(item: Fields) -> Chord:
    return tuple(map(parse_head, item.items("pitches", str, [])))


def _marks(item: Fields, pitches: Chord) -> tuple[Mark, ...]:
    return tuple(mark(each, len(pitches)) for each in item.any_objects("marks"))


def _grace(item: Fields) -> Grace:
    pitches = _chord(item)
    slashed = item.get("slashed", bool) if "slashed" in item.fields else None
    staff = item.optional_count("staff", limits.PARTS.most)
    return Grace(pitches, item.optional_count("log", 10), slashed, _marks(item, pitches), staff)


def _syllable(sung: object) -> Syllable | None:
    if sung is None:
        return None
    fields = Fields(sung)
    return Syllable(fields.get("text", str), *(fields.get(name, bool, False) for name in Syllable._fields[1:]))


def _payload(item: Fields) -> Payload:
    pitches = _chord(item)
    return Payload(
        pitches,
        _marks(item, pitches),
        tuple(map(_syllable, item.get("lyrics", list, []))),
        tuple(map(_grace, item.any_objects("grace_notes"))),
        item.word("stem", STEMS),
        item.word("beam", ("break", "join")),
        item.fraction("pace") if "pace" in item.fields else None,
        tuple(item.items("voices", int, [])),
        item.optional_count("staff", limits.PARTS.most),
        item.indices("tied", len(pitches)),
        item.indices("held", len(pitches)),
    )
