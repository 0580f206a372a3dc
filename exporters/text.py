"""Text notation: one line for each voice."""

from ..exporting import Exporter
from ..notation.shorthand import to_text
from ..score import Line, Score, symbols, with_symbols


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
            line = " | ".join(to_text(_with_all_ties(bar.voices[voice])) for bar in staff.bars)
            if names:
                line = f"{', '.join(names)}: {line}"
            lines.append(line + "\n")
    return "".join(lines)


def _with_all_ties(line: Line) -> Line:
    """Notes that stay apart for a syllable or a mark are tied head by head. If all are, that is a tie too."""
    if not any(symbol.payload.tied for symbol in symbols(line)):
        return line
    shown = (
        symbol._replace(tie=True) if 0 < len(symbol.payload.tied) == len(symbol.payload.pitches) else symbol
        for symbol in symbols(line)
    )
    return with_symbols(line, shown)


EXPORTER = Exporter((".txt", ".text"), write)
