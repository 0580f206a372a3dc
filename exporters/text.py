"""Text notation: one line for each voice."""

from ..exporting import Exporter
from ..notation.shorthand import to_text
from ..score import Score


def write(score: Score) -> str:
    lines = []
    for number, staff in enumerate(score.staves, 1):
        count = len(staff.bars[0].voices)
        for voice in range(count):
            names = []
            if len(score.staves) > 1:
                names.append(" ".join(staff.name.split()) or f"part {number}")
            if count > 1:
                names.append(f"voice {voice + 1}")
            line = " | ".join(to_text(bar.voices[voice]) for bar in staff.bars)
            if names:
                line = f"{', '.join(names)}: {line}"
            lines.append(line + "\n")
    return "".join(lines)


EXPORTER = Exporter((".txt", ".text"), write)
