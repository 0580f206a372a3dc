"""The values of `tempo:`, `key:` and `beams:`."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ...errors import MetricsplitError
from ...meter.parsing import parse_signatures
from ...music.marks import Mark, checked_mark
from ...music.pitch import Key
from ...piece import Beaming, Change, Tempo
from ...text.numbers import Decimals, exact
from .quoting import unquoted
from .syntax import Directive

THIS_STAFF, ALL_VOICES = "this staff", "all voices"
_BEAMS = re.compile(r"(.*?)\s*(?:\bshifted\s+(\S+))?", re.IGNORECASE)
_SLOWEST_BARE_TEMPO = 10  # so that `Tempo 1` is not taken for one beat a minute


def scoped(value: str) -> tuple[str, str]:
    """`G major, this staff` is a value and its scope. Most values name none."""
    before, _, last = value.rpartition(",")
    scope = " ".join(last.lower().split())
    return (before.strip(), scope) if scope in (THIS_STAFF, ALL_VOICES) else (value, "")


def keys_of(changes: Iterable[Change], staff: int) -> list[tuple[Fraction, Key]]:
    """With their times, the latest first. A staff's own key overrules its part's."""
    own_last = sorted(changes, key=lambda change: change.staff is not None)
    keys = {each.at: each.sign for each in own_last if isinstance(each.sign, Key) and each.staff in (None, staff)}
    return sorted(keys.items(), reverse=True)


def tempo_words(directive: Directive) -> Mark | None:
    if directive.tokens[0].type != "TEMPO_WORDS":
        return None
    return checked_mark(Mark("tempo", unquoted(directive.value.rstrip(","))))


def metronome(directive: Directive, decimals: Decimals) -> Tempo | None:
    numbers = [token for token in directive.tokens if token.type == "NUMBER"]
    if not numbers:
        return None
    beat, per_minute = Fraction(1, 4), exact(numbers[-1])
    if len(numbers) > 1:
        beat = decimals.dotted(str(numbers[0]), directive.place_of(numbers[0]))
    elif tempo_words(directive) and per_minute < _SLOWEST_BARE_TEMPO:
        raise MetricsplitError(f"is {numbers[0]} a word or a speed?", remedy='Write "Tempo 1" in quotes, or 1/4 = 72.')
    if per_minute <= 0 or beat <= 0:
        raise MetricsplitError("a tempo must be more than zero", remedy="Write it like 1/4 = 72.")
    return Tempo(beat, per_minute).shown_if(directive.tokens[-1].type != "UNSHOWN")


def beaming(value: str, voice: int | None) -> Beaming:
    match = _BEAMS.fullmatch(value)
    assert match
    try:
        meters = parse_signatures(match[1]) if match[1].lower() not in ("", "printed") else (None,)
    except MetricsplitError as error:
        remedy = "Write 'beams: 6/8', 'beams: 2/4 shifted 1/8', 'beams: shifted 1/16' or 'beams: printed'."
        raise MetricsplitError(error.problem, remedy=remedy) from None
    if len(meters) > 1:
        raise MetricsplitError("beams: takes one signature", remedy="Add them up, as in 3/8+2/4.")
    return Beaming(meters[0], exact(match[2] or "0"), voice)
