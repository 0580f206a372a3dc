"""The syllables of one staff. Each must say whether it goes on with a word, which may have begun in another voice."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from ...music.payload import Payload
from ...piece import ZERO
from ...score import Bar, BarRest, Line, Symbol, symbols, timed
from .marks import lyric


class StaffLyrics:
    """Nothing is worked out until a syllable is asked for."""

    def __init__(self, bars: Sequence[Bar]) -> None:
        self._bars = bars

    def next_in(self, voice: int) -> str:
        """The elements for the next note with text in this voice (from 0)."""
        return next(self._by_voice[voice])

    @cached_property
    def _by_voice(self) -> list[Iterator[str]]:
        elements: list[list[str]] = [[] for _ in self._bars[0].voices]
        singers = [singer for singer in _singers(self._bars) if _verses_by_bar(self._bars, singer)]
        for singer in singers:
            above = singer is singers[0] and any(_sing_together(self._bars, singer, each) for each in singers[1:])
            in_word: dict[int, bool] = {}
            for voice, payload in _sung(self._bars, singer):
                xml = ""
                for verse, syllable in enumerate(payload.lyrics):
                    if syllable:
                        xml += lyric(syllable, verse, in_word.get(verse, False), above)
                        in_word[verse] = syllable.hyphen
                elements[voice].append(xml)
        return list(map(iter, elements))


def _singers(bars: Sequence[Bar]) -> list[list[int]]:
    """The voices that share one text: each by itself, or the two into which `stem_changes=split` made one."""
    singers = [[0]]
    for voice in range(1, len(bars[0].voices)):
        if all(_take_turns(bar.voices[voice - 1], bar.voices[voice]) for bar in bars):
            singers[-1].append(voice)
        else:
            singers.append([voice])
    return singers


def _take_turns(upper: Line, lower: Line) -> bool:
    """The lower voice has notes only where the upper has hidden rests in their place."""
    hidden = {onset for onset, symbol in _with_onsets(upper) if symbol.hidden}
    return all(onset in hidden or isinstance(each, BarRest) or each.rest for onset, each in _with_onsets(lower))


def _with_onsets(line: Line) -> Iterator[tuple[Fraction, Symbol | BarRest]]:
    now = ZERO
    for symbol, length in timed(line):
        yield now, symbol
        now += length


def _sung(bars: Sequence[Bar], singer: Sequence[int]) -> Iterator[tuple[int, Payload]]:
    """The voice and payload of each note with text, in order of time."""
    for bar in bars:
        notes = [
            (onset, voice, symbol.payload)
            for voice in singer
            for onset, symbol in _with_onsets(bar.voices[voice])
            if symbol.payload.lyrics and isinstance(symbol, Symbol)
        ]
        yield from ((voice, payload) for _, voice, payload in sorted(notes))


def _verses_by_bar(bars: Sequence[Bar], singer: Sequence[int]) -> set[tuple[int, int]]:
    return {
        (index, verse)
        for index, bar in enumerate(bars)
        for voice in singer
        for symbol in symbols(bar.voices[voice])
        for verse, syllable in enumerate(symbol.payload.lyrics)
        if syllable
    }


def _sing_together(bars: Sequence[Bar], upper: Sequence[int], lower: Sequence[int]) -> bool:
    """Soprano and alto with a text each cannot share a line. A second voice that sings a word here and there can."""
    own = _verses_by_bar(bars, upper)
    return 2 * len(own & _verses_by_bar(bars, lower)) >= len(own)
