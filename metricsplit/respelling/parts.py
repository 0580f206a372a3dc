"""Respelling the bars of one part, in its tree."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import MetricsplitError
from ..read.musicxml.document import Element
from .bars import DocumentBar
from .divisions import divisions_for
from .editing import edit_beams, edit_values
from .figures import as_text
from .mending import Mending, mend
from .names import bar_numbers
from .printed import Breaks
from .request import Request
from .sound import BarSound, sound_of
from .strands import Strand, keep_crossings, read_strands, strands_by_bar

ROUNDS = 6  # a split can part a chain, such as one of hidden rests, so a bar is mended until it stays as it is


class VoiceChange(NamedTuple):
    strand: int
    voice: str
    faults: tuple[str, ...]
    before: str
    after: str


class BarOutcome(NamedTuple):
    """Only a bar with `changes` goes back into the file; the elements of any other may be half edited."""

    bar: DocumentBar
    changes: Sequence[VoiceChange] = ()
    obstacles: Sequence[str] = ()
    sound: BarSound | None = None  # as it was
    lost_ids: Sequence[str] = ()


def respell_part(part: Element, bars: Sequence[DocumentBar], request: Request) -> Iterator[BarOutcome]:
    breaks = breaks_in(part, request)
    strands = [[], *strands_by_bar(bars, breaks), []]
    for index, (bar, number) in enumerate(zip(bars, bar_numbers(part), strict=True), 1):
        if not request.covers(number):
            yield BarOutcome(bar)
        elif bar.obstacle:
            has_notes = any(child.duration and "rest" not in child.fields for child in bar.timed.children)
            yield BarOutcome(bar, obstacles=[bar.obstacle] if has_notes else [])
        else:
            try:
                yield _respell_bar(bar, strands[index - 1 : index + 2], breaks, request)
            except MetricsplitError as error:
                yield BarOutcome(bar, obstacles=[error.problem])


def breaks_in(part: Element, request: Request) -> Breaks:
    """Mended beams follow the syllables, unless the part's own beams join some."""
    style = request.style
    lyrics = style.break_beams_at_lyrics
    if lyrics == "never" and not request.everything:
        sung = [lyric.getparent() for lyric in part.iter("lyric") if lyric.find("text") is not None]
        if not any(note is not None and note.findtext("beam") in ("continue", "end") for note in sung):
            lyrics = "syllable"
    return Breaks(lyrics, style.break_beams_at_slurs)


def _respell_bar(bar: DocumentBar, around: Sequence[list[Strand]], breaks: Breaks, request: Request) -> BarOutcome:
    previous, strands, following = around
    mendings = _mendings(bar, strands, request)
    obstacles = [obstacle for mending in mendings for obstacle in mending.obstacles]
    if not any(mending.faults for mending in mendings):
        return BarOutcome(bar, obstacles=obstacles)
    sound, faults = sound_of(bar.timed), [mending.faults for mending in mendings]
    edited, current, ids = bar, strands, _ids(bar)
    for _ in range(ROUNDS):
        if not _edit(edited, current, mendings, request):
            break
        edited = edited.read_again()
        current = read_strands(edited, breaks)
        if sound_of(edited.timed) != sound or len(current) != len(strands):
            raise MetricsplitError("it would not sound the same")
        keep_crossings(previous, current)
        keep_crossings(current, following)
        mendings = _mendings(edited, current, request)
    else:
        raise MetricsplitError("no spelling of it would stay")
    changes = [
        VoiceChange(index, old.voice, found or new.faults, as_text(tuple(old.figures)), as_text(new.figures))
        for index, (old, new, found) in enumerate(zip(strands, mendings, faults, strict=True))
        if found or new.faults
    ]
    return BarOutcome(bar, changes, obstacles, sound, lost_ids=sorted(ids - _ids(bar)))


def _ids(bar: DocumentBar) -> set[str]:
    return {each.get("id", "") for each in bar.timed.element.iterfind(".//*[@id]")}


def _mendings(bar: DocumentBar, strands: Sequence[Strand], request: Request) -> list[Mending]:
    assert bar.frame
    return [mend(tuple(strand.figures), bar.frame, request.style, request.everything) for strand in strands]


def _edit(bar: DocumentBar, strands: Sequence[Strand], mendings: Sequence[Mending], request: Request) -> bool:
    """Whether any values changed, and not only beams."""
    assert bar.frame
    todo = [(strand, mending.figures) for strand, mending in zip(strands, mendings, strict=True) if mending.faults]
    durations = [figure.duration for _, figures in todo for figure in figures if figure.is_new]
    divisions = divisions_for(bar, durations) if durations else None
    for strand, figures in todo:
        if divisions:
            chords = edit_values(strand, figures, divisions, bar.frame.whole, request.style)
        else:
            chords = [[head.element for head in stack.heads] for stack in strand.stacks]
        edit_beams(strand, figures, chords)
    return bool(durations)
