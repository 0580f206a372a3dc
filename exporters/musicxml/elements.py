"""Text and small elements in XML's syntax."""

import re

_NAMES = "breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th"
TYPES = dict(enumerate(_NAMES.split(), -1))  # by a symbol's log
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """Characters that XML cannot hold at all become the replacement character."""
    return _NOT_XML.sub("\ufffd", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def wrapped(tag: str, content: str) -> str:
    """An element that would be empty is left out."""
    if not content:
        return ""
    return f"<{tag}>{content}</{tag}>"
