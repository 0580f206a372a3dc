"""The Score itself as JSON. Fractions are text, and a field that has its default is left out."""

import json
from typing import Any, NamedTuple

from ..exporting import Exporter
from ..meter.signature import Meter
from ..music.payload import NO_PAYLOAD, Grace, Payload
from ..music.pitch import Clef, Key
from ..music.transposition import UNISON, Interval
from ..notation.json_format import FORMAT, VERSION
from ..piece import Beaming, Change, Direction, Pin, Tempo
from ..score import Bar, BarRest, Bracket, Item, Score, Staff

Object = dict[str, Any]


def write(score: Score) -> str:
    head = {
        "title": score.title,
        "credits": _changed(score.credits),
        "style": score.style,
        "settings": score.settings,
        "layout": _changed(score.layout),
    }
    staves = [
        f'{_dumps(_staff(staff))[:-1]}, "bars": [\n  ' + ",\n  ".join(_dumps(_bar(bar)) for bar in staff.bars) + "]}"
        for staff in score.staves
    ]
    opening = _dumps({"format": FORMAT, "version": VERSION, **_given(head)})[:-1]
    return f'{opening}, "staves": [\n ' + ",\n ".join(staves) + "]}\n"


def _dumps(value: Object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _given(fields: Object) -> Object:
    return {name: value for name, value in fields.items() if value}


def _changed(value: NamedTuple) -> Object:
    return {name: field for name, field in value._asdict().items() if field != value._field_defaults.get(name)}


def _staff(staff: Staff) -> Object:
    instrument = staff.instrument
    about = {"name": instrument.name, **_transposition(instrument.transposition), "program": instrument.program}
    optional = {
        "index": staff.index,
        "short": staff.short,
        "instrument": _given(about),
        **_transposition(staff.transposition),
        "group": staff.group and staff.group._asdict(),
        "places": staff.places,
    }
    return {"name": staff.name, "pitched": staff.pitched, **_given(optional)}


def _transposition(interval: Interval) -> Object:
    return {} if interval == UNISON else {"transposition": str(interval)}


def _direction(direction: Direction) -> Object:
    return {"at": direction.at, **_changed(direction.mark), **_given({"staff": direction.staff})}


def _bar(bar: Bar) -> Object:
    optional: Object = {}
    if bar.scale != 1:
        optional["scale"] = bar.scale
    if any(bar.stems):
        optional["stems"] = bar.stems
    optional["changes"] = [_change(change) for change in bar.changes]
    optional["directions"] = [_direction(direction) for direction in bar.directions]
    optional["upbeat"] = bar.upbeat
    optional["shift"] = bar.shift
    voices = [[_item(item) for item in line] for line in bar.voices]
    return {"number": bar.number, **_meter(bar.meter), "length": bar.length, **_given(optional), "voices": voices}


def _meter(meter: Meter | None) -> Object:
    if not meter:
        return {}
    return _given({"time": str(meter), "mts": meter.mts})


def _change(change: Change) -> Object:
    match sign := change.sign:
        case Clef() | Key():
            fields: Object = {type(sign).__name__.lower(): str(sign)}
        case Tempo():
            fields = {"tempo": sign._asdict() if sign.shown else {**sign._asdict(), "shown": False}}
        case Beaming():
            fields = {"beams": {**_meter(sign.meter), "shift": sign.shift, "voice": sign.voice}}
        case Pin():
            fields = {"pin": sign._asdict()}
    return {"at": change.at, **fields, **_given({"sounding": change.sounding and str(change.sounding)})}


def _item(item: Item | BarRest) -> Object:
    if isinstance(item, Bracket):
        return {"type": "bracket", **item._asdict(), "items": [_item(inner) for inner in item.items]}
    shared = _given({"hidden": item.hidden}) | _payload(item.payload)
    if isinstance(item, BarRest):
        return {"type": "bar_rest", "length": item.length, **shared}
    own = {
        "dots": item.dots,
        "tie": item.tie,
        "continued": item.continued,
        "stem_end": _changed(item.stem),
        "accidentals": item.accidentals,
        "feather": item.feather,
        "graces": [_item(grace) for grace in item.graces],
        "slashed": item.slashed,
    }
    kind = "note"
    if item.rest:
        kind = "rest"
    return {"type": kind, "value": item.value, **_given(own), **shared}


def _payload(payload: Payload) -> Object:
    if payload is NO_PAYLOAD:
        return {}
    lyrics = [syllable and _changed(syllable) for syllable in payload.lyrics]
    graces = [_changed(grace) | _heads(grace) for grace in payload.grace_notes]
    return _changed(payload) | _heads(payload) | _given({"lyrics": lyrics, "grace_notes": graces})


def _heads(note: Payload | Grace) -> Object:
    return _given({"pitches": list(map(str, note.pitches)), "marks": list(map(_changed, note.marks))})


EXPORTER = Exporter((".json",), write)
