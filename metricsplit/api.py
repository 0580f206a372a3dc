"""The Python interface. Everything here only picks the right reader, style and exporter."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from .engine.staves import notate_piece
from .engine.streaming import stream_bars
from .errors import MetricsplitError
from .exporting import check_is_score, exporter, format_for, formats
from .notation.unspelling import piece_of
from .notes import Note, Part, Pitches, Rest, Signature
from .piece import Piece
from .read.arguments import read_argument, stream_argument, with_pitches
from .read.files import read_file
from .read.options import ReadOptions, caller_options, opening
from .read.style_file import StyleArgument, StyleChoice, choose
from .score import Bar, Score
from .text.arguments import Number, checked, whole_number
from .text.files import write_file
from .timing.timeline import Timeline, timeline_of

if TYPE_CHECKING:
    import music21

    from .engine.alternatives import Alternatives

Duration = Number
Music = Piece | Score | Part | str | Iterable[Duration | Note | Rest] | Iterable[Part]
FilePath = str | os.PathLike[str]


def as_piece(rhythm: Music, options: ReadOptions) -> Piece:
    if not isinstance(rhythm, Piece | Score):
        return read_argument(rhythm, options)
    if options.change_the_music:
        raise MetricsplitError("this piece already has its meters and durations", remedy="Give them to load() instead.")
    return rhythm if isinstance(rhythm, Piece) else piece_of(rhythm)


def as_score(music: Piece | Score, choice: StyleChoice) -> Score:
    """A Score is only spelled anew if a style is asked for."""
    if isinstance(music, Score) and choice == StyleChoice():
        return music
    piece = music if isinstance(music, Piece) else piece_of(music)
    return notate_piece(piece, choice.style(piece.style, piece.settings))


def load(
    path: FilePath,
    *,
    time: Signature = "",
    mts: str = "",
    pickup: Duration | None = None,
    unit: Duration | None = None,
    encoding: str = "",
    tune: int | None = None,
) -> Piece | Score:
    """Read a file, for `notate`. One of our JSON files gives a finished Score. `tune` is an X: number in ABC."""
    number = None if tune is None else whole_number(tune, "tune")
    options = replace(caller_options(time, mts, pickup, unit), encoding=checked(encoding, str, "encoding"), tune=number)
    return read_file(Path(path), options)


def notate(
    rhythm: Music,
    time: Signature = "",
    *,
    mts: str = "",
    pickup: Duration | None = None,
    unit: Duration | None = None,
    style: StyleArgument = None,
    settings: Mapping[str, object] | None = None,
    pitches: Iterable[Pitches] = (),
    key: str = "",
    tempo: Number | None = None,
    title: str = "",
    subtitle: str = "",
    composer: str = "",
    copyright: str = "",
) -> Score:
    """Spell a list of durations, of Notes and Rests or of Parts; the text of a rhythm file; or what `load` returned.

    `pitches` are dealt out in a cycle to the notes that have none.
    """
    options = with_pitches(caller_options(time, mts, pickup, unit, tempo), pitches, key)
    music = rhythm if isinstance(rhythm, Score) and not options.change_the_music else as_piece(rhythm, options)
    score = as_score(music, choose(style, settings or {}))
    return _headed(score, checked(title, str, "title"), subtitle=subtitle, composer=composer, copyright=copyright)


def _headed(score: Score, title: str, **credits: str) -> Score:
    given = {name: text for name, text in credits.items() if checked(text, str, name)}
    if not (title or given):
        return score
    return replace(score, title=title or score.title, credits=score.credits._replace(**given))


def iter_bars(
    durations: Iterable[Duration | Note | Rest],
    time: Signature = "",
    *,
    mts: str = "",
    pickup: Duration | None = None,
    unit: Duration | None = None,
    style: StyleArgument = None,
    settings: Mapping[str, object] | None = None,
) -> Iterator[Bar]:
    """Yield each bar as soon as its durations have arrived. They may never end."""
    options = caller_options(time, mts, pickup, unit)
    events = stream_argument(durations, options)
    return stream_bars(events, opening(options), choose(style, settings or {}).style())


def alternatives(
    rhythm: Music,
    time: Signature = "",
    *,
    k: int = 5,
    bar: int | None = None,
    part: int | str = 1,
    voice: int = 1,
    grammar: FilePath | None = None,
    mts: str = "",
    pickup: Duration | None = None,
    unit: Duration | None = None,
    style: StyleArgument = None,
    settings: Mapping[str, object] | None = None,
) -> "Alternatives":
    """The k best distinct notations of one bar, by default the first. `grammar` is a file that ranks them instead."""
    from .engine.alternatives import RANKING_SETTINGS, find_bar, rank_bar
    from .engine.trees.grammar import load_grammar

    piece = as_piece(rhythm, caller_options(time, mts, pickup, unit))
    choice = choose(style, settings or {})
    chosen = choice._replace(settings=choice.settings + RANKING_SETTINGS).style(piece.style, piece.settings)
    rules = None if grammar is None else load_grammar(Path(grammar))
    number = None if bar is None else whole_number(bar, "bar")
    found = find_bar(piece, chosen, number, part, whole_number(voice, "voice"))
    return rank_bar(*found, chosen, whole_number(k, "k"), rules)


def merge_voices(rhythm: Music) -> Piece:
    """Each staff's voices as one, in which every note keeps track of its voice and coinciding notes are chords."""
    from .arrange.polyrhythm import merged

    return merged(as_piece(rhythm, ReadOptions()))


def timeline(rhythm: Music) -> Timeline:
    """The exact common time of every event and bar line of every part."""
    return timeline_of(notate(rhythm))


def from_music21(stream: "music21.stream.Stream[music21.base.Music21Object]") -> Piece:
    """What sounds in a music21 score, part or stream, for `notate`. One warning names what is not carried over."""
    from .read.music21_bridge.streams import piece_from

    return piece_from(stream)


def to_music21(rhythm: Music) -> "music21.stream.Score":
    """A music21 score with our spelling and beams."""
    from .exporters.musicxml import for_music21
    from .read.music21_bridge.outgoing import stream_of

    stream: music21.stream.Score = stream_of(for_music21(notate(rhythm)).encode())
    return stream


def save(score: Score, path: FilePath, format: str = "") -> None:
    """Write the score, whole or not at all. The suffix picks the format unless one is named."""
    check_is_score(score)
    name = format or format_for(Path(path).suffix)
    if not name:
        remedy = f"Use another suffix, or name one of: {', '.join(formats())}."
        raise MetricsplitError("the suffix is not that of any format", remedy=remedy, file=str(path))
    write_file(Path(path), exporter(name).pieces(score))
