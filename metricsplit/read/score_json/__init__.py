"""Our own JSON scores. The file may have been edited, so every field is checked, and then the whole."""

from functools import lru_cache

from ...errors import MetricsplitError, Source
from ...meter.mts import mts_shape
from ...meter.parsing import parse_signatures
from ...meter.signature import Meter
from ...music.instruments import NO_INSTRUMENT, Instrument, parse_instrument
from ...music.payload import STEMS
from ...music.pitch import Key, parse_clef, parse_key
from ...music.transposition import parse_transposition
from ...notation.json_format import FORMAT, VERSION
from ...notation.shorthand import from_text, to_text
from ...notation.wellformed import check_score
from ...piece import ONE, ZERO, Beaming, Change, Credits, Direction, Group, Pin, Sign, Tempo
from ...score import Bar, Layout, Score, Staff
from ...style import DEFAULT_PRESET, preset
from ...text import limits
from ...text.numbers import exact
from .fields import REQUIRED, Fields, parse_json
from .items import line_item, mark
from .version_1 import upgraded


def read_score(source: Source) -> Score:
    top = Fields(parse_json(source))
    top.get("format", str, valid=FORMAT.__eq__)
    if (version := top.get("version", int)) not in (1, VERSION):
        raise MetricsplitError(f"this score has format version {version}", remedy="Upgrade metricsplit to read it.")
    try:
        score = _score(upgraded(top) if version == 1 else top)
        check_score(score)
    except MetricsplitError as error:
        remedy = "Export the score again from its rhythm file."
        raise MetricsplitError(f"damaged score: {error.problem}", remedy=remedy) from None
    return score


def _score(top: Fields) -> Score:
    name = top.get("style", str, "")
    pairs = top.get("settings", list, [], lambda pairs: all(type(each) is list and len(each) == 2 for each in pairs))
    settings = tuple((str(setting), str(value)) for setting, value in pairs)
    preset(name or DEFAULT_PRESET).with_settings(settings)
    passed_on = preset(DEFAULT_PRESET).with_settings(top.get("layout", dict, {}))
    layout = Layout(*(getattr(passed_on, field) for field in Layout._fields))
    staves = tuple(map(_staff, top.objects("staves")))
    credits = Credits(*(top.inner("credits").get(field, str, "") for field in Credits._fields))
    return Score(staves, top.get("title", str, ""), layout, name, settings, credits)


def _staff(staff: Fields) -> Staff:
    group = staff.inner("group")
    return Staff(
        staff.get("name", str),
        staff.get("pitched", bool),
        tuple(map(_bar, staff.objects("bars"))),
        staff.count("index", limits.PARTS.most),
        staff.get("short", str, ""),
        _instrument(staff.inner("instrument")),
        parse_transposition(staff.get("transposition", str, "C4")),
        Group(group.get("name", str, ""), group.count("number", limits.PARTS.most)) if group.fields else None,
        tuple(
            staff.get("places", list, [], lambda places: all(type(each) is int and abs(each) < 8 for each in places))
        ),
    )


def _instrument(fields: Fields) -> Instrument:
    name = fields.get("name", str, "")
    instrument = parse_instrument(name) if name else NO_INSTRUMENT
    transposition = parse_transposition(fields.get("transposition", str, "C4"))
    return instrument._replace(transposition=transposition, program=fields.count("program", 128) or None)


def _bar(bar: Fields) -> Bar:
    number = bar.count("number", limits.BARS.most, REQUIRED)
    try:
        voices = tuple(tuple(line_item(Fields(item)) for item in line) for line in bar.items("voices", list))
        stems = tuple(
            Fields({"stems": each}).word("stems", STEMS) for each in bar.get("stems", list, [""] * len(voices))
        )
        changes = tuple(map(_change, bar.any_objects("changes")))
        meter = _meter(bar.get("time", str), bar.get("mts", str, ""))
        scale, shift = bar.fraction("scale", ONE), bar.fraction("shift", ZERO)
        directions = tuple(
            Direction(each.fraction("at", ZERO), mark(each), each.count("staff", limits.PARTS.most))
            for each in bar.any_objects("directions")
        )
        upbeat = bar.get("upbeat", bool, False)
        return Bar(
            number, meter, bar.fraction("length"), voices, stems, scale, changes, shift, None, directions, upbeat
        )
    except MetricsplitError as error:
        raise error.located(prefix=f"bar {number}: ") from None


@lru_cache(maxsize=256)
def _meter(time: str, mts: str) -> Meter:
    meter = parse_signatures(time)[0]
    if mts and mts_shape(mts).length != meter.length:
        raise MetricsplitError(f"the tree {mts} does not last {meter}")
    return meter._replace(mts=" ".join(mts.split()))


def _change(change: Fields) -> Change:
    sign, name = _sign(change), change.get("sounding", str, "")
    sounding = parse_key(name) if name and isinstance(sign, Key) else None
    return Change(change.fraction("at", ZERO), sign, sounding=sounding)


def _sign(change: Fields) -> Sign:
    if "clef" in change.fields:
        return parse_clef(change.get("clef", str))
    if "key" in change.fields:
        return parse_key(change.get("key", str))
    if "tempo" in change.fields:
        tempo = Fields(change.fields["tempo"])
        return Tempo(tempo.fraction("beat"), tempo.fraction("per_minute")).shown_if(tempo.get("shown", bool, True))
    if "pin" in change.fields:
        pin = Fields(change.fields["pin"])
        return Pin(
            pin.count("voice", limits.VOICES.most), to_text(from_text(Source("<pin>", pin.get("notation", str))))
        )
    beams = Fields(change.get("beams", dict))
    meter = _meter(beams.get("time", str), "") if "time" in beams.fields else None
    voice = beams.optional_count("voice", limits.VOICES.most)
    return Beaming(meter, exact(beams.get("shift", str, "0")), voice)
