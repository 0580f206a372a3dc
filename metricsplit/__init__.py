"""Exact, readable rhythm notation from any sequence of durations."""

from .api import alternatives, iter_bars, load, merge_voices, notate, save, timeline
from .errors import MetricsplitError, MetricsplitWarning
from .exporting import Exporter, export
from .piece import Piece
from .score import Bar, BarRest, Bracket, Score, Staff, StemEnd, Symbol
from .style import Style

__all__ = [
    "Bar",
    "BarRest",
    "Bracket",
    "Exporter",
    "MetricsplitError",
    "MetricsplitWarning",
    "Piece",
    "Score",
    "Staff",
    "StemEnd",
    "Style",
    "Symbol",
    "alternatives",
    "export",
    "iter_bars",
    "load",
    "merge_voices",
    "notate",
    "save",
    "timeline",
]
