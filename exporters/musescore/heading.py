"""The page, the title and the credits."""

from ...score import Score
from ..common import MARGIN, paper, staff_height
from ..xml_text import escaped
from .elements import element

INCH = 25.4  # millimetres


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
    credits = score.credits
    texts = {
        "Title": score.title,
        "Subtitle": credits.subtitle,
        "Composer": "\n".join(filter(None, (credits.composer, credits.arranger))),
        "Lyricist": credits.lyricist,
    }
    xml = "".join(
        f"<Text><style>{style}</style><text>{escaped(text)}</text></Text>" for style, text in texts.items() if text
    )
    return f"<VBox><height>12</height>{xml}</VBox>\n" if xml else ""
