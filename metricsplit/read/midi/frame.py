"""The Piece without its notes: the parts, with their bars, keys and tempos."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from ...arrange.bars import barred
from ...meter.signature import COMMON_TIME
from ...music.pitch import Key
from ...piece import ZERO, Change, Credits, Piece
from .players import Player
from .tempos import tempo_marks
from .tracks import Track

NEAR = 100  # a sign that misses a sixteenth by a tick, or by this part of a quarter, was meant to stand on it

Value = TypeVar("Value")


def frame_of(tracks: Sequence[Track], players: Sequence[Player], quarter: int) -> Piece:
    signatures = {ZERO: COMMON_TIME} | _in_time(of_all(track.signatures for track in tracks), quarter)
    empty = barred(sorted(signatures.items()))
    parts = []
    for player in players:
        keys = _in_time(_keys(player, tracks), quarter)
        changes = tuple(Change(at, key) for at, key in keys.items())
        parts.append(replace(empty, name=player.name, instrument=player.instrument, changes=changes))

    last = max(max(press.end, press.start + 1) for player in players for press in player.presses)
    end = Fraction(max(last, min(track.end for track in tracks)), 4 * quarter)
    tempos = tempo_marks(_in_time(of_all(track.tempos for track in tracks), quarter), empty.pickup, end)
    signs = sorted([*parts[0].changes, *tempos.changes], key=lambda change: change.at)
    parts[0] = replace(parts[0], changes=tuple(signs), directions=tuple(tempos.words))

    title = "" if tracks[0].presses else tracks[0].name
    notice = next((track.copyright for track in tracks if track.copyright), "")
    return Piece(tuple(parts), title, credits=Credits(copyright=notice))


def of_all(signs: Iterable[Mapping[int, Value]]) -> dict[int, Value]:
    return {tick: sign for own in signs for tick, sign in own.items()}


def _in_time(signs: Mapping[int, Value], quarter: int) -> dict[Fraction, Value]:
    """In order, by whole notes instead of ticks."""
    timed = {}
    for tick, sign in sorted(signs.items()):
        at = Fraction(tick, 4 * quarter)
        nearest = Fraction(round(16 * at), 16)
        if quarter >= 48 and abs(nearest - at) * 4 * quarter <= max(1, quarter / NEAR):
            at = nearest
        timed[at] = sign
    return timed


def _keys(player: Player, tracks: Sequence[Track]) -> dict[int, Key]:
    """A track's own keys. Until its first, those of the tracks that have no notes; or else, of the first track."""
    if player.is_percussion:
        return {}
    own = player.track.keys
    common = of_all(track.keys for track in tracks if not track.presses)
    if not own:
        return common or tracks[0].keys
    return {tick: key for tick, key in common.items() if tick < min(own)} | own
