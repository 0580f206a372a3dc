"""The title, and what else stands on the first page."""

from collections.abc import Iterable

from ...piece import Credits
from ..transcript.model import Lost
from .document import Element
from .words import one_line

_ROLES = {"poet": "lyricist", "words": "lyricist", "music": "composer", "rights": "copyright"}
_OF_THE_LAYOUT = ("page number", "part name")


def title_and_credits(root: Element, lost: Lost) -> tuple[str, Credits]:
    """What the file prints in each role, or else what it says of itself. A movement's title is the work's subtitle."""
    stated, printed, loose = _stated(root), dict[str, str](), []
    for credit in root.iterfind("credit"):
        role, text = one_line(credit.find("credit-type")), _joined(credit.iterfind("credit-words"), " ")
        role = _ROLES.get(role, role)
        if text and role in ("title", *Credits._fields) and role not in printed:
            printed[role] = text
        elif text and role not in _OF_THE_LAYOUT and not text.isdecimal():
            loose.append(text)
    texts = stated | printed
    if "subtitle" not in printed and texts.get("subtitle") == texts.get("title"):
        texts["subtitle"] = ""
    kept = " ".join(texts.values()).lower()
    if any(text.lower() not in kept for text in loose[:100]):
        lost.add("other text on the pages")
    return texts.get("title", ""), Credits(*(texts.get(role, "") for role in Credits._fields))


def _stated(root: Element) -> dict[str, str]:
    titles = dict.fromkeys(filter(None, (one_line(root.find(path)) for path in ("work/work-title", "movement-title"))))
    texts = dict(zip(("title", "subtitle"), titles, strict=False))
    creators: dict[str, list[Element]] = {}
    for creator in root.iterfind("identification/creator"):
        role = creator.get("type", "composer").lower()
        creators.setdefault(_ROLES.get(role, role), []).append(creator)
    texts |= {role: _joined(own, ", ") for role, own in creators.items() if role in Credits._fields}
    return texts | {"copyright": _joined(root.iterfind("identification/rights"), " ")}


def _joined(elements: Iterable[Element], between: str) -> str:
    return between.join(filter(None, map(one_line, elements)))
