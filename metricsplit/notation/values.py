"""The fewest note values that add up to a length (free sectioning, Ph-FS, 2.16)."""

from functools import lru_cache

from ..music.ticks import BREVE_LOG, WHOLE, base_log, dots, symbol_ticks, writable
from ..score import Symbol

EXACT_UP_TO = 32 * WHOLE  # longer lengths start with the longest symbols, which keeps the search small


@lru_cache(maxsize=4096)
def section(written: int, max_dots: int, rest: bool) -> tuple[Symbol, ...]:
    """The fewest symbols that add up to these ticks, the longest first; of equals, those with the fewest dots."""
    longest = symbol_ticks(BREVE_LOG, max_dots)
    lead = max(0, -((EXACT_UP_TO - written) // longest))
    lengths = (longest,) * lead + _fewest(written - lead * longest, max_dots)
    return tuple(Symbol(base_log(length), dots(length) or 0, rest) for length in lengths)


@lru_cache(maxsize=16384)
def _fewest(written: int, max_dots: int) -> tuple[int, ...]:
    """Some symbol must end in the lowest bit. Finer ones never help, except as the dots of breves."""
    if not written:
        return ()
    lowest = written & -written
    candidates = {lowest * (2 ** (count + 1) - 1) for count in range(max_dots + 1)}
    candidates |= {symbol_ticks(BREVE_LOG, count) for count in range(max_dots + 1)}
    sums = [
        tuple(sorted((length, *_fewest(written - length, max_dots)), reverse=True))
        for length in candidates
        if length <= written and writable(length, max_dots)
    ]
    return min(sums, key=lambda lengths: (len(lengths), sum(map(int.bit_count, lengths)), [-each for each in lengths]))
