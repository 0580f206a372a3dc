"""Repeated groups, such as `4*(1/8. 1/16)`. Each means what it would if it were written out."""

from dataclasses import dataclass, field

from lark import Token

from ...errors import MetricsplitError, Place, Source
from ...text import limits
from ...text.parsing import check_digits, position
from .graces import slurs_opened


@dataclass
class _OpenGroup:
    opening: Token
    tokens: list[Token] = field(default_factory=list)
    characters: int = 0  # of `tokens`
    slurs: int = 0  # that were opened in it, and take the next ")" first


class GroupWriter:
    """Takes the tokens of one file in order. It counts what they would grow to before it lets them grow."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._open: list[_OpenGroup] = []
        self._added = 0

    def written_out(self, token: Token) -> list[Token]:
        """Nothing while a group is open, and all of it when it closes."""
        if token.type == "GROUP":
            limits.NESTING.check(len(self._open) + 1, self._place(token))
            self._open.append(_OpenGroup(token))
            return []
        if not self._open:
            return [token]
        group = self._open[-1]
        if token == ")" and group.slurs <= 0:
            return self._close()
        group.slurs += _slurs_opened(token)
        group.tokens.append(token)
        group.characters += len(token)
        return []

    def check_closed(self) -> None:
        for group in self._open:
            remedy = "Add a ')' after its last event. A directive cannot stand inside a group."
            raise MetricsplitError("this repeated group never ends", self._place(group.opening), remedy)

    def _close(self) -> list[Token]:
        group = self._open.pop()
        place = self._place(group.opening)
        try:
            check_digits(group.opening)
        except MetricsplitError as error:
            raise error.located(place) from None
        count = int(group.opening.partition("*")[0])
        if not count or not any(token.type == "EVENTS" for token in group.tokens):
            raise MetricsplitError("this repeated group takes no time", place, "Remove it.")
        self._added += (count - 1) * group.characters
        limits.GROUP_CHARACTERS.check(self._added, place)
        if not self._open:
            return group.tokens * count
        self._open[-1].tokens += group.tokens * count
        self._open[-1].characters += group.characters * count
        return []

    def _place(self, token: Token) -> Place:
        return Place(self._source, position(token))


def _slurs_opened(token: Token) -> int:
    if token.type == "GRACES":
        return slurs_opened(token)
    return {"(": 1, ")": -1}.get(token, 0)
