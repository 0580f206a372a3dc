"""Writing one sound or silence with other values: its notes, their ties and their marks."""

from collections.abc import Sequence
from copy import deepcopy

from lxml import etree

from ..read.musicxml.document import Element
from ..read.musicxml.values import text_in
from . import elements as e
from .arranging import Notes, arrange
from .divisions import Divisions
from .figures import PLAIN, Figure, Figures
from .marks import ON_EVERY_NOTE, goes_last, head_name, marks_on, string_and_fret
from .printed import LOGS
from .strands import Stack

NAMES = {log: name for name, log in LOGS.items()}


def rewrite_chain(stacks: Sequence[Stack], old: Figures, new: Figures, divisions: Divisions) -> list[Notes]:
    """The notes of each new figure. One that starts with an old figure keeps its elements."""
    existing = {figure.onset: _in_order_of(stacks[0], stack) for figure, stack in zip(old, stacks, strict=True)}
    first, last = existing[old[0].onset], existing[old[-1].onset]
    chords = [existing.pop(figure.onset, []) or [_continuation(note) for note in first] for figure in new]
    if chords[-1] is not last:
        for source, target in zip(last, chords[-1], strict=True):
            _move_ending(source, target)
    for index, (figure, chord) in enumerate(zip(new, chords, strict=True)):
        for note in chord:
            _set_value(note, figure, divisions)
            if not figure.rest and index > 0:
                _tie(note, "stop")
            if not figure.rest and index < len(new) - 1:
                _tie(note, "start")
    between = {figure.onset: stack.before for figure, stack in zip(old[1:], stacks[1:], strict=True) if stack.before}
    arrange([first, *map(_leader_first, chords[1:])], new, between, divisions)
    for note in (note for chord in existing.values() for note in chord):
        e.discard(note)
    return [_leader_first(chord) for chord in chords]


def _leader_first(chord: Notes) -> Notes:
    return sorted(chord, key=lambda note: note.find("chord") is not None)


def _in_order_of(model: Stack, stack: Stack) -> Notes:
    """The same pitch at the same index, however the file orders each chord."""
    if stack is model or len(stack.heads) == 1:
        return [head.element for head in stack.heads]
    places = sorted(range(len(model.heads)), key=lambda index: head_name(model.heads[index]))
    found = dict(zip(places, sorted(stack.heads, key=head_name), strict=True))
    return [found[index].element for index in range(len(places))]


def _continuation(note: Element) -> Element:
    copy = deepcopy(note)
    for child in list(copy):
        if child.tag not in ON_EVERY_NOTE:
            e.remove(child)
    for each in copy.iter(etree.Element):
        for name in ("default-x", "relative-x", "attack", "release"):
            each.attrib.pop(name, "")
    copy.attrib.pop("id", "")
    if place := string_and_fret(note):
        technical = e.insert(e.child_shown(copy, "notations"), e.element("technical"))
        technical.extend(e.element(tag, text) for tag, text in place.items())
    return copy


def _move_ending(source: Element, target: Element) -> None:
    """The tie to the next chain, and the marks of the end, go to the note that is now the last."""
    for tie in list(target.iter("tie", "tied")):
        if tie.get("type") == "start":
            e.discard(tie)
    leaving = [tie for tie in source.iter("tie", "tied") if tie.get("type") == "start"]
    for mark in leaving + [mark for mark in marks_on(source) if goes_last(mark, source)]:
        holder = target
        for wrapper in reversed(list(mark.iterancestors("notations", "articulations"))):
            holder = e.child_shown(holder, wrapper.tag, wrapper.get("print-object", "yes"))
        e.remove_with_empty_parents(mark)
        for name in ("default-x", "bezier-x", "bezier-y"):
            mark.attrib.pop(name, "")
        e.insert(holder, mark)
    if release := source.attrib.pop("release", ""):
        target.set("release", release)


def _tie(note: Element, kind: str) -> None:
    for tag in ("tie", "tied"):
        others = list(note.iter(tag))
        if any(other.get("type") == kind for other in others):
            continue
        made = e.element(tag, type=kind)
        if kind == "stop" and others:
            e.put_before(others[0], made)
        else:
            e.insert(note if tag == "tie" else e.child_shown(note, "notations"), made)


def _set_value(note: Element, figure: Figure, divisions: Divisions) -> None:
    for child in list(note.iter("time-modification", "tuplet")):
        e.discard(child)
    e.keep_exactly(note, "dot", figure.dots)
    e.set_text(e.child_of(note, "duration"), divisions.count(figure.duration))
    rest = note.find("rest")
    if rest is not None:
        rest.attrib.pop("measure", "")
    if figure.log is None:
        assert rest is not None
        rest.set("measure", "yes")
        for value in note.findall("type"):
            if value.get("size"):  # a small rest stays small
                e.set_text(value, "whole")
            else:
                e.discard(value)
        return
    e.set_text(e.child_of(note, "type"), NAMES[figure.log])
    if figure.ratio != PLAIN:
        modification = e.insert(note, e.element("time-modification"))
        modification.extend([e.element("actual-notes", figure.ratio[0]), e.element("normal-notes", figure.ratio[1])])
    # Some programs say of each whole note that its stem is "none", which does not hold for its halves.
    stem = note.find("stem")
    if stem is not None and (text_in(stem) == "none") == (figure.log > 0):
        e.discard(stem)
