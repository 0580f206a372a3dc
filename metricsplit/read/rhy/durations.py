"""One word of a run of events, such as `3*1/8.:C4`."""

import re
from fractions import Fraction

from ...errors import MetricsplitError, Place
from ...music.payload import NO_PAYLOAD, Payload
from ...music.pitch import Key, parse_chord
from ...piece import Event
from ...text import limits
from ...text.numbers import Decimals
from ...text.parsing import check_digits

EVENT = re.compile(r"(?:([0-9]+)\s*\*\s*)?([rR-]?)([^: ]+):?(\S*)")


def counted_event(word: re.Match[str], unit: Fraction, key: Key, decimals: Decimals, place: Place) -> tuple[int, Event]:
    """How often, and what."""
    repetition, rest, number, chord = word.groups()
    check_digits(word[0])
    count = int(repetition or 1)
    limits.REPETITION.check(count)
    duration = decimals.dotted(number, place) * unit
    if not duration or not count:
        raise MetricsplitError("this event takes no time", remedy="Remove it, or write a grace note: {D5} 1/4:C5.")
    if rest and chord:
        raise MetricsplitError("a rest cannot have a pitch", remedy="Remove the pitch or the rest sign.")
    return count, Event(duration, bool(rest), Payload(parse_chord(chord, key)) if chord else NO_PAYLOAD)
