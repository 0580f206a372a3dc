"""Triangular note heads, which Verovio's fonts lack. It is told to draw squares, and those get another outline."""

import re

from lxml import etree

from .mei import MEI

BLACK_SQUARE, WHITE_SQUARE = "E0B9", "E0B8"  # in SMuFL
WHITE_VALUES = ("breve", "1", "2")
# In the font's units, of which a staff space has 250.
OUTLINES = {
    BLACK_SQUARE: "M0 -125h313l-156 250z",
    WHITE_SQUARE: "M0 -125h313l-156 250zM72 -85l85 135l84 -135z",
}


def as_squares(mei: etree._Element) -> None:
    for note in mei.iterfind(f".//{MEI}note[@head.shape='isotriangle']"):
        glyph = BLACK_SQUARE
        if next(note.iterancestors(f"{MEI}chord"), note).get("dur") in WHITE_VALUES:
            glyph = WHITE_SQUARE
        note.set("head.shape", f"U+{glyph}")


def with_triangles(svg: str) -> str:
    for glyph, outline in OUTLINES.items():
        svg = re.sub(rf'( id="{glyph}[^>]*>\s*<path[^>]* d=")[^"]*', rf"\g<1>{outline}", svg)
    return svg
