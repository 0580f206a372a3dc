"""Text as people save it: any common encoding and line end."""

import codecs

from ..errors import MetricsplitError, Source, warn

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str, encoding: str = "") -> Source:
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), "")
    try:
        codec = marked or encoding or _unmarked_utf16(data)
        text = data.decode(codec) if codec else _utf8_or_legacy(data, name)
    except (UnicodeError, LookupError) as error:
        raise MetricsplitError(f"cannot be decoded: {error}", remedy="Save it as UTF-8.", file=name) from None
    if "\0" in text.rstrip("\0"):
        raise MetricsplitError("this is not a text file", remedy="Check its suffix and its encoding.", file=name)
    return as_source(text, name)


def as_source(text: str, name: str) -> Source:
    return Source(name, text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n"))


def _unmarked_utf16(data: bytes) -> str:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    mostly_zero = 3 * max(even, odd) > len(data[:2000]) and 10 * min(even, odd) < max(even, odd)
    if not mostly_zero:
        return ""
    return "utf-16-be" if even > odd else "utf-16-le"


def _utf8_or_legacy(data: bytes, name: str) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if b"\0" not in data:
            warn("not UTF-8, so read as Windows-1252", remedy="If letters look wrong, give --encoding.", file=name)
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")
