"""Our own JSON scores. The file may have been edited, so every field is checked, and then the whole."""

import json
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

from ..errors import MetricsplitError, Place, Source
from ..meter.mts import mts_shape
from ..meter.parsing import parse_signatures
from ..meter.signature import Meter
from ..music.payload import ARTICULATIONS, DYNAMICS, STEMS, Payload, Syllable
from ..music.pitch import Chord, parse_clef, parse_key, parse_pitch
from ..music.ticks import BREVE_LOG, is_power_of_two
from ..notation.json_format import FORMAT, VERSION
from ..notation.shorthand import from_text, to_text
from ..notation.wellformed import check_score
from ..piece import ONE, ZERO, Beaming, Change, Pin, Sign, Tempo
from ..score import Bar, BarRest, Bracket, Item, Layout, Score, Staff, StemEnd, Symbol
from ..style import DEFAULT_PRESET, preset
from ..text import limits
from ..text.numbers import exact

T = TypeVar("T")
_REQUIRED: Any = object()


class _Object:
    """A JSON object whose fields are read with their types."""

    def __init__(self, fields: object) -> None:
        if not isinstance(fields, dict):
            raise MetricsplitError(f"expected an object, not {json.dumps(fields)[:40]}")
        self.fields: dict[str, Any] = fields

    def get(self, name: str, kind: type[T], default: T = _REQUIRED, valid: Callable[[T], object] = lambda _: True) -> T:
        value = self.fields.get(name)
        if value is None and default is not _REQUIRED:
            return default
        if type(value) is not kind or not valid(value):
            raise MetricsplitError(
                f"'{name}' is missing" if value is None else f"'{name}' cannot be {str(value)[:40]!r}"
            )
        return value

    def word(self, name: str, choices: Sequence[str]) -> str:
        return self.get(name, str, "", lambda word: not word or word in choices)

    def count(self, name: str, most: int, default: int = 0) -> int:
        return self.get(name, int, default, lambda count: 0 <= count <= most)

    def fraction(self, name: str, default: Fraction | None = None) -> Fraction:
        """Positive, unless its default is zero."""
        if default is not None and name not in self.fields:
            return default
        return exact(self.get(name, str, valid=lambda text: exact(text) > 0 or (default == 0 == exact(text))))

    def items(self, name: str, kind: type[T], default: list[T] = _REQUIRED) -> list[T]:
        return self.get(name, list, default, lambda items: all(type(item) is kind for item in items))

    def objects(self, name: str) -> "list[_Object]":
        return [_Object(item) for item in self.get(name, list, valid=len)]


def parse_json(source: Source) -> object:
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        raise MetricsplitError(f"not valid JSON: {error.msg}", Place(source, error.pos), "Mend the file.") from None
    except RecursionError:
        raise limits.NESTING.error() from None
    except ValueError:
        raise limits.DIGITS.error() from None


def read_score(source: Source) -> Score:
    top = _Object(parse_json(source))
    top.get("format", str, valid=FORMAT.__eq__)
    if (version := top.get("version", int)) != VERSION:
        raise MetricsplitError(f"this score has format version {version}", remedy="Upgrade metricsplit to read it.")
    try:
        score = _score(top)
        check_score(score)
    except MetricsplitError as error:
        remedy = "Export the score again from its rhythm file."
        raise MetricsplitError(f"damaged score: {error.problem}", remedy=remedy) from None
    return score


def _score(top: _Object) -> Score:
    name = top.get("style", str, "")
    pairs = top.get("settings", list, [], lambda pairs: all(type(each) is list and len(each) == 2 for each in pairs))
    settings = tuple((str(setting), str(value)) for setting, value in pairs)
    preset(name or DEFAULT_PRESET).with_settings(settings)
    passed_on = preset(DEFAULT_PRESET).with_settings(top.get("layout", dict, {}))
    layout = Layout(*(getattr(passed_on, field) for field in Layout._fields))
    staves = tuple(
        Staff(staff.get("name", str), staff.get("pitched", bool), tuple(map(_bar, staff.objects("bars"))))
        for staff in top.objects("staves")
    )
    return Score(staves, top.get("title", str, ""), layout, name, settings)


