"""Who plays what: the channels of the tracks, gathered into the parts of a score."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

from ...music.drums import BY_KEY
from ...music.instruments import DRUMS, INSTRUMENTS, NO_INSTRUMENT, Instrument, find_instrument
from ...music.transposition import UNISON
from ...text import limits
from .channels import DRUM_CHANNEL, Controls, Press
from .events import MidiEvent, Status
from .tracks import Track

KEYBOARD_PROGRAMS = (*range(1, 10), *range(17, 25), 47)  # pianos, celesta, organs and the harp
SMALL_PERCUSSION = (37, 39, 54, 56, 58, *range(60, 82))  # the keys of what may be played without a kit
STAVES_APART = 12  # semitones between the means of two tracks that do not fit on one staff
WOOD_BLOCKS = (76, 77)  # what a rhythm with no instrument is played on


@dataclass
class Player:
    """The notes of one part. If its `staves` or `voices` came on tracks of their own, these have those of each."""

    name: str
    track: Track
    presses: list[Press]
    controls: dict[int, Controls]  # of each of its channels
    is_kit: bool = False
    staves: list[list[Press]] = field(default_factory=list)
    voices: list[list[Press]] = field(default_factory=list)

    @property
    def is_percussion(self) -> bool:
        return DRUM_CHANNEL in self.controls

    @property
    def program(self) -> int | None:
        first = self.presses[0]
        return int(self.controls[first.channel].program.at(first.start)) or None

    @property
    def instrument(self) -> Instrument:
        if self.is_kit:
            return DRUMS
        if self.is_percussion:
            return _single_drum(self.presses[0].key, self.name)
        return _instrument(self.program, find_instrument(self.name) or find_instrument(self.track.instrument))


def players_of(tracks: Sequence[Track]) -> list[Player]:
    channels = _Channels(tracks)
    groups: list[list[Player]] = []
    for count, player in enumerate((each for track in tracks for each in _players_on(track, channels)), 1):
        limits.PARTS.check(count)
        if groups and _goes_on_with(player, groups[-1]):
            groups[-1].append(player)
        else:
            groups.append([player])
    return _with_one_kit([player for group in groups for player in _joined(group)])


class _Channels:
    """A channel's settings hold for all tracks. But where tracks crowd on one, each goes by those that it sets."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self._shared: dict[tuple[int, int], list[MidiEvent]] = {}
        self._controls: dict[tuple[int, int], Controls] = {}
        for track in tracks:
            for event in track.events:
                if event.channel is not None and event.kind > Status.NOTE_ON:
                    self._shared.setdefault((track.port, event.channel), []).append(event)

    def controls(self, track: Track, channel: int) -> Controls:
        line = track.port, channel
        if line not in self._controls:
            self._controls[line] = Controls(sorted(self._shared.get(line, ()), key=lambda event: event.tick))
        shared, own = self._controls[line], Controls(event for event in track.events if event.channel == channel)
        for name in ("program", "pedal", "bend"):
            if not getattr(own, name).ticks[1:]:
                setattr(own, name, getattr(shared, name))
        return own


def _players_on(track: Track, channels: _Channels) -> Iterator[Player]:
    by_channel: dict[int, list[Press]] = {}
    for press in track.presses:
        by_channel.setdefault(press.channel, []).append(press)
    name = track.name or track.instrument
    players = [
        Player(name, track, by_channel[channel], {channel: channels.controls(track, channel)})
        for channel in sorted(by_channel)
    ]
    if _spreads_its_bends(players):
        controls = {channel: each for player in players for channel, each in player.controls.items()}
        yield Player(name, track, track.presses, controls)
        return
    for player in players:
        if len(players) > 1:
            player.name = f"{name} channel {player.presses[0].channel + 1}".strip()
        yield player


def _spreads_its_bends(players: Sequence[Player]) -> bool:
    """A bend takes a whole channel, so one instrument uses several for a chord with quarter tones."""
    if len({player.program for player in players}) > 1 or any(player.is_percussion for player in players):
        return False
    return any(player.controls[press.channel].bend.at(press.start) for player in players for press in player.presses)


def _goes_on_with(player: Player, group: Sequence[Player]) -> bool:
    """Notation programs give each staff or voice of an instrument a track, on one channel and under one name."""
    first = group[0]
    if (
        DRUM_CHANNEL in (*player.controls, *first.controls)
        or player.track is group[-1].track
        or player.track.port != first.track.port
    ):
        return False
    same_sound = not player.controls.keys().isdisjoint(first.controls) and player.program == first.program
    return same_sound and player.name in ("", first.name)


def _joined(group: Sequence[Player]) -> Sequence[Player]:
    """A careless file puts a whole quartet on one channel, so only a keyboard or a named pair is taken for one part."""
    if len(group) == 1:
        return group
    first, tracks = group[0], [player.presses for player in group]
    controls = {channel: each for player in reversed(group) for channel, each in player.controls.items()}
    one = replace(first, presses=sorted(press for track in tracks for press in track), controls=controls)
    staves = len((find_instrument(first.name) or first.instrument).clefs)
    if len(group) == 2 and (staves > 1 or first.program in KEYBOARD_PROGRAMS):
        return [replace(one, staves=tracks)]
    if len(group) > 2 and staves > 1:
        return [replace(one, staves=tracks if len(tracks) == staves else [])]
    if len(group) == 2 and first.name and first.name == group[1].name:
        upper, lower = (fmean(press.key for press in track) for track in tracks)
        if not staves and upper - lower > STAVES_APART:
            return [replace(one, staves=tracks)]
        return [replace(one, voices=tracks)]
    return group


def _with_one_kit(players: list[Player]) -> list[Player]:
    """Tracks for kick, snare and hi-hat are one kit. A track of claves or of an orchestra's snare drum is a part."""
    if not any(map(_needs_a_kit, players)):
        return players
    drummers = [player for player in players if player.is_percussion and not _plays_beside_a_kit(player)]
    first, *others = drummers
    if others:
        first.name = "Drums"
        first.presses = sorted(press for player in drummers for press in player.presses)
    first.is_kit = True
    joined = set(map(id, others))
    return [player for player in players if id(player) not in joined]


def _needs_a_kit(player: Player) -> bool:
    if not player.is_percussion:
        return False
    key, *others = {press.key for press in player.presses}
    if others or find_instrument(player.name) == DRUMS:
        return True
    return key not in SMALL_PERCUSSION and not _named_drum(key, player.name)


def _plays_beside_a_kit(player: Player) -> bool:
    key = player.presses[0].key
    return (
        not _needs_a_kit(player)
        and key in SMALL_PERCUSSION
        and bool(key in WOOD_BLOCKS or _named_drum(key, player.name))
    )


def _named_drum(key: int, name: str) -> Instrument | None:
    named = find_instrument(name)
    if named and named.drum and named.drum.midi == key:
        return named
    return None


def _single_drum(key: int, name: str) -> Instrument:
    if named := _named_drum(key, name):
        return named
    if key in WOOD_BLOCKS:
        return NO_INSTRUMENT
    return Instrument(drum=BY_KEY[key])


def _instrument(program: int | None, named: Instrument | None) -> Instrument:
    """The table's, where that is certain and does not transpose: the file's pitches are sounding ones.

    A piano is certain only by its name, since its program is also what a sequencer sets when it is told none.
    """
    candidates = [each for each in INSTRUMENTS.values() if program and each.program == program]
    if named in candidates:
        candidates = [named]
    elif program == INSTRUMENTS["piano"].program:
        candidates = []
    if len(candidates) == 1 and candidates[0].transposition == UNISON:
        return candidates[0]
    return Instrument(program=program)
