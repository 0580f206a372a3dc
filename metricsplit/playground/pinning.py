"""Writing a `pin:` line into the user's text, with as little else changed as possible.

The line must stand at a time inside its bar, and a bar can begin in the middle of a line, a repetition or an event.
Places are proposed from the text, and the reader decides: the first is taken that leaves the music as it was.
"""

import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace

from lark import Token

from ..engine.alternatives import find_bar
from ..engine.slices import Slice
from ..engine.staves import notate_piece
from ..errors import MetricsplitError, Source, warn
from ..exporting import export
from ..notation.shorthand import from_text, to_text
from ..piece import Change, Piece, PiecePart, Pin, Voice
from ..read.rhy.durations import EVENT
from ..read.rhy.marks import marked_indices, word_of
from ..read.rhy.syntax import Directive, as_typed
from ..text.decoding import as_source
from ..text.parsing import position
from ..timing.bars import BarSpan
from .query import Query

_MARK = re.compile(r'[ \t]*(![<>!]|!(?:"(?:[^"\\\n]|\\.)*"|[^\s,|~!()\[\]{\'"])+)')
_REPETITION = re.compile(rf"([0-9]+)[ \t]*\*[ \t]*([^\s,|~!()\[\]{{'=]+)((?:{_MARK.pattern})*)")
_OPENING_SIGNS = re.compile(r"(?:(?:(?<!\S)(?:[0-9]+\*\(|[(\[])+|\{[^{}\n]*\})[ \t]*)*\Z")
_PIN_LINE = re.compile(r"[ \t]*pin[ \t]*:[ \t]*\Z", re.IGNORECASE)


def pinned_notation(part: PiecePart, voice: int, span: BarSpan) -> str:
    return next((pin.notation for pin, _ in reversed(_pins(part, voice, span))), "")


def with_pin(query: Query) -> str:
    """The query's text with its bar pinned to its notation, or with no pin there if that is empty."""
    piece, style = query.read()
    part, cut = find_bar(piece, style, query.bar, query.part, query.voice)
    assert piece.source
    notation = "" if query.notation in ("", "R") else to_text(from_text(Source("<pin>", query.notation)))
    places = [change.place.offset for _, change in _pins(part, query.voice - 1, cut.span) if change.place]
    if places or not notation:
        return _with_original_lines(_repinned(piece.source.text, places, notation), piece.source.text, query.text)
    wanted = _with_change(piece, query.part - 1, Change(cut.span.start, Pin(query.voice - 1, notation)))
    for text in _proposals(piece.source, part.voices[query.voice - 1], cut, f"pin: {notation}"):
        if _is_pinned(replace(query, text=text), piece):
            return _with_original_lines(text, piece.source.text, query.text)
    warn(f"the text had no place for a pin in bar {query.bar}, so it was written out anew", remedy="Ctrl+Z undoes it.")
    return str(export(notate_piece(wanted, replace(style, unforeseen="divide", nested_tuplets=True)), "rhy"))


def _pins(part: PiecePart, voice: int, span: BarSpan) -> list[tuple[Pin, Change]]:
    return [
        (change.sign, change)
        for change in part.changes
        if isinstance(change.sign, Pin) and change.sign.voice == voice and 0 <= change.at - span.start < span.length
    ]


def _with_change(piece: Piece, index: int, change: Change) -> Piece:
    part = piece.parts[index]
    changed = replace(part, changes=tuple(sorted((*part.changes, change), key=lambda each: each.at)))
    return replace(piece, parts=(*piece.parts[:index], changed, *piece.parts[index + 1 :]))


def _repinned(text: str, offsets: list[int], notation: str) -> str:
    """The pins whose values stand at these offsets get the notation, or are removed."""
    for offset in sorted(offsets, reverse=True):
        before, (value, _, after) = text[:offset], text[offset:].partition("\n")
        comment = value[len(re.split(r"\s+#", value)[0]) :]
        if notation:
            text = f"{before}{notation}{comment}\n{after}"
        else:
            line_start = before.rfind("\n") + 1
            left = _PIN_LINE.sub("", before[line_start:]) + comment
            text = before[:line_start] + (left + "\n" if left.strip() else "") + after
    return text


def _proposals(source: Source, voice: Voice, cut: Slice, line: str) -> Iterator[str]:
    text, offsets = source.text, voice.offsets
    if not offsets:
        return
    first = cut.sources[0]
    for event in (first, first + 1)[cut.held_in :]:
        if event < len(offsets) and (done := event - bisect_left(offsets, offsets[event])):
            yield _inside_repetition(text, offsets[event], done, line)
    following = bisect_right(offsets, offsets[first])
    last = offsets[following] if following < len(offsets) else len(text)
    for statement in as_typed(source):
        is_list = isinstance(statement, Directive) and statement.name in ("onsets", "durations")
        tokens = statement.tokens if isinstance(statement, Directive) else [statement]
        for word, at in _words(tokens) if is_list or not isinstance(statement, Directive) else ():
            if not offsets[first] <= at <= last:
                continue
            if not isinstance(statement, Directive):
                yield _before_word(text, at, line)
            elif at == position(tokens[0]):
                yield _inserted(text, statement.place.offset, line)
            else:
                closing = word if statement.name == "onsets" else ""
                yield f"{(text[:at] + closing).rstrip()}\n{line}\n{statement.name}: {text[at:]}"
    # The voice may end inside the bar.
    yield _inserted(text, text.index("\n", offsets[first]) + 1, line)


def _words(tokens: list[Token]) -> Iterator[tuple[str, int]]:
    """Each event or number, with its offset."""
    for token in tokens:
        if token.type in ("EVENTS", "NUMBER"):
            yield from ((match[0], position(token) + match.start()) for match in EVENT.finditer(token))


def _inserted(text: str, at: int, line: str) -> str:
    before = text[:at].rstrip(" \t,")
    return before + "\n" * (before[-1:] not in ("", "\n")) + f"{line}\n{text[at:]}"


def _before_word(text: str, at: int, line: str) -> str:
    """The repeated group, slur, beam and grace notes that open on a note stay with it."""
    signs = _OPENING_SIGNS.search(text, text.rfind("\n", 0, at) + 1, at)
    return _inserted(text, signs.start() if signs else at, line)


def _inside_repetition(text: str, at: int, done: int, line: str) -> str:
    found = _REPETITION.match(text, at)
    if not found:
        return text
    count, event, marks = int(found[1]), found[2], _MARK.findall(found[3])

    def half(notes: range) -> str:
        own = (mark for mark in marks if _overlap(notes, marked_indices(word_of(mark), range(count))))
        return (f"{len(notes)}*{event}" if len(notes) > 1 else event) + "".join(own)

    return f"{text[:at]}{half(range(done))}\n{line}\n{half(range(done, count))}{text[found.end() :]}"


def _overlap(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop


def _is_pinned(query: Query, original: Piece) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            piece, style = query.read()
        part, cut = find_bar(piece, style, query.bar, query.part, query.voice)
    except MetricsplitError:
        return False
    return _music(piece) == _music(original) and bool(pinned_notation(part, query.voice - 1, cut.span))


def _music(piece: Piece) -> list[object]:
    return [(part.voices, part.directions) for part in piece.parts]


def _with_original_lines(edited: str, plain: str, typed: str) -> str:
    """The reader works on a copy without typographic characters. The lines that were not edited get theirs back."""
    originals = dict(zip(plain.split("\n"), as_source(typed, "").text.split("\n"), strict=False))
    return "\n".join(originals.get(line, line) for line in edited.split("\n"))