def _bar(bar: _Object) -> Bar:
    number = bar.count("number", limits.BARS.most, _REQUIRED)
    try:
        voices = tuple(tuple(_line_item(_Object(item)) for item in line) for line in bar.items("voices", list))
        stems = tuple(
            _Object({"stems": each}).word("stems", STEMS) for each in bar.get("stems", list, [""] * len(voices))
        )
        changes = tuple(
            Change(each.fraction("at", ZERO), _sign(each)) for each in map(_Object, bar.get("changes", list, []))
        )
        meter = _meter(bar.get("time", str), bar.get("mts", str, ""))
        scale, shift = bar.fraction("scale", ONE), bar.fraction("shift", ZERO)
        return Bar(number, meter, bar.fraction("length"), voices, stems, scale, changes, shift)
    except MetricsplitError as error:
        raise error.located(prefix=f"bar {number}: ") from None


@lru_cache(maxsize=256)
def _meter(time: str, mts: str) -> Meter:
    meter = parse_signatures(time)[0]
    if mts and mts_shape(mts).length != meter.length:
        raise MetricsplitError(f"the tree {mts} does not last {meter}")
    return meter._replace(mts=" ".join(mts.split()))


def _sign(change: _Object) -> Sign:
    if "clef" in change.fields:
        return parse_clef(change.get("clef", str))
    if "key" in change.fields:
        return parse_key(change.get("key", str))
    if "tempo" in change.fields:
        tempo = _Object(change.fields["tempo"])
        return Tempo(tempo.fraction("beat"), tempo.fraction("per_minute"))
    if "pin" in change.fields:
        pin = _Object(change.fields["pin"])
        return Pin(
            pin.count("voice", limits.VOICES.most), to_text(from_text(Source("<pin>", pin.get("notation", str))))
        )
    beams = _Object(change.get("beams", dict))
    meter = _meter(beams.get("time", str), "") if "time" in beams.fields else None
    voice = None if beams.fields.get("voice") is None else beams.count("voice", limits.VOICES.most)
    return Beaming(meter, exact(beams.get("shift", str, "0")), voice)


def _line_item(item: _Object) -> Item | BarRest:
    if item.fields.get("type") == "bar_rest":
        return BarRest(item.fraction("length"), _payload(item), item.get("hidden", bool, False))
    return _item(item, 0)


def _item(item: _Object, depth: int) -> Item:
    kind = item.get("type", str, valid=("note", "rest", "bracket").__contains__)
    if kind == "bracket":
        limits.NESTING.check(depth + 1)
        actual, normal = (item.get(name, int, valid=lambda count: 0 < count < 10**30) for name in ("actual", "normal"))
        items = tuple(_item(inner, depth + 1) for inner in item.objects("items"))
        return Bracket(
            actual, normal, item.fraction("unit"), items, item.word("label", ("number", "ratio", "none")) or "number"
        )
    value = item.fraction("value")
    log = value.denominator.bit_length() - value.numerator.bit_length()
    if not (is_power_of_two(value.numerator * value.denominator) and BREVE_LOG <= log <= 40):
        raise MetricsplitError(f"{value} is not a note value")
    stem = _Object(item.get("stem_end", dict, {}))
    return Symbol(
        log,
        item.count("dots", 8),
        kind == "rest",
        item.get("tie", bool, False),
        item.get("continued", bool, False),
        StemEnd(*(stem.count(name, 64) for name in StemEnd._fields)),
        _payload(item),
        tuple(item.items("accidentals", int, [])),
        item.get("hidden", bool, False),
        item.word("feather", ("accel", "rit")),
    )


def _chord(names: Sequence[object]) -> Chord:
    return tuple(parse_pitch(str(name)) for name in names)


def _payload(item: _Object) -> Payload:
    syllable = None
    if "syllable" in item.fields:
        sung = _Object(item.fields["syllable"])
        syllable = Syllable(sung.get("text", str), *(sung.get(name, bool, False) for name in Syllable._fields[1:]))
    return Payload(
        _chord(item.get("pitches", list, [])),
        syllable,
        tuple(map(_chord, item.items("graces", list, []))),
        item.word("dynamic", DYNAMICS),
        tuple(item.get("articulations", list, [], lambda marks: all(mark in ARTICULATIONS for mark in marks))),
        item.get("slur_start", bool, False),
        item.get("slur_stop", bool, False),
        item.word("stem", STEMS),
        item.word("beam", ("break", "join")),
        item.fraction("pace") if "pace" in item.fields else None,
        tuple(item.items("voices", int, [])),
    )
