"""Text and small elements in XML's syntax."""

import re

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """Characters that XML cannot hold at all become the replacement character."""
    return _NOT_XML.sub("\ufffd", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def quoted(text: str) -> str:
    """The value of an attribute, with its quotes."""
    return '"' + escaped(text).replace('"', "&quot;") + '"'


def wrapped(tag: str, content: str) -> str:
    """An element that would be empty is left out."""
    if not content:
        return ""
    return f"<{tag}>{content}</{tag}>"


def backup(duration: int) -> str:
    return f"<backup><duration>{duration}</duration></backup>\n"


def forward(duration: int) -> str:
    return f"<forward><duration>{duration}</duration></forward>\n"
