"""Lazy enumeration of the runs of an acyclic weighted grammar, lightest first (section 3.4).

Rules are asked for only when needed, and a nonterminal is only expanded while a lower bound says that it
could still win.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from heapq import heappop, heappush, heapreplace
from itertools import count
from typing import Generic, NamedTuple, TypeVar

State = TypeVar("State", bound=Hashable)
Label = TypeVar("Label")


class Rule(NamedTuple, Generic[State, Label]):
    weight: int
    label: Label
    children: tuple[State, ...]


class Run(NamedTuple, Generic[Label]):
    weight: int
    label: Label
    children: "tuple[Run[Label], ...]"


# Weight so far, order of arrival, rule, rank of each child, the children whose weight is still a guess (with
# the guess), and the first child whose rank successors may raise: that way no run is reached twice.
_Candidate = tuple[int, int, Rule[State, Label], tuple[int, ...], tuple[tuple[int, int], ...], int]


class _Table(Generic[State, Label]):
    __slots__ = ("candidates", "last", "runs")

    def __init__(self) -> None:
        self.runs: list[Run[Label]] = []
        self.candidates: list[_Candidate[State, Label]] = []
        self.last: _Candidate[State, Label] | None = None  # the latest run, until its successors are candidates


class KBest(Generic[State, Label]):
    """`bound` may never exceed the weight of a nonterminal's lightest run."""

    def __init__(self, rules: Callable[[State], Iterable[Rule[State, Label]]], bound: Callable[[State], int]) -> None:
        self._rules, self._bound = rules, bound
        self._tables: dict[State, _Table[State, Label]] = {}
        self._arrival = count()

    def runs(self, state: State) -> Iterator[Run[Label]]:
        table = self._table(state)
        for rank in count():
            self._find(table, rank)
            if rank == len(table.runs):
                return
            yield table.runs[rank]

    def _table(self, state: State) -> _Table[State, Label]:
        table = self._tables.get(state)
        if table is None:
            table = self._tables[state] = _Table()
            for rule in self._rules(state):
                bounds = list(map(self._bound, rule.children))
                ranks, guesses = (0,) * len(bounds), tuple(enumerate(bounds))
                heappush(table.candidates, (rule.weight + sum(bounds), next(self._arrival), rule, ranks, guesses, 0))
        return table

    def _find(self, table: _Table[State, Label], rank: int) -> None:
        """Fill the table up to this rank, if it has so many runs. A stack stands in for deep recursion."""
        wanted = [(table, rank)]
        while wanted:
            table, rank = wanted[-1]
            if rank >= len(table.runs) and table.last:
                self._add_successors(table, table.last)
            if rank < len(table.runs) or not table.candidates:
                wanted.pop()
                continue
            weight, arrival, rule, ranks, guesses, first = table.candidates[0]
            if not guesses:
                table.last = heappop(table.candidates)
                children = [self._tables[child].runs[i] for child, i in zip(rule.children, ranks, strict=True)]
                table.runs.append(Run(weight, rule.label, tuple(children)))
                continue
            index, guess = guesses[0]
            child = self._table(rule.children[index])
            if ranks[index] < len(child.runs):
                weight += child.runs[ranks[index]].weight - guess
                heapreplace(table.candidates, (weight, arrival, rule, ranks, guesses[1:], first))
            elif child.candidates or child.last:
                wanted.append((child, ranks[index]))
            else:
                heappop(table.candidates)

    def _add_successors(self, table: _Table[State, Label], candidate: _Candidate[State, Label]) -> None:
        weight, _, rule, ranks, _, first = candidate
        table.last = None
        for index in range(first, len(ranks)):
            raised = (*ranks[:index], ranks[index] + 1, *ranks[index + 1 :])
            guess = ((index, table.runs[-1].children[index].weight),)
            heappush(table.candidates, (weight, next(self._arrival), rule, raised, guess, index))
