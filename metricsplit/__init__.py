"""Exact, readable rhythm notation from any sequence of durations."""

from .api import alternatives, from_music21, iter_bars, load, merge_voices, notate, save, timeline, to_music21
from .errors import MetricsplitError, MetricsplitWarning
from .exporting import Exporter, export
from .notes import Note, Part, Rest
from .piece import Piece
from .quantize import plausible_ratios, quantize
from .respell import respell
from .respelling.results import Correction, Respelled
from .score import Bar, BarRest, Bracket, Score, Staff, StemEnd, Symbol
from .style import Style

__version__ = "0.2.0"

__all__ = [
    "Bar",
    "BarRest",
    "Bracket",
    "Correction",
    "Exporter",
    "MetricsplitError",
    "MetricsplitWarning",
    "Note",
    "Part",
    "Piece",
    "Respelled",
    "Rest",
    "Score",
    "Staff",
    "StemEnd",
    "Style",
    "Symbol",
    "alternatives",
    "export",
    "from_music21",
    "iter_bars",
    "load",
    "merge_voices",
    "notate",
    "plausible_ratios",
    "quantize",
    "respell",
    "save",
    "timeline",
    "to_music21",
]
