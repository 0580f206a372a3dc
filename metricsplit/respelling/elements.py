"""Adding and removing elements, in the schema's order and with the indentation that the file has."""

from lxml import etree

from ..read.musicxml.document import Element

_ORDERS = {
    "note": "grace cue chord pitch unpitched rest duration tie instrument footnote level voice type dot accidental "
    "time-modification stem notehead notehead-text staff beam notations lyric play listen",
    "harmony": "root numeral function kind inversion bass degree frame offset footnote level staff",
    "attributes": "footnote level divisions key time staves part-symbol instruments clef staff-details transpose "
    "for-part directive measure-style",
}
_RANKS = {parent: {tag: rank for rank, tag in enumerate(order.split())} for parent, order in _ORDERS.items()}


def element(tag: str, text: object = None, /, **attributes: str) -> Element:
    made = etree.Element(tag, attributes)
    if text is not None:
        made.text = str(text)
    return made


def set_text(target: Element, text: object) -> None:
    target.text = str(text)
    for comment in target:
        comment.tail = None


def insert(parent: Element, child: Element) -> Element:
    """After the last child that may not follow it."""
    ranks = _RANKS.get(parent.tag, {})
    rank = ranks.get(child.tag, len(ranks))
    for other in parent.iterchildren(etree.Element, reversed=True):
        if not ranks or ranks.get(other.tag, rank + 1) <= rank:
            put_after(other, child)
            return child
    if len(parent):
        put_before(parent[0], child)
    else:
        child.tail = None
        parent.append(child)
    return child


def child_of(parent: Element, tag: str) -> Element:
    """The first with this tag, which is added if there is none."""
    found = parent.find(tag)
    return insert(parent, element(tag)) if found is None else found


def keep_exactly(parent: Element, tag: str, count: int) -> list[Element]:
    """So many children with this tag. Those that are there are used first, since they may have a colour or an id."""
    found = parent.findall(tag)
    for spare in found[count:]:
        discard(spare)
    return found[:count] + [insert(parent, element(tag)) for _ in range(count - len(found))]


def child_shown(parent: Element, tag: str, print_object: str = "yes") -> Element:
    """As `child_of`, but one that is printed, or one that is not: a new tie must not go into hidden <notations>."""
    for child in parent.iterchildren(tag):
        if child.get("print-object", "yes") == print_object:
            return child
    made = insert(parent, element(tag))
    if print_object != "yes":
        made.set("print-object", print_object)
    return made


def put_after(anchor: Element, child: Element) -> None:
    if anchor.getnext() is not child:
        remove(child)
        child.tail, anchor.tail = anchor.tail, _space_before(anchor)
        anchor.addnext(child)


def put_before(anchor: Element, child: Element) -> None:
    if anchor.getprevious() is not child:
        remove(child)
        child.tail = _space_before(anchor)
        anchor.addprevious(child)


def remove(child: Element) -> None:
    parent, previous = child.getparent(), child.getprevious()
    if parent is None:
        return
    if previous is None:
        parent.text = child.tail
    else:
        previous.tail = child.tail
    parent.remove(child)


def remove_with_empty_parents(child: Element) -> None:
    """<notations> and <articulations> go with their last child."""
    parent = child.getparent()
    remove(child)
    if parent is not None and parent.tag in ("notations", "articulations") and not len(parent):
        remove_with_empty_parents(parent)


def discard(child: Element) -> None:
    """For good. The comments in it stay in its place."""
    for comment in list(child.iter(etree.Comment, etree.PI)):
        put_before(child, comment)
    remove_with_empty_parents(child)


def _space_before(child: Element) -> str | None:
    previous, parent = child.getprevious(), child.getparent()
    assert parent is not None
    space = parent.text if previous is None else previous.tail
    return space if space and space.isspace() else None
