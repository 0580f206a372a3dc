"""Letters as ABC spells them in ASCII: `\\'e`, `\\ss`, `&eacute;` and `\\u00e9`."""

import html
import re
import unicodedata

_ACCENTS = dict(
    zip("`'^~\"cuvH=.;", "\u0300\u0301\u0302\u0303\u0308\u0327\u0306\u030c\u030b\u0304\u0307\u0328", strict=True)
)
_LETTERS = {
    "ss": "ß",
    "AE": "Æ",
    "ae": "æ",
    "OE": "Œ",
    "oe": "œ",
    "AA": "Å",
    "aa": "å",
    "/O": "Ø",
    "/o": "ø",
    "DH": "Ð",
    "dh": "ð",
    "TH": "Þ",
    "th": "þ",
    "/L": "Ł",
    "/l": "ł",
}
_ESCAPE = re.compile(
    rf"\\(u[0-9a-fA-F]{{4}}|{'|'.join(_LETTERS)}|[{re.escape(''.join(_ACCENTS))}][A-Za-z]|[\\%&\"n-])|&#?\w{{1,10}};"
)


def readable(text: str) -> str:
    return " ".join(_ESCAPE.sub(_letter, text).split())


def _letter(escape: re.Match[str]) -> str:
    code = escape[1]
    if not code:
        return html.unescape(escape[0])
    if len(code) == 1:
        return code.replace("n", " ")
    if len(code) > 2:
        return html.unescape(f"&#x{code[1:]};")
    return _LETTERS.get(code) or unicodedata.normalize("NFC", code[1] + _ACCENTS[code[0]])
