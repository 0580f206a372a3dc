"""Text notation: one line for each voice."""

from ..exporting import Exporter
from ..notation.shorthand import to_text
from ..score import Score


def write(score: Score) -> str:
    lines = []
    for number, staff in enumerate(score.staves, 1):
        count = len(staff.bars[0].voices)
        for voice in range(count):
            names = [" ".join(staff.name.split()) or f"part {number}"] * (len(score.staves) > 1)
            names += [f"voice {voice + 1}"] * (count > 1)
            label = f"{', '.join(names)}: " if names else ""
            lines.append(label + " | ".join(to_text(bar.voices[voice]) for bar in staff.bars) + "\n")
    return "".join(lines)


EXPORTER = Exporter((".txt", ".text"), write)
