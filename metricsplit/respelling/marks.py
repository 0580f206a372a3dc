"""What is written on a note: where it goes when the note is split, and whether it lets a tie be joined."""

from collections.abc import Iterator, Sequence

from lxml import etree

from ..read.musicxml.document import Element
from ..read.musicxml.values import text_in
from ..read.musicxml.walk import Timed

# What every note of a chain has. All else is a mark, and stays on the first unless it is named below.
ON_EVERY_NOTE = frozenset(
    {"chord", "pitch", "unpitched", "rest", "duration", "instrument", "voice", "type", "stem", "notehead", "staff"}
)
SPELLING = frozenset({"tie", "tied", "dot", "time-modification", "tuplet", "beam"})
# These are about the end of a sound.
_AT_THE_END = frozenset({"breath-mark", "caesura", "doit", "falloff"})
# These go last too, but on the last note of a tie they also say when to hold or to cut off.
_ON_THE_LAST_VALUE = frozenset({"fermata", "staccato", "staccatissimo", "spiccato", "detached-legato"})
_TABLATURE = frozenset({"string", "fret"})
_PLACING = frozenset({"default-x", "default-y", "relative-x", "relative-y", "id", "dynamics", "end-dynamics"})


def marks_on(note: Element) -> Iterator[Element]:
    for child in note.iterchildren(etree.Element):
        if child.tag == "notations":
            for notation in child.iterchildren(etree.Element):
                if notation.tag == "articulations":
                    yield from notation.iterchildren(etree.Element)
                elif notation.tag not in SPELLING or notation.get("type") == "let-ring":
                    yield notation
        elif child.tag not in ON_EVERY_NOTE and child.tag not in SPELLING:
            yield child


def string_and_fret(note: Element) -> dict[str, str]:
    """Tablature needs both on every note of a tie. A string alone is a mark like any other."""
    found = {each.tag: text_in(each) for each in note.iterfind("notations/technical/*") if each.tag in _TABLATURE}
    return found if found.keys() == _TABLATURE else {}


def may_be_repeated(mark: Element) -> bool:
    """An accidental, or a string and fret, says nothing new on a later note of a tie."""
    if mark.tag == "technical":
        return {each.tag for each in mark.iterchildren(etree.Element)} == _TABLATURE
    return mark.tag == "accidental"


def disputed_accidentals(children: Sequence[Timed]) -> set[Element]:
    """The notes of a bar that show one where another note shows another. If it went, a later note could be misread."""
    signs: dict[tuple[str, ...], dict[str, list[Element]]] = {}
    for child in children:
        if "accidental" in child.fields:
            line = tuple(text_in(child.element.find(path)) for path in ("pitch/step", "pitch/octave", "staff"))
            signs.setdefault(line, {}).setdefault(text_in(child.fields["accidental"]), []).append(child.element)
    return {note for shown in signs.values() if len(shown) > 1 for notes in shown.values() for note in notes}


def goes_last(mark: Element, note: Element) -> bool:
    if mark.tag == "slur" and mark.get("type") == "stop":
        # If the next slur starts here under the same number, this one must end before it.
        return mark.get("number", "1") not in _slurs(note, "start")
    return mark.tag in _ON_THE_LAST_VALUE or _is_about_the_end(mark)


def _is_about_the_end(mark: Element) -> bool:
    if mark.tag in ("glissando", "slide"):
        return mark.get("type") == "start"
    if mark.tag in ("lyric", "ornaments"):  # only the end of an extender, or of a trill's line
        return len(mark) == 1 and mark[0].tag in ("extend", "wavy-line") and mark[0].get("type") == "stop"
    return mark.tag in _AT_THE_END or mark.tag == "tied"


def _slurs(note: Element, kind: str) -> set[str]:
    return {slur.get("number", "1") for slur in note.iter("slur") if slur.get("type") == kind}


def has_tie(head: Timed, kind: str) -> bool:
    return "tie" in head.fields and any(tie.get("type") == kind for tie in head.element.iterchildren("tie"))


def head_name(head: Timed) -> tuple[str, ...]:
    """What two heads must share to be one sound on the page."""
    fields = head.fields
    place = next((fields[tag] for tag in ("pitch", "unpitched", "rest") if tag in fields), ())
    words = [text_in(child) for child in place if isinstance(child.tag, str) and not _is_no_alteration(child)]
    instruments = [each.get("id", "") for each in head.element.iterchildren("instrument")]
    return (*words, *instruments, text_in(fields.get("staff")))


def _is_no_alteration(child: Element) -> bool:
    return child.tag == "alter" and text_in(child) in ("0", "0.0")


def can_join(earlier: Sequence[Timed], later: Sequence[Timed], chain_start: Sequence[Timed]) -> bool:
    """Would one chord or rest in place of the two lose or move nothing?"""
    if len(earlier) != len(later):
        return False
    rows = zip(*(sorted(chord, key=head_name) for chord in (earlier, later, chain_start)), strict=True)
    return all(
        _is_one_sound(first, second) and _leaves_freely(first, start) and _arrives_freely(second, start)
        for first, second, start in rows
    )


def _is_one_sound(first: Timed, second: Timed) -> bool:
    if head_name(first) != head_name(second) or _looks(first) != _looks(second):
        return False
    if "rest" in first.fields or "rest" in second.fields:
        return "rest" in first.fields and "rest" in second.fields
    is_optional = any(
        tie.get("time-only") or tie.get("line-type", "solid") != "solid" for tie in first.element.iter("tie", "tied")
    )
    return has_tie(first, "start") and has_tie(second, "stop") and not is_optional


def _looks(head: Timed) -> object:
    size = head.fields["type"].get("size") if "type" in head.fields else None
    shape = head.fields.get("notehead")
    return _unplaced(head.element), size, text_in(shape), _unplaced(shape)


def _unplaced(element: Element | None) -> object:
    if element is None:
        return {}
    return {name: value for name, value in element.items() if name not in _PLACING}


def _leaves_freely(head: Timed, chain_start: Timed) -> bool:
    """On the first note, an accent or the end of a slur would mean the same if the note were longer."""
    if "rest" in head.fields or head is not chain_start:
        return all(map(may_be_repeated, marks_on(head.element)))
    return not any(mark.tag == "fermata" or _is_about_the_end(mark) for mark in marks_on(head.element))


def _arrives_freely(head: Timed, chain_start: Timed) -> bool:
    """It may only have marks of the end of the sound, and an accidental or fret that the first note shows too."""
    for mark in marks_on(head.element):
        if mark.tag == "slur" and mark.get("type") == "stop":
            is_free = mark.get("number", "1") not in _slurs(chain_start.element, "start")
        elif mark.tag == "accidental":
            is_free = text_in(mark) == text_in(chain_start.fields.get("accidental"))
        elif may_be_repeated(mark):
            is_free = string_and_fret(head.element) == string_and_fret(chain_start.element)
        elif mark.tag == "lyric" and "lyric" in chain_start.fields:
            is_free = False  # an extender needs a later note to end on
        else:
            is_free = _is_about_the_end(mark)
        if not is_free:
            return False
    return True
