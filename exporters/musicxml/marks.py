"""What stands by a note: articulations, ornaments, playing signs, heads, dynamics and syllables."""

from collections.abc import Sequence

from ...adapt.falls import FALL
from ...music.drums import Drum
from ...music.marks import Mark
from ...music.payload import Payload, Syllable
from ...music.pitch import Pitch
from ...notation.musicxml_names import ARTICULATIONS, HEADS, ORNAMENTS, SYLLABIC, TECHNIQUES
from ..common import tremolo_strokes
from ..xml_text import escaped
from .elements import wrapped

FOR_EVERY_HEAD = ("head", "parentheses", "size", "arpeggio")
PLACEMENTS = {"pause": ' placement="above"'}  # or MuseScore 4 puts a breath below


def marks_of_head(payload: Payload, head: int) -> list[Mark]:
    """What concerns a whole chord is written on its first note, unless every head must show it."""
    return [
        mark
        for mark in payload.marks
        if mark.head == head or (mark.head is None and (head == 0 or mark.family in FOR_EVERY_HEAD))
    ]


def notations(marks: Sequence[Mark], flags: int = 0) -> str:
    """The marks that go inside <notations> and concern no other note."""
    if not marks:
        return ""
    articulations = ornaments = techniques = others = ""
    for mark in marks:
        if mark.kind in ARTICULATIONS:
            articulations += f"<{ARTICULATIONS[mark.kind]}{PLACEMENTS.get(mark.family, '')}/>"
        elif mark == FALL:
            articulations += "<falloff/>"
        elif mark.kind in ORNAMENTS:
            ornaments += f"<{ORNAMENTS[mark.kind]}/> "  # with no space after a mordent, MuseScore 3 stops reading
        elif mark.kind == "roll":
            ornaments += f'<tremolo type="single">{tremolo_strokes(mark, flags)}</tremolo>'
        elif mark.kind in TECHNIQUES:
            techniques += f"<{TECHNIQUES[mark.kind]}/>"
        elif mark.kind == "finger":
            techniques += f"<fingering>{escaped(mark.text)}</fingering>"
        elif mark.kind == "fermata":
            others += "<fermata/>"
        elif mark.kind == "arpeggio":
            others += "<arpeggiate/>"
    grouped = wrapped("articulations", articulations) + wrapped("ornaments", ornaments)
    return grouped + wrapped("technical", techniques) + others


def notehead(marks: Sequence[Mark], head: Pitch | Drum | None) -> str:
    """A mark overrules the head that a drum usually has."""
    shape = next((mark.kind for mark in marks if mark.family == "head"), "")
    if not shape and isinstance(head, Drum):
        shape = head.head
    if any(mark.kind == "ghost" for mark in marks):
        return f'<notehead parentheses="yes">{HEADS.get(shape, "normal")}</notehead>'
    return wrapped("notehead", HEADS.get(shape, ""))


def lyric(syllable: Syllable, verse: int, in_word: bool, above: bool) -> str:
    """Only the end of a word gets a line when it is held: `jah _`, but not `Hal- _`."""
    xml = f"<syllabic>{SYLLABIC[in_word, syllable.hyphen]}</syllabic><text>{escaped(syllable.text)}</text>"
    if syllable.melisma and not syllable.hyphen:
        xml += "<extend/>"
    if syllable.ends_line:
        xml += "<end-line/>"
    if above:
        return f'<lyric number="{verse + 1}" placement="above">{xml}</lyric>'
    return f'<lyric number="{verse + 1}">{xml}</lyric>'
