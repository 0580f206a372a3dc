"""The page, the title and the credits."""

from textwrap import wrap

from ...score import Score
from ..common import MARGIN, paper, staff_height
from ..xml_text import escaped
from .elements import element

INCH = 25.4  # millimetres
LONG_LINE = 45  # letters of a credit. The lyricist and the composer have half of the page each.
TITLES_HEIGHT, LINE_HEIGHT = 9, 3  # in staff spaces


def heading(score: Score) -> str:
    (width, height), credits = paper(score.layout), score.credits
    inches = {"pageWidth": width, "pageHeight": height, "pagePrintableWidth": width - 2 * MARGIN}
    for name in ("EvenLeft", "OddLeft", "EvenTop", "EvenBottom", "OddTop", "OddBottom"):
        inches[f"page{name}Margin"] = MARGIN
    style = "".join(element(name, f"{length / INCH:.4f}") for name, length in inches.items())
    style += element("createMultiMeasureRests", int(score.layout.multi_bar_rests))
    style += element("lyricsMinDistance", 0.8)
    style += element("Spatium", f"{staff_height(score.layout) / 4:.4f}")
    facts = {"workTitle": score.title, **credits._asdict()}
    tags = (f'<metaTag name="{name}">{escaped(text)}</metaTag>\n' for name, text in facts.items() if text)
    return f"<Style>{style}</Style>\n<showInvisible>0</showInvisible>\n{''.join(tags)}"


def first_frame(score: Score) -> str:
    """The names stand at its foot, so it grows with them."""
    credits = score.credits
    left, right = _lines(credits.lyricist), _lines(credits.composer) + _lines(credits.arranger)
    texts = {
        "Title": score.title,
        "Subtitle": credits.subtitle,
        "Composer": "\n".join(right),
        "Lyricist": "\n".join(left),
    }
    xml = ""
    for style, text in texts.items():
        if text:
            xml += element("Text", element("style", style) + element("text", escaped(text)))
    if not xml:
        return ""
    height = TITLES_HEIGHT + LINE_HEIGHT * max(1, len(left), len(right))
    return f"<VBox>{element('height', height)}{xml}</VBox>\n"


def _lines(credit: str) -> list[str]:
    """MuseScore would let a long one run over the others, and off the page."""
    return [line for paragraph in credit.splitlines() for line in wrap(paragraph, LONG_LINE)]
