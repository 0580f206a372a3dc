"""Users' text inside XML, where it must stay text."""

import re

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """Characters that XML cannot hold at all become the replacement character."""
    return _NOT_XML.sub("\ufffd", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def quoted(text: str) -> str:
    """The value of an attribute, with its quotes."""
    return '"' + escaped(text).replace('"', "&quot;") + '"'
