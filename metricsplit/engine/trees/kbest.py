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


class _Candidate(Generic[State, Label]):
    """A rule with one run for each child. Its weight is a lower bound while it has guesses."""

    __slots__ = ("first_free", "guesses", "ranks", "rule")

    def __init__(
        self, rule: Rule[State, Label], ranks: tuple[int, ...], guesses: list[tuple[int, int]], first_free: int
    ) -> None:
        self.rule = rule
        self.ranks = ranks  # which run of each child, the lightest being 0
        self.guesses = guesses  # each child whose run is not found yet, and the weight assumed for it
        self.first_free = first_free  # successors raise no earlier child's rank, so no run is reached twice


class _Table(Generic[State, Label]):
    """What is known of one nonterminal."""

    __slots__ = ("candidates", "last", "runs")

    def __init__(self) -> None:
        self.runs: list[Run[Label]] = []
        self.candidates: list[tuple[int, int, _Candidate[State, Label]]] = []  # a heap by weight, then by arrival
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
                candidate = _Candidate(rule, (0,) * len(bounds), list(enumerate(bounds)), first_free=0)
                heappush(table.candidates, (rule.weight + sum(bounds), next(self._arrival), candidate))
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
            weight, arrival, lightest = table.candidates[0]
            if not lightest.guesses:
                self._accept_lightest(table)
                continue
            index, guess = lightest.guesses[0]
            child, child_rank = self._table(lightest.rule.children[index]), lightest.ranks[index]
            if child_rank < len(child.runs):
                del lightest.guesses[0]
                heapreplace(table.candidates, (weight - guess + child.runs[child_rank].weight, arrival, lightest))
            elif child.candidates or child.last:
                wanted.append((child, child_rank))
            else:  # the child has no such run
                heappop(table.candidates)

    def _accept_lightest(self, table: _Table[State, Label]) -> None:
        weight, _, candidate = heappop(table.candidates)
        rule = candidate.rule
        children = [self._tables[child].runs[rank] for child, rank in zip(rule.children, candidate.ranks, strict=True)]
        table.runs.append(Run(weight, rule.label, tuple(children)))
        table.last = candidate

    def _add_successors(self, table: _Table[State, Label], candidate: _Candidate[State, Label]) -> None:
        """The latest run with the next run of one child, which weighs at least as much as the present one."""
        run, ranks = table.runs[-1], candidate.ranks
        table.last = None
        for index in range(candidate.first_free, len(ranks)):
            raised = (*ranks[:index], ranks[index] + 1, *ranks[index + 1 :])
            successor = _Candidate(candidate.rule, raised, [(index, run.children[index].weight)], first_free=index)
            heappush(table.candidates, (run.weight, next(self._arrival), successor))
