"""A slur needs both its ends in one voice."""

from collections.abc import Iterator, Sequence

from ..errors import warn
from ..music.marks import Mark
from ..music.payload import Grace, Payload


def loose_ends(payloads: Sequence[Payload]) -> Iterator[tuple[int, Mark]]:
    """The ends of slurs that have no other end, each with the index of its note. Grace notes count with theirs."""
    opened: dict[str, int] = {}
    for index, payload in enumerate(payloads):
        notes: tuple[Grace | Payload, ...] = (*payload.grace_notes, payload)
        for mark in (mark for note in notes for mark in note.marks if mark.family == "slur"):
            start = opened.pop(mark.text, None)
            if mark.closes:
                if start is None:
                    yield index, mark
            else:
                if start is not None:
                    yield start, mark
                opened[mark.text] = index
    yield from ((index, Mark("slur", text)) for text, index in opened.items())


def with_paired_slurs(payloads: Sequence[Payload]) -> list[Payload]:
    paired = list(payloads)
    for index, mark in loose_ends(payloads):
        warn("slurs that do not start and end in one voice are left out")
        paired[index] = _without(paired[index], mark)
    return paired


def _without(payload: Payload, mark: Mark) -> Payload:
    if mark in payload.marks:
        return payload.without_marks(mark)
    graces = (each._replace(marks=tuple(own for own in each.marks if own != mark)) for each in payload.grace_notes)
    return payload._replace(grace_notes=tuple(graces))
