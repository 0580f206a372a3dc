"""What makes a spelling hard to read. Costs add up, and one symbol costs 100."""

from typing import NamedTuple

SYMBOL = 100
BRACKET = 40
UNFAMILIAR = {3: 0, 5: 5, 6: 12, 7: 10, 9: 40, 15: 100, 2: 0, 4: 15}  # by the bracket's number
RARE_NUMBER = 25
AWKWARD_NUMBER = 300
LARGEST_READABLE = 16
ODD_RATIO = 30  # in the time of 3, 5 or 7
MULTIPLIED_OUT = 85  # each unit of a 9:8 or 15:8 that no onset marks
ACROSS_BEATS = 60  # more for a convenience bracket that is longer than a beat
NEEDLESS = 150  # more for one whose pulse is hardly heard
DOTTED_HALVES = 75  # `8. 8.` in a dotted beat: more than a duplet, less than a tie
IDLE_BEAT = 70  # each quarter under a bracket that none of its onsets needs
IDLE_REST = 110
OFF_NODE = 55
STRADDLED_BEAT = 50  # more for a bracket that hides a beat, and starts or ends inside another
NESTED = 60
UNWANTED_NESTING = 500
SUBDIVIDED = 10
SUBDIVIDED_ACROSS_BEATS = 30  # more where half the bracket would hold that onset on a unit
SUBDIVIDED_SEXTUPLET = 15  # so that twelve equal notes are two sextuplets
SIXTH = 110  # an onset between the units of a triplet, other than a plain one, belongs in a shorter one
BELOW_BEAT = 5
PLAIN_INSIDE = 10  # half a triplet that could be a plain value
COVERED_BEAT = 45
UNCONVENTIONAL = 50  # on top of the symbols that such a merge saves


class Cost(NamedTuple):
    symbols: int = 0  # each note or rest
    brackets: int = 0  # each bracket, and more for an unfamiliar ratio
    placement: int = 0  # a bracket that is not one node of the tree, or covers beats that it need not
    subdivision: int = 0  # each onset between the units of its bracket
    nesting: int = 0  # each bracket inside another
    merges: int = 0  # each merge that the style would not make; only alternatives have any


def number_cost(actual: int) -> int:
    if actual > LARGEST_READABLE:
        return BRACKET + AWKWARD_NUMBER
    return BRACKET + UNFAMILIAR.get(actual, RARE_NUMBER)
