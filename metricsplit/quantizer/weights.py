"""The few numbers that weigh one reading against another. Costs are negative natural logarithms of odds."""

from typing import NamedTuple


class Weights(NamedTuple):
    # How likely a rhythm is to be written.
    halving: float = 1.7  # for each halving of the beat that an onset needs
    tuplet: float = 1.1  # for a triplet; higher tuplets cost more
    groove_tuplet: float = 4.0  # the same on a drum kit, whose player leans on straight notes
    tie: float = 0.9  # for each end of a note that is off the beat while the note runs over one
    uneven: float = 0.5  # for a value that is no single step of the division at its ends
    novelty: float = 1.0  # the trust, before any note is read, in the meter's own odds
    repeat: float = 1.0  # in the same value as before
    habit: float = 0.4  # in the same value as last time at this place of the beat, or of the bar
    memory: float = 40.0  # notes after which a success is mostly forgotten

    # How a player keeps time.
    jitter: float = 0.05  # seconds; intervals shorter than this are mostly noise
    error: float = 0.12  # the usual share by which an interval is too long or too short
    tails: float = 4.0  # degrees of freedom of Student's t: the fewer, the more often a note is far out
    learning: float = 0.1  # how fast a player is found to be steadier or looser than usual
    follow: float = 0.8  # seconds in which the tempo follows the playing
    ahead: float = 0.025  # the share by which most notes are faster than the mean tempo
    anchor: float = 8.0  # the cost of a second at e times the given tempo
    stray: float = 0.055  # between given beats, the usual error as a share of the beat
    carry: float = 0.85  # the share of that error which the next note inherits


WEIGHTS = Weights()
