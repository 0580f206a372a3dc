"""Typographic characters, such as a word processor puts in, as the ASCII that they stand for."""

import re
import unicodedata
from fractions import Fraction

from ..errors import Source

_TEXT_DIRECTIVE = re.compile(r"(?<![a-z_])(title|part|voice|lyrics)\s*:", re.IGNORECASE)
_PLAIN = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
    **dict.fromkeys("\u2044\u2215", "/"),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", ""),
    "\u00d7": "*",
    "\u266f": "#",
    "\u266d": "b",
    "\u2019": "'",
}
_MIXED_NUMBER = re.compile("(?<![0-9./])([0-9]{0,9})([\u00bc-\u00be\u2150-\u215e])(?![0-9./])")
_NOT_ASCII = re.compile("[^\0-\x7f]")


def plain(source: Source) -> Source:
    """The source with typographic characters as ASCII, except in text, and with a final line end."""
    text = source.text if source.text.isascii() else "\n".join(map(_plain_line, source.text.split("\n")))
    return Source(source.name, text.replace("\f", " ").replace("\v", " ") + "\n" * (not text.endswith("\n")))


def _plain_line(line: str) -> str:
    match = _TEXT_DIRECTIVE.search(line)
    end = match.end() if match else len(line)
    music = _MIXED_NUMBER.sub(_fraction, line[:end])
    return _NOT_ASCII.sub(lambda found: _plain_character(found[0]), music) + line[end:]


def _plain_character(character: str) -> str:
    if unicodedata.east_asian_width(character) == "F":
        return unicodedata.normalize("NFKC", character)
    return " " if character.isspace() else _PLAIN.get(character, character)


def _fraction(match: re.Match[str]) -> str:
    return str(int(match[1] or 0) + Fraction(unicodedata.normalize("NFKC", match[2]).replace("\u2044", "/")))
