"""Putting changed measures back into the file. All else keeps its bytes, since it is never serialized."""

import codecs
import re
from collections.abc import Collection

from lxml import etree

from ..errors import MetricsplitError
from ..read.musicxml.document import Element

_OPENINGS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"<\0\0\0": "utf-32-le",
    b"\0\0\0<": "utf-32-be",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}
_NO_MARKUP = r"!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z)"
_EMPTY_ELEMENT_END = re.compile(r"(<!--.*?-->|<\?.*?\?>)|/>", re.DOTALL)
_AS_UTF8 = "Save it as UTF-8."


class Splicer:
    """Make it before a score by time is turned into one by parts."""

    def __init__(self, xml: bytes, root: Element) -> None:
        self._xml = xml
        self._tag = "part" if root.tag == "score-timewise" else "measure"
        self._measures = list(root.iter(self._tag))
        declared = root.getroottree().docinfo.encoding or "utf-8"
        self._codec = next((codec for opening, codec in _OPENINGS.items() if xml.startswith(opening)), declared)

    def spliced(self, changed: Collection[Element]) -> bytes:
        if not changed:
            return self._xml
        text = self._text()
        contents = self._contents(text)
        pieces, done = [], 0
        for measure, (start, end) in zip(self._measures, contents, strict=True):
            if measure in changed:
                pieces += [text[done:start], _content(measure, like=text[start:end])]
                done = end
        return "".join([*pieces, text[done:]]).encode(self._codec, errors="xmlcharrefreplace")

    def _text(self) -> str:
        try:
            text = self._xml.decode(self._codec)
            if text.encode(self._codec) == self._xml:
                return text
        except (UnicodeError, LookupError):
            pass
        raise MetricsplitError(f"its encoding, {self._codec[:30]}, cannot be written back exactly", remedy=_AS_UTF8)

    def _contents(self, text: str) -> list[tuple[int, int]]:
        """Where the inside of each measure starts and ends."""
        tags = rf"""<(?:{_NO_MARKUP}|(/?){self._tag}(?=[\s/>])(?:[^>"']++|"[^"]*+"|'[^']*+')*+>)"""
        contents: list[tuple[int, int]] = []
        for tag in re.finditer(tags, text, re.DOTALL):
            if tag[1] == "":
                contents.append((tag.end(), tag.end()))
            elif tag[1] == "/" and contents:
                contents[-1] = (contents[-1][0], tag.start())
        if len(contents) != len(self._measures):
            raise MetricsplitError("its measures cannot be found in its text", remedy="Remove its <!DOCTYPE>.")
        return contents


def _content(measure: Element, like: str) -> str:
    """With the line ends and the empty elements of the text that it replaces."""
    text = etree.tostring(measure, encoding="unicode", with_tail=False)
    text = text[text.index(">") + 1 : text.rindex("<")]
    if " />" in like:
        text = _EMPTY_ELEMENT_END.sub(lambda found: found[1] or " />", text)
    if "\r" in like:
        text = text.replace("\n", "\r\n" if "\r\n" in like else "\r")
    return text
