"""The rhythm file: its header, its parts, and the directives that concern the whole piece."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ...errors import MetricsplitError, Place, Source
from ...piece import Credits, Group, Piece
from ...style import Style, preset
from ...text import limits
from ...text.numbers import Decimals
from ...text.typography import plain
from ..options import ReadOptions
from .part import PartTextReader
from .quoting import unquoted
from .signs import tempo_words
from .syntax import Directive, Statement, statements

_MUSIC = ("onsets", "durations", "seconds", "voice", "staff")
_SETTING = re.compile(r"\s*([\w-]+)\s*=\s*(.+?)[\s,]*(?=\s[\w-]+\s*=|,[\w-]+\s*=|$)")


def read_rhy(source: Source, options: ReadOptions) -> Piece:
    piece, seconds, beats = read_timed(source, options, Decimals())
    if timed := [*(line for part in seconds for voice in part for line in voice), *beats]:
        remedy = "Use `metricsplit quantize`, which finds the rhythm that was played."
        raise MetricsplitError(f"{timed[0].name}: gives performed times, not a rhythm", timed[0].place, remedy)
    return piece


def read_timed(
    source: Source, options: ReadOptions, decimals: Decimals
) -> tuple[Piece, list[list[list[Directive]]], list[Directive]]:
    """The piece, the seconds: lines of each voice of each part, and the beats: lines."""
    source = plain(source)
    everything = statements(source)
    directives = [statement for statement in everything if isinstance(statement, Directive)]
    header, sections = _sections(everything)
    limits.PARTS.check(len(sections), Place(source, 0))
    names = [name for name, _ in sections]
    groups = _groups(directives)
    groups = [None] * (len(sections) - len(groups)) + groups
    parts, seconds = [], []
    for index, (_, section) in enumerate(sections):
        reader = _read(PartTextReader(source, decimals, index, names), header, section, options)
        if reader.late_keys:  # read again, so that the voices above them spell their MIDI numbers by them too
            reader = _read(PartTextReader(source, decimals, index, names, reader.late_keys), header, section, options)
        parts.append(reader.part(groups[index]))
        seconds.append(reader.seconds)
        limits.EVENTS.check(sum(len(voice.events) for part in parts for voice in part.voices), Place(source, 0))
    decimals.report()
    texts = {each.name: unquoted(each.value) for each in directives if each.name in ("title", *Credits._fields)}
    title = texts.pop("title", "")
    styles = [_style(each) for each in directives if each.name == "style"]
    settings = tuple(setting for each in directives if each.name == "set" for setting in _settings(each))
    beats = [each for each in directives if each.name == "beats"]
    return Piece(tuple(parts), title, styles[-1] if styles else "", settings, source, Credits(**texts)), seconds, beats


def _read(
    reader: PartTextReader, header: list[Statement], section: list[Statement], options: ReadOptions
) -> PartTextReader:
    directives_first, music = _before_music(section)
    reader.read(_overridden(header, options), header=True)
    reader.take(options)
    reader.read([*_overridden(directives_first, options), *music])
    return reader


def _groups(directives: Sequence[Directive]) -> list[Group | None]:
    """The group of each `part:`. An empty `group:` ends one, and `group: ""` starts one with no name."""
    groups: list[Group | None] = []
    current = None
    seen: Counter[str] = Counter()
    for directive in directives:
        if directive.name == "part":
            groups.append(current)
        elif directive.name == "group" and directive.value:
            name = unquoted(directive.value)
            seen[name] += 1
            current = Group(name, seen[name])
        elif directive.name == "group":
            current = None
    return groups


def _before_music(section: list[Statement]) -> tuple[list[Statement], list[Statement]]:
    """The directives before any music, and the rest."""
    starts = (i for i, each in enumerate(section) if not isinstance(each, Directive) or each.name in _MUSIC)
    start = next(starts, len(section))
    return section[:start], section[start:]


def _sections(everything: list[Statement]) -> tuple[list[Statement], list[tuple[str, list[Statement]]]]:
    """The header, and each part's name and statements. Music before the first `part:` is a part with no name."""
    starts = [(i, each) for i, each in enumerate(everything) if isinstance(each, Directive) and each.name == "part"]
    if not starts:
        return [], [("", everything)]
    header, unnamed = _before_music(everything[: starts[0][0]])
    ends = [*(i for i, _ in starts[1:]), len(everything)]
    named = [(unquoted(part.value), everything[i + 1 : end]) for (i, part), end in zip(starts, ends, strict=True)]
    return header, [("", unnamed), *named] if unnamed else named


def _overridden(section: Sequence[Statement], options: ReadOptions) -> list[Statement]:
    """The statements without the directives whose place the options take."""
    given = {
        "time": options.meters or None,
        "mts": options.meters or None,
        "pickup": options.pickup,
        "unit": options.note_unit,
        "tempo": options.tempo_words or options.tempo,
        "key": options.key,
        "pitches": options.pitches or None,
    }
    kept = []
    for each in section:
        if not isinstance(each, Directive) or given.get(each.name) is None:
            kept.append(each)
        elif each.name == "tempo" and tempo_words(each) and not options.tempo_words:
            kept.append(each._replace(tokens=each.tokens[:1]))
    return kept


def _style(directive: Directive) -> str:
    try:
        preset(directive.value)
    except MetricsplitError as error:
        raise error.located(directive.value_place) from None
    return directive.value.lower()


def _settings(directive: Directive) -> Iterator[tuple[str, str]]:
    offset = 0
    while offset < len(directive.value):
        place = Place(directive.place.source, directive.value_place.offset + offset)
        match = _SETTING.match(directive.value, offset)
        if not match:
            raise MetricsplitError("a setting needs a name and a value", place, "Write it like hemiolas=false.")
        setting = match[1], unquoted(match[2])
        try:
            Style().with_settings([setting])
        except MetricsplitError as error:
            raise error.located(place._replace(offset=place.offset + match.start(1) - offset)) from None
        yield setting
        offset = match.end() + (directive.value[match.end() : match.end() + 1] == ",")
