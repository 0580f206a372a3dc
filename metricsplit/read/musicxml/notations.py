"""The marks in a note's <notations>, and its syllables."""

from collections.abc import Iterable, Iterator

from ...music.marks import Mark
from ...music.payload import Syllable
from ...notation.musicxml_names import ARTICULATIONS, ORNAMENTS, TECHNIQUES
from ...text import limits
from ..transcript.model import Lost
from .document import Element
from .words import is_printed, one_line

_PLAIN = {name: (Mark(kind),) for kind, name in (ARTICULATIONS | ORNAMENTS | TECHNIQUES).items()} | {
    "fermata": (Mark("fermata"),),
    "arpeggiate": (Mark("arpeggio"),),
    "detached-legato": (Mark("tenuto"), Mark("staccato")),
    "spiccato": (Mark("staccatissimo"),),
    "open": (Mark("open"),),
}
_GROUPS = ("articulations", "ornaments", "technical")
_READ_ELSEWHERE = ("tied", "tuplet", "dynamics", "footnote", "level")
_LOST = {
    "wavy-line": "trill lines",
    "accidental-mark": "accidentals on ornaments",
    "non-arpeggiate": "brackets on chords",
    "soft-accent": "soft accents",
    "bend": "bends",
    "string": "string numbers",
    "fret": "fret numbers",
}
UNDERTIE = "\u203f"


def marks_in(holder: Element, lost: Lost) -> Iterator[Mark]:
    """`holder` is a <notations>, or one of the groups in it."""
    for element in holder:
        tag = element.tag
        if tag == "slur":
            if (end := element.get("type")) in ("start", "stop"):
                yield Mark("slur" if end == "start" else "slur_stop", element.get("number", "1"))
        elif tag in _PLAIN:
            yield from _PLAIN[tag]
        elif tag in _GROUPS:
            yield from marks_in(element, lost)
        elif tag not in _READ_ELSEWHERE:
            yield from _with_details(element, lost)


def _with_details(element: Element, lost: Lost) -> Iterator[Mark]:
    tag, kind, text = element.tag, element.get("type"), one_line(element)
    if tag in ("glissando", "slide"):
        if kind == "start":
            yield Mark("gliss")
    elif tag == "fingering":
        if text:
            yield Mark("finger", text)
    elif tag == "tremolo" and kind in ("start", "stop"):
        lost.add("tremolos between two notes (each is written once)")
    elif tag == "tremolo":
        yield Mark("roll", text if text in ("1", "2", "4", "5", "6", "7", "8") else "")
    else:
        lost.add(name_of(tag, _LOST))


def name_of(tag: str, names: dict[str, str]) -> str:
    """What to call an element that is not carried over."""
    return names.get(tag) or f"<{tag[:40]}>"


class Verses:
    """The verses of one part, in the order of their numbers. A verse may also have a name, such as "chorus"."""

    def __init__(self, part: Element) -> None:
        names = dict.fromkeys(map(_verse_name, part.iter("lyric")))
        limits.VERSES.check(len(names))
        numbered = {name: int(name) - 1 for name in names if name in map(str, range(1, limits.VERSES.most + 1))}
        others = sorted((name for name in names if name not in numbered), key=lambda name: name[-1:])
        self._index = numbered | {name: at for at, name in enumerate(others, max(numbered.values(), default=-1) + 1)}

    def syllables(self, lyrics: Iterable[Element], lost: Lost) -> tuple[Syllable | None, ...]:
        found: dict[int, Syllable] = {}
        for lyric in lyrics:
            if syllable := _syllable(lyric, lost):
                verse = self._index[_verse_name(lyric)]
                while verse in found:
                    verse += 1
                    limits.VERSES.check(verse)
                found[verse] = syllable
        return tuple([found.get(verse) for verse in range(max(found, default=-1) + 1)])


def _verse_name(lyric: Element) -> str:
    return lyric.get("number") or lyric.get("name") or "1"


def _syllable(lyric: Element, lost: Lost) -> Syllable | None:
    """Several texts on one note are joined by an undertie where the file has an elision."""
    text, hyphen, melisma, ends_line = "", False, False, False
    for child in lyric:
        tag = child.tag
        if tag == "text":
            text += child.text or ""
        elif tag == "syllabic":
            hyphen = (child.text or "").strip() in ("begin", "middle")
        elif tag == "elision":
            text += UNDERTIE
        elif tag == "extend":
            melisma = child.get("type", "start") == "start"
        elif tag in ("end-line", "end-paragraph"):
            ends_line = True
        elif tag in ("humming", "laughing"):
            lost.add("humming and laughing")
    text = text.strip().replace("\n", " ").replace("\t", " ")
    if not text.strip(UNDERTIE) or not is_printed(lyric):
        return None
    return Syllable(text, hyphen, melisma, ends_line)
