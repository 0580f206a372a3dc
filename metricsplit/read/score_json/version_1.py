"""A score of format version 1, as version 2 would have stored it.

There, a note had a field for each kind of mark and one syllable, and the looks of its grace notes went without saying.
"""

from typing import Any

from ...music.marks import Mark, checked_mark
from ...music.payload import in_order
from ...music.pitch import C_MAJOR, Key, parse_key, parse_pitch
from ...text import limits
from .fields import Fields

Object = dict[str, Any]


def upgraded(score: Fields) -> Fields:
    return Fields(score.fields | {"staves": [_staff(staff) for staff in score.objects("staves")]})


def _staff(staff: Fields) -> Object:
    bars, key = [], C_MAJOR
    for bar in staff.objects("bars"):
        for change in bar.any_objects("changes"):
            if "key" in change.fields:
                key = parse_key(change.get("key", str))
        voices = [[_item(Fields(item), key, 0) for item in line] for line in bar.items("voices", list)]
        bars.append(bar.fields | {"voices": voices, "upbeat": bar.fields.get("number") == 0})
    shares_one_line = not staff.get("pitched", bool) and len(voices) > 1
    places = [(-1) ** index for index in range(len(voices))] if shares_one_line else []
    return staff.fields | {"bars": bars, "places": places}


def _item(item: Fields, key: Key, depth: int) -> Object:
    if item.fields.get("type") == "bracket":
        limits.NESTING.check(depth + 1)
        return item.fields | {"items": [_item(inner, key, depth + 1) for inner in item.objects("items")]}
    chords, main = item.items("graces", list, []), item.get("pitches", list, [])
    return item.fields | {
        "marks": [{"kind": mark.kind, "text": mark.text} for mark in _marks(item)],
        "lyrics": [item.fields["syllable"]] if "syllable" in item.fields else [],
        "grace_notes": [{"pitches": chord} for chord in chords],
        "graces": [
            _grace((chord or main) if main else [], index, len(chords), key) for index, chord in enumerate(chords)
        ],
    }


def _marks(item: Fields) -> tuple[Mark, ...]:
    marks = [Mark(kind) for kind in item.items("articulations", str, [])]
    if dynamic := item.get("dynamic", str, ""):
        marks.append(Mark("dynamic", dynamic))
    marks += [
        Mark(kind) for name, kind in (("slur_start", "slur"), ("slur_stop", "slur_stop")) if item.get(name, bool, False)
    ]
    return in_order(*map(checked_mark, marks))


def _grace(names: list[object], index: int, count: int, key: Key) -> Object:
    """One was a slashed eighth, and several were beamed sixteenths."""
    pitches = [parse_pitch(str(name)) for name in names]
    shown = [head for head, pitch in enumerate(pitches) if pitch.alter != key.alter(pitch.step)]
    grace: Object = {"type": "note", "pitches": names, "accidentals": shown}
    if count == 1:
        return grace | {"value": "1/8", "stem_end": {"flags": 1}, "slashed": True}
    beams = {"left_beams": 2 if index else 0, "right_beams": 2 if index < count - 1 else 0}
    return grace | {"value": "1/16", "stem_end": beams}
