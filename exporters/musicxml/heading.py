"""What comes before the parts: the title and the credits, once as facts and once as text on the first page."""

from typing import NamedTuple

from ...score import Layout, Score
from ..common import MARGIN, paper, staff_height
from ..xml_text import escaped
from .elements import wrapped

ENCODING = """<encoding><software>metricsplit</software>
<supports element="accidental" type="yes"/><supports element="beam" type="yes"/></encoding>"""
TENTHS_IN_STAFF = 40


class _Page(NamedTuple):
    """`staff` is in millimetres, and the others are in tenths of a staff space."""

    staff: float
    width: int
    height: int
    margin: int


def heading(score: Score) -> str:
    credits, page = score.credits, _page(score.layout)
    xml = wrapped("work", wrapped("work-title", escaped(score.title)))
    xml += "<identification>"
    for role, name in ("composer", credits.composer), ("lyricist", credits.lyricist), ("arranger", credits.arranger):
        if name:
            xml += f'<creator type="{role}">{escaped(name)}</creator>'
    xml += f"{wrapped('rights', escaped(credits.copyright))}{ENCODING}</identification>\n"
    return xml + _defaults(page) + _first_page(score, page)


def _page(layout: Layout) -> _Page:
    staff, (width, height) = staff_height(layout), paper(layout)
    return _Page(staff, *(round(length * TENTHS_IN_STAFF / staff) for length in (width, height, MARGIN)))


def _defaults(page: _Page) -> str:
    margins = "".join(wrapped(f"{side}-margin", str(page.margin)) for side in ("left", "right", "top", "bottom"))
    return (
        f"<defaults><scaling><millimeters>{page.staff:.3f}</millimeters><tenths>{TENTHS_IN_STAFF}</tenths></scaling>\n"
        f"<page-layout><page-height>{page.height}</page-height><page-width>{page.width}</page-width>\n"
        f'<page-margins type="both">{margins}</page-margins></page-layout></defaults>\n'
    )


def _first_page(score: Score, page: _Page) -> str:
    """Some editors tell the credits apart by their type, and others by their place."""
    credits, top = score.credits, page.height - page.margin
    across = {"left": page.margin, "center": page.width // 2, "right": page.width - page.margin}

    def credit(kind: str, text: str, justify: str, y: int, valign: str, size: int) -> str:
        if not text:
            return ""
        place = f'default-x="{across[justify]}" default-y="{y}" justify="{justify}" valign="{valign}"'
        words = f'<credit-words {place} font-size="{size}">{escaped(text)}</credit-words>'
        return f'<credit page="1"><credit-type>{kind}</credit-type>{words}</credit>\n'

    return (
        credit("title", score.title, "center", top, "top", size=22)
        + credit("subtitle", credits.subtitle, "center", top - 60, "top", size=14)
        + credit("composer", credits.composer, "right", top - 100, "bottom", size=11)
        + credit("lyricist", credits.lyricist, "left", top - 100, "bottom", size=11)
        + credit("arranger", credits.arranger, "right", top - 125, "bottom", size=11)
        + credit("rights", credits.copyright, "center", page.margin, "bottom", size=8)
    )
