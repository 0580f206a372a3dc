"""SVG from Verovio, which needs no system program but mistimes some scores unless they are simplified."""

import re
from functools import cache
from typing import Any

from lxml import etree

from ...adapt.flat_tuplets import flatten, is_nested
from ...adapt.shared_measures import measures_of, unnested
from ...adapt.simplified import beam_crosses_bracket, simplified
from ...errors import MetricsplitError
from ...score import BARE_STEM, Bracket, Layout, Score, Symbol, symbols
from ..musicxml import document
from .keys import put_key_changes, take_key_changes
from .mei import notes_after_clefs, put_clefs_before, retime, style_heading
from .mending import mend
from .polymeter import meters_differ, rearrange
from .triangles import as_squares, with_triangles

SCALE = 45  # pixels for a hundred of Verovio's units
PAGE_WIDTH = 945  # pixels
# Verovio leaves room for Times. These are as narrow; in a browser's own serif, lyrics may collide.
TIMES = "Times, 'Times New Roman', 'Liberation Serif', Tinos, 'Nimbus Roman', 'TeX Gyre Termes', serif"
OPTIONS: dict[str, object] = {
    "adjustPageHeight": True,
    "breaks": "auto",
    "condense": "none",
    "lyricWordSpace": 2.0,
    "multiRestStyle": "block",
    "pageHeight": 60000,
    "scale": SCALE,
    "spacingLinear": 0.32,
    "xmlIdChecksum": True,
}


def fault(score: Score) -> str:
    """What in this score Verovio would draw wrongly, if anything."""
    if meters_differ(score):
        return "polymeter"
    if score.layout._replace(nested_tuplets=True, musicxml_polymeter="cut", multi_bar_rests=False) != Layout():
        return "the layout settings"
    for line in (line for staff in score.staves for bar in staff.bars for line in bar.voices):
        brackets = [item for item in line if isinstance(item, Bracket)]
        if is_nested(brackets):
            return "nested tuplets"
        if beam_crosses_bracket(line):
            return "beams across the edge of a tuplet"
        if any(map(_is_incomplete, brackets)):
            return "incomplete tuplets"
        if any(map(_has_unusual_beams, symbols(line))):
            return "feathered beams, stemlets and outer beamlets"
    return ""


def _is_incomplete(bracket: Bracket) -> bool:
    """`3:2{ 8 8 }` lacks a unit, and `3:2{ 4. }` has no second note to draw a bracket to."""
    return len(bracket.items) == 1 or bracket.length != bracket.normal * bracket.unit


def _has_unusual_beams(symbol: Symbol) -> bool:
    stem = symbol.stem
    outer_beamlets = (stem.left_beamlets and not stem.left_beams) or (stem.right_beamlets and not stem.right_beams)
    stemlet = symbol.rest and stem != BARE_STEM
    return bool(symbol.feather or outer_beamlets or stemlet)


@cache
def _toolkit() -> Any:
    import verovio

    verovio.enableLog(verovio.LOG_OFF)
    return verovio.toolkit()


def draw(score: Score, width: int = PAGE_WIDTH) -> str:
    toolkit = loaded(score, width)
    pages = [_page(toolkit, page) for page in range(1, toolkit.getPageCount() + 1)]
    if len(pages) == 1:
        return pages[0]
    return _stacked(pages)


def _page(toolkit: Any, number: int) -> str:
    return str(with_triangles(toolkit.renderToSVG(number))).replace(
        'font-family="Times, serif"', f'font-family="{TIMES}"', 1
    )


def loaded(score: Score, width: int = PAGE_WIDTH) -> Any:
    """Verovio with the score in it, in the form that it times correctly."""
    toolkit = _toolkit()
    options = OPTIONS | _page_options(score) | {"pageWidth": width * 100 // SCALE}
    musicxml = _musicxml(score)
    keys, clefs = take_key_changes(musicxml), notes_after_clefs(musicxml)
    has_triangles = musicxml.find(".//notehead[.='triangle']") is not None
    units = [max(term.unit for term in staff.bars[0].meter.terms) for staff in score.staves]
    if not (keys or clefs or has_triangles or len(set(units)) > 1 or _has_heading(score)):
        return _load(toolkit, musicxml, options)
    mei = _parsed(_load(toolkit, musicxml, options | {"breaks": "none"}).getMEI())
    put_clefs_before(mei, clefs)
    put_key_changes(mei, keys)
    as_squares(mei)
    retime(mei, units)
    style_heading(mei, has_title=bool(score.title))
    return _load(toolkit, mei, options)


def _musicxml(score: Score) -> etree._Element:
    plainer = simplified(score)
    musicxml = _parsed(document(plainer, unnested(measures_of(plainer), flatten)))
    if meters_differ(score):
        rearrange(musicxml)
    mend(musicxml)
    return musicxml


def _parsed(xml: str) -> etree._Element:
    return etree.fromstring(xml.encode(), etree.XMLParser(resolve_entities=False))


def _load(toolkit: Any, xml: etree._Element, options: dict[str, object]) -> Any:
    toolkit.setOptions(options)
    if not toolkit.loadData(etree.tostring(xml, encoding="unicode")):
        raise MetricsplitError("Verovio could not draw this score", remedy="Write it as png or pdf.")
    return toolkit


def _has_heading(score: Score) -> bool:
    return bool(score.title) or any(score.credits)


def _page_options(score: Score) -> dict[str, object]:
    """Text that is centred needs the whole width of the page."""
    if _has_heading(score):
        return {"header": "encoded", "footer": "encoded", "adjustPageWidth": False}
    return {"header": "none", "footer": "none", "adjustPageWidth": True}


def _stacked(pages: list[str]) -> str:
    groups, width, height = [], 0, 0
    for page in pages:
        page = page[page.index("<svg") :]
        page_width, page_height = map(int, re.findall(r'(?:width|height)="(\d+)', page)[:2])
        groups.append(f'<g transform="translate(0 {height})">{page}</g>')
        width, height = max(width, page_width), height + page_height
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}px" height="{height}px">{"".join(groups)}</svg>\n'
