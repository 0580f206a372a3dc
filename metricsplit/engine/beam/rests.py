"""The part that each rest plays under a beam: it breaks it, is spanned by it, or has a stemlet (2.4)."""

from collections.abc import Sequence

from ...score import Symbol
from .genuine import Joint


def stemmed(symbols: Sequence[Symbol], joints: Sequence[Joint], mode: str) -> list[tuple[int, Joint | None]]:
    """The index of each symbol with a stem, and the weakest joint between it and the stem before it.

    The joint is None where a rest in between breaks the beam.
    """
    stems: list[tuple[int, Joint | None]] = []
    link: Joint | None = None
    after_stem = True
    for index, symbol in enumerate(symbols):
        joint = joints[index]
        if after_stem:
            link = joint
        elif link:
            link = _weaker(link, joint)
        after_stem = not symbol.rest or _has_stemlet(symbol, joint, joints[index + 1], mode)
        if after_stem:
            stems.append((index, link))
        elif link and symbol.log > 2 and (joint.forced or _is_spanned(symbols, joints, index, mode)):
            link = link._replace(beams=min(link.beams, symbol.log - 2), full=False)
        else:
            link = None
    return stems


def _is_spanned(symbols: Sequence[Symbol], joints: Sequence[Joint], index: int, mode: str) -> bool:
    if mode == "dots" and index > 0:
        return _stands_for_dot(symbols, joints, index)
    return mode != "break"


def _stands_for_dot(symbols: Sequence[Symbol], joints: Sequence[Joint], index: int) -> bool:
    """`[ 8 r16 16 ]` is the short form of `[ 8. 16 ]`, unless the sixteenth opens a run: `8 r16 [ 16 16 16 ]`."""
    before, rest, *after = symbols[index - 1 : index + 3]
    opens_run = len(after) == 2 and joints[index + 2].beams > 0 and after[1].log >= rest.log
    return not before.rest and rest.log == before.log + 1 and not opens_run


def _has_stemlet(rest: Symbol, before: Joint, after: Joint, mode: str) -> bool:
    """A mark can also start or end a beam on a rest."""
    return rest.log > 2 and not rest.hidden and (mode == "stemlet" or before.forced != after.forced)


def _weaker(first: Joint, second: Joint) -> Joint:
    return first._replace(beams=min(first.beams, second.beams))
