"""Where weights come from (section 3.3): the ranking of arities, or the rules' frequency in scores."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import log

from ...score import Score
from ...timing.timeline import line_events
from .grammar import Grammar, Production
from .product import parses
from .rhythm_tree import CONTINUATION, NOTE

ARITIES = (1, 2, 4, 3, 6, 8, 5, 7)  # from simple to complex
STEP = Fraction(1, 10)


def arity_grammar(depth: int = 4) -> Grammar:
    """Any of the ranked divisions on each of `depth` levels. Each rank weighs 0.1 more, and so does a tie."""
    productions = []
    for level in range(depth + 1):
        head = f"q{level}"
        productions += [Production(head, (NOTE,), STEP), Production(head, (CONTINUATION,), 2 * STEP)]
        if level == depth:
            break
        for rank, arity in enumerate(ARITIES[1:], 2):
            productions.append(Production(head, (f"q{level + 1}",) * arity, rank * STEP))
    return tuple(productions)


def estimated(grammar: Grammar, scores: Iterable[Score]) -> tuple[Grammar, int, int]:
    """The grammar weighted by how seldom the lightest tree of each bar uses each rule: -ln of its share.

    Also returns how many bars the grammar could derive, and how many there were.
    """
    bars = Counter(rhythm for score in scores for rhythm in _rhythms(score))
    used: Counter[Production] = Counter()
    derived = 0
    for rhythm, times in bars.items():
        if parse := next(parses(grammar, rhythm), None):
            derived += times
            for production in parse.productions:
                used[production] += times
    # Every rule is counted once more, so that an unseen one is heavy but not impossible.
    totals: Counter[str] = Counter()
    for production in grammar:
        totals[production.head] += used[production] + 1
    weights = (Fraction(round(100 * log(totals[each.head] / (used[each] + 1))), 100) for each in grammar)
    return (
        tuple(each._replace(weight=weight) for each, weight in zip(grammar, weights, strict=True)),
        derived,
        bars.total(),
    )


def _rhythms(score: Score) -> Iterator[tuple[Fraction, ...]]:
    for staff in score.staves:
        for line in (line for bar in staff.bars if bar.length == bar.meter.length for line in bar.voices):
            events, _ = line_events(line)
            if not all(event.rest for event in events):
                yield tuple(event.duration for event in events)
