"""The syllables of one voice, for `\\lyricsto`."""

from ...music.payload import Syllable
from ...score import Staff, symbols
from .words import quoted


def lyrics(staff: Staff, voice: int) -> list[str]:
    """One word for each note that is struck; a line of the text to a line of the source."""
    notes = [each for bar in staff.bars for each in symbols(bar.voices[voice]) if not each.rest and not each.continued]
    last = max((index for index, note in enumerate(notes) if note.payload.syllable), default=-1)
    lines: list[list[str]] = []
    before: Syllable | None = None
    for index, note in enumerate(notes):
        syllable = note.payload.syllable
        in_melisma = before is not None and before.melisma
        if index > last and not in_melisma:
            break
        if syllable and index == last:
            syllable = syllable._replace(hyphen=False)  # LilyPond warns of a hyphen that leads nowhere
        if not lines or (syllable and before and before.ends_line):
            lines.append([])
        if syllable:
            lines[-1].append(_syllable(syllable))
            before = syllable
        elif in_melisma:
            lines[-1].append("_")
        else:
            lines[-1].append("\\skip 1")
    return [" ".join(line) for line in lines]


def _syllable(syllable: Syllable) -> str:
    text = quoted(syllable.text)
    if "~" in syllable.text:  # even in quotes, it would become an undertie
        text = f"\\markup \\concat {{ {text} }}"
    if syllable.hyphen:
        return f"{text} --"
    if syllable.melisma:
        return f"{text} __"
    return text
