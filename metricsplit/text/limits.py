"""Bounds on input, well above real use, so that no file can exhaust time or memory."""

from fractions import Fraction
from typing import NamedTuple

from ..errors import MetricsplitError, Place


class Limit(NamedTuple):
    name: str
    most: int
    remedy: str = "Make it smaller, or split it up."

    def check(self, amount: float | Fraction, place: Place | None = None, remedy: str = "") -> None:
        if amount > self.most:
            raise self.error(place, remedy)

    def error(self, place: Place | None = None, remedy: str = "") -> MetricsplitError:
        return MetricsplitError(f"over the limit of {self.most:,} for {self.name}", place, remedy or self.remedy)


_APPROXIMATE = "Use --set unforeseen=approximate, or `metricsplit quantize`."

FILE_BYTES = Limit("bytes in a file", 64 * 2**20)
UNPACKED_BYTES = Limit("unpacked bytes in an archive", 64 * 2**20)
MIDI_BYTES = Limit("bytes in a MIDI file", 8 * 2**20)
SCORE_NOTES = Limit("notes and bars in a score for music21", 200_000)
XML_ELEMENTS = Limit("elements in an XML file", 3_000_000)
TICK_BITS = Limit("bits in the common denominator of a MusicXML bar", 256)
SCORE_TICK_BITS = Limit("bits in the common denominator of a score's times", 2_000)
TUNE_CHARACTERS = Limit("characters in an ABC tune", 2_000_000)
ABC_NUMBER = Limit("a length or count in ABC", 999)
KERN_TOKENS = Limit("tokens in a Humdrum file", 2_000_000)
KERN_NUMBER = Limit("a number in a Humdrum duration", 100_000)
SPINES = Limit("spines in a Humdrum file", 1_000)
MARKS_ON_A_NOTE = Limit("marks on a note", 100)
SCORE_COUNT = Limit("beats in a signature for music21", 64)
TABLE_ROWS = Limit("rows in a table", 500_000)
SUM_BITS = Limit("bits in the denominator of a table's summed durations", 1_000)
PERFORMED_NOTES = Limit("notes in a performance", 500_000)
OVERLAP = Limit("overlapping notes and chords in a part", 64)
DISPARITY = Limit("the ratio of two intervals", 1_000)
NESTING = Limit("nesting", 32)
TREE_NODES = Limit("nodes in a metric tree", 10_000)
REPETITION = Limit("repetition", 1_000_000)
GROUP_CHARACTERS = Limit("characters that repeated groups add to a file", 2_000_000)
REPEATED_NOTES = Limit("notes and rests that repeat signs add to MIDI", 500_000)
EVENTS = Limit("events in a piece", 5_000_000)
EVENTS_IN_BAR = Limit("events in a bar", 10_000)
BARS = Limit("bars in a piece, counted in every voice", 500_000)
BAR_LENGTH = Limit("whole notes in a bar", 1_000)
PARTS = Limit("parts in a piece", 256)
VOICES = Limit("voices in a part", 16)
VERSES = Limit("verses in a voice", 64)
DIGITS = Limit("digits in a number", 30)
PRIME_FACTOR = Limit("a prime factor in a duration", 10_000, _APPROXIMATE)
HALVINGS = Limit("halvings of a note value", 32, _APPROXIMATE)
ALTERNATIVES = Limit("the number of alternatives (k)", 1_000)
GRAMMAR_RULES = Limit("rules in a grammar", 10_000)
ARITY = Limit("children in a rule of a grammar", 64)
PRODUCT_STEPS = Limit("steps in the product of a grammar and a rhythm", 300_000)
