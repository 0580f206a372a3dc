"""The syllables of one voice, for `\\lyricsto`."""

from collections.abc import Sequence

from ...music.payload import Syllable
from ...score import Symbol
from .words import quoted

LONGEST_LINE = 16  # words


def lyrics(notes: Sequence[Symbol], verse: int) -> list[str]:
    """One word for each note, tied or not; a line of the text to a line of the source."""
    syllables = [_in_verse(note, verse) for note in notes]
    last = max((index for index, syllable in enumerate(syllables) if syllable), default=-1)
    lines: list[list[str]] = []
    before: Syllable | None = None
    is_held = False  # the syllable before lasts over this note
    for index, (note, syllable) in enumerate(zip(notes, syllables, strict=True)):
        is_held = before is not None and is_held and (before.melisma or before.hyphen or note.continued)
        if index > last and not is_held:
            break
        if syllable and index == last:
            syllable = syllable._replace(hyphen=False)  # LilyPond warns of a hyphen that leads nowhere
        if not lines or (syllable and before and before.ends_line) or len(lines[-1]) >= LONGEST_LINE:
            lines.append([])
        if syllable:
            lines[-1].append(_syllable(syllable))
            before, is_held = syllable, True
        elif is_held:
            lines[-1].append("_")
        else:
            lines[-1].append("\\skip 1")
    return [" ".join(line) for line in lines]


def _in_verse(note: Symbol, verse: int) -> Syllable | None:
    if verse < len(note.payload.lyrics):
        return note.payload.lyrics[verse]
    return None


def _syllable(syllable: Syllable) -> str:
    text = quoted(syllable.text)
    if "~" in syllable.text:  # even in quotes, it would become an undertie
        text = f"\\markup \\concat {{ {text} }}"
    if syllable.hyphen:
        return f"{text} --"
    if syllable.melisma:
        return f"{text} __"
    return text
