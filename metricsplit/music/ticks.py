"""Integer arithmetic on written values."""

from fractions import Fraction
from functools import lru_cache

from ..text import limits

WHOLE_LOG = 50
WHOLE = 1 << WHOLE_LOG  # ticks in a written whole note
BREVE_LOG = -1
QUARTER = WHOLE // 4


def odd_part(number: int) -> int:
    return number // (number & -number)


def is_power_of_two(number: int) -> bool:
    return number & (number - 1) == 0


@lru_cache(maxsize=4096)
def odd_primes(number: int) -> tuple[int, ...]:
    """The odd prime factors in ascending order, each as often as it divides."""
    primes = []
    number, prime = odd_part(number), 3
    while number > 1:
        if prime * prime > number or prime > limits.PRIME_FACTOR.most:
            prime = number
        if number % prime:
            prime += 2
        else:
            limits.PRIME_FACTOR.check(prime)
            primes.append(prime)
            number //= prime
    return tuple(primes)


def base_log(written: int) -> int:
    """The log (3 for an eighth) of the longest undotted value that fits into these ticks."""
    return WHOLE_LOG + 1 - written.bit_length()


def flags(written: int) -> int:
    return max(0, base_log(written) - 2)


def dots(written: int) -> int | None:
    """The dots of the one symbol that has this length, if there is one (the report's e-writability, 2.11)."""
    odd = odd_part(written)
    return odd.bit_length() - 1 if is_power_of_two(odd + 1) and base_log(written) >= BREVE_LOG else None


def writable(written: int, max_dots: int) -> bool:
    count = dots(written)
    return count is not None and count <= max_dots


@lru_cache(maxsize=1024)
def symbol_ticks(log: int, dots: int) -> int:
    base = 1 << (WHOLE_LOG - log)
    return 2 * base - (base >> dots)


@lru_cache(maxsize=1024)
def in_wholes(written: int) -> Fraction:
    return Fraction(written, WHOLE)
