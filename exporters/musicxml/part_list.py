"""The list of parts: their names, their groups, and the instruments that play them."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...music.drums import KIT, Drum
from ...piece import Group
from ...score import ScorePart, symbols
from ...timing.playing import UNNAMED_DRUMS
from ..xml_text import escaped
from .elements import wrapped

DRUM_CHANNEL = 10
CHANNELS = [channel for channel in range(1, 17) if channel != DRUM_CHANNEL]
PORTS = 16


def part_list(parts: Sequence[ScorePart]) -> Iterator[str]:
    yield "<part-list>\n"
    for group, members in groupby(enumerate(parts), key=lambda member: member[1].group):
        if group:
            yield _group_start(group)
        yield from (_score_part(part, index) for index, part in members)
        if group:
            yield '<part-group type="stop" number="1"/>\n'
    yield "</part-list>\n"


def part_id(index: int) -> str:
    return f"P{index + 1}"


def drum_id(part: str, drum: Drum) -> str:
    return f"{part}-I{drum.midi + 1}"


def drum_of_voice(part: ScorePart, voice: int) -> Drum:
    """What a voice (from 0) of a one-line staff plays."""
    return part.instrument.drum or UNNAMED_DRUMS[voice % len(UNNAMED_DRUMS)]


def drums_of(part: ScorePart) -> list[Drum]:
    """All that the part strikes, in the order of their keys. A pitched instrument has none."""
    if not part.staves[0].pitched:
        voices = max(len(staff.bars[0].voices) for staff in part.staves)
        drums = {drum_of_voice(part, voice) for voice in range(voices)}
    elif is_kit(part):
        drums = {KIT[head.name] for head in _heads(part) if isinstance(head, Drum)}
    else:
        return []
    return sorted(drums, key=lambda drum: drum.midi)


def is_kit(part: ScorePart) -> bool:
    return isinstance(next(_heads(part), None), Drum)


def _heads(part: ScorePart) -> Iterator[object]:
    for line in (line for staff in part.staves if staff.pitched for bar in staff.bars for line in bar.voices):
        for symbol in symbols(line):
            for note in (*symbol.graces, symbol):
                yield from note.payload.pitches


def _group_start(group: Group) -> str:
    looks = "<group-symbol>bracket</group-symbol><group-barline>yes</group-barline>"
    return f'<part-group type="start" number="1">{wrapped("group-name", escaped(group.name))}{looks}</part-group>\n'


def _score_part(part: ScorePart, index: int) -> str:
    xml = wrapped("part-name", escaped(part.name)) or '<part-name print-object="no"/>'
    xml += wrapped("part-abbreviation", escaped(part.short)) + "\n"
    if drums := drums_of(part):
        xml += _percussion(part, part_id(index), drums)
    else:
        xml += _pitched_instrument(part, index)
    return f'<score-part id="{part_id(index)}">{xml}</score-part>\n'


def _score_instrument(id: str, name: str, sound: str) -> str:
    content = f"<instrument-name>{escaped(name)}</instrument-name>{wrapped('instrument-sound', escaped(sound))}"
    return f'<score-instrument id="{id}">{content}</score-instrument>\n'


def _pitched_instrument(part: ScorePart, index: int) -> str:
    """MuseScore complains of a part that has none, so it is there even without a name."""
    id, instrument = f"{part_id(index)}-I1", part.instrument
    xml = _score_instrument(id, instrument.name[:1].upper() + instrument.name[1:], instrument.sound)
    port, channel = divmod(index, len(CHANNELS))
    if port:
        xml += f'<midi-device id="{id}" port="{port % PORTS + 1}"/>'
    midi = f"<midi-channel>{CHANNELS[channel]}</midi-channel>"
    if instrument.program:
        midi += f"<midi-program>{instrument.program}</midi-program>"
    return f'{xml}<midi-instrument id="{id}">{midi}</midi-instrument>\n'


def _percussion(part: ScorePart, id: str, drums: Sequence[Drum]) -> str:
    """MusicXML counts MIDI keys from 1."""
    names = midi = ""
    for drum in drums:
        name = drum.label
        if part.instrument.drum:
            name = part.instrument.name.capitalize()
        names += _score_instrument(drum_id(id, drum), name, part.instrument.sound)
        key = f"<midi-channel>{DRUM_CHANNEL}</midi-channel><midi-unpitched>{drum.midi + 1}</midi-unpitched>"
        midi += f'<midi-instrument id="{drum_id(id, drum)}">{key}</midi-instrument>\n'
    return names + midi
