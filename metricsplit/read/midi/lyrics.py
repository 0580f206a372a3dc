"""Lyric events, as the syllables of the notes that start with them."""

from bisect import bisect_left
from collections.abc import Sequence

from ...music.payload import Syllable
from .channels import Press
from .players import Player
from .tracks import KARAOKE_NEW_LINE, Track

NEW_LINE = (*KARAOKE_NEW_LINE, "\r", "\n")
SAMPLE = 50  # syllables by which their part is chosen
REACH = 4  # a syllable may be off its note by this part of a quarter


def sung_presses(tracks: Sequence[Track], players: Sequence[Player], quarter: int) -> dict[Press, Syllable]:
    """A track with words and no notes gives them to the part that they fit best. Of a chord, the top note sings."""
    sung: dict[Press, Syllable] = {}
    if not any(track.lyrics for track in tracks):
        return sung
    tops = {id(player): _top_notes(player) for player in players}
    for track in tracks:
        syllables = _syllables(track.lyrics)
        if not syllables:
            continue
        singers = [player for player in players if player.track is track] or players
        fits = [(len(_fitted(syllables[:SAMPLE], tops[id(each)], quarter)), -len(each.presses)) for each in singers]
        best = _fitted(syllables, tops[id(singers[fits.index(max(fits))])], quarter)
        if len(best) < len(syllables) or not best.keys().isdisjoint(sung):
            track.left_out.add("syllables that have no note")
        sung = best | sung
    return sung


def _top_notes(player: Player) -> list[Press]:
    """One for each onset, in order of time."""
    tops = {press.start: press for press in sorted(player.presses, key=lambda press: (press.start, press.key))}
    return list(tops.values())


def _fitted(syllables: Sequence[tuple[int, Syllable]], tops: Sequence[Press], quarter: int) -> dict[Press, Syllable]:
    fitted: dict[Press, Syllable] = {}
    for tick, syllable in syllables:
        index = bisect_left(tops, tick, key=lambda press: press.start)
        distance, press = min((abs(press.start - tick), press) for press in tops[max(0, index - 1) : index + 1])
        if REACH * distance <= quarter:
            fitted.setdefault(press, syllable)
    return fitted


def _syllables(events: Sequence[tuple[int, str]]) -> list[tuple[int, Syllable]]:
    """A word goes on after a hyphen or, in a track that parts its words by spaces, where there is none."""
    has_spaces = any(text != text.strip(" ") for _, text in events)
    syllables = []
    for (tick, text), (_, following) in zip(events, [*events[1:], (0, " ")], strict=False):
        word = "".join(filter(str.isprintable, text.strip().lstrip("/\\"))).strip()
        if not word.strip("-_"):
            continue
        ends_line = text.endswith(("\r", "\n")) or following.startswith(NEW_LINE)
        ends_word = ends_line or text.endswith(" ") or following.startswith(" ")
        goes_on = word.endswith("-") or following.startswith("-") or (has_spaces and not ends_word)
        syllables.append((tick, Syllable(word.strip("- "), hyphen=goes_on, ends_line=ends_line)))
    return syllables
