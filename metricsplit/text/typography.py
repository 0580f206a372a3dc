"""Typographic characters, such as a word processor puts in, as the ASCII that they stand for."""

import re
import unicodedata
from fractions import Fraction

from ..errors import Source

_TEXT_NAMES = "title|subtitle|composer|lyricist|arranger|copyright|group|part|short|staff|voice|verse|lyrics"
# The patterns are compiled on first use, since most files are ASCII and never need them.
_TEXT = (
    rf"(?i)(?<![a-z_])(?P<name>(?:{_TEXT_NAMES})\s*:)(?P<rest>.*)"
    r'|(?P<quoted>"(?:[^"\\]|\\.)*"?)'
    "|[\u201c\u201d\u201e](?P<curly>[^\u201c\u201d\u201e]*)[\u201c\u201d]"
)
_PLAIN = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
    **dict.fromkeys("\u2044\u2215", "/"),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", ""),
    "\u00d7": "*",
    "\u266f": "#",
    "\u266d": "b",
    "\u2019": "'",
}
_MIXED_NUMBER = "(?<![0-9./])([0-9]{0,9})([\u00bc-\u00be\u2150-\u215e])(?![0-9./])"
_NOT_ASCII = "[^\0-\x7f]"


def plain(source: Source) -> Source:
    """The source with typographic characters as ASCII, except in text, and with a final line end."""
    text = source.text if source.text.isascii() else "\n".join(map(_plain_line, source.text.split("\n")))
    return Source(source.name, text.replace("\f", " ").replace("\v", " ") + "\n" * (not text.endswith("\n")))


def _plain_line(line: str) -> str:
    """Text is the rest of a line such as `title:`, and whatever stands in quotes, straight or curly."""
    pieces, done = [], 0
    for text in re.finditer(_TEXT, line):
        pieces += [_plain_music(line[done : text.start()]), _plain_text(text)]
        done = text.end()
    return "".join(pieces) + _plain_music(line[done:])


def _plain_text(text: re.Match[str]) -> str:
    if text["name"]:
        return _plain_music(text["name"]) + text["rest"]
    return text["quoted"] or '"' + text["curly"].replace("\\", "\\\\").replace('"', '\\"') + '"'


def _plain_music(music: str) -> str:
    return re.sub(_NOT_ASCII, lambda found: _plain_character(found[0]), re.sub(_MIXED_NUMBER, _fraction, music))


def _plain_character(character: str) -> str:
    if unicodedata.east_asian_width(character) == "F":
        return unicodedata.normalize("NFKC", character)
    return " " if character.isspace() else _PLAIN.get(character, character)


def _fraction(match: re.Match[str]) -> str:
    return str(int(match[1] or 0) + Fraction(unicodedata.normalize("NFKC", match[2]).replace("\u2044", "/")))
