"""Styles: every parameter of the engine, the presets, and settings from text or TOML."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import Field, dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .errors import MetricsplitError, did_you_mean


class BeamRule(NamedTuple):
    """Add `change` beams between siblings on a `level`, if their symbol counts allow ("Beam It Up!" 2.2)."""

    level: int
    change: int
    first: int  # adding: the most symbols on either side. Removing: the least on the fuller side.
    second: int  # adding: the most on both together. Removing: the least on each side.


BEAM_RULE_SETS: dict[str, tuple[BeamRule, ...]] = {
    "conventional": (),
    "genuine": (),
    "modern": (BeamRule(2, 1, 2, 4), BeamRule(3, 1, 2, 4), BeamRule(3, -1, 3, 2), BeamRule(4, 1, 2, 4)),
    "neusidler": (BeamRule(2, -1, 0, 0), BeamRule(3, 1, 100, 100)),
}


def _parameter(default: Any, phase: str, help: str, *choices: str, bounds: tuple[float, float] = (0, 8)) -> Any:
    return field(default=default, metadata={"phase": phase, "help": help, "choices": choices, "bounds": bounds})


def _layout(help: str, least: float, most: float) -> Any:
    return _parameter(None, "layout", help, bounds=(least, most))


@dataclass(frozen=True, kw_only=True)
class Style:
    """The defaults are the `engraver` preset. Parameters of the metricSplit report keep its names."""

    planner: str = _parameter("search", "cover", "Least-cost search, or the report's rules.", "search", "report")
    group_by_rhythm: bool = _parameter(True, "cover", "Each bar of 5/8 or 7/8 is grouped as its rhythm asks.")
    best_fit_not_first_fit: bool = _parameter(
        True, "cover", "Try every alternative of an MTS, not the first that fits."
    )
    unforeseen: str = _parameter(
        "divide", "cover", "What to do with an onset that the metric tree lacks.", "divide", "approximate", "fail"
    )
    approximation_factor: int = _parameter(2, "cover", "Approximation divides again and again by this.", bounds=(2, 7))
    approximation_threshold: Fraction = _parameter(
        Fraction(1, 128), "cover", "Approximation stops dividing once a shift is this small.", bounds=(0, 1)
    )
    approximation_shortest: Fraction = _parameter(
        Fraction(1, 256), "cover", "Approximation never divides into anything shorter.", bounds=(2**-20, 1)
    )
    brackets_over_runs: bool = _parameter(True, "search", "A bracket may span beats or siblings that are not one node.")
    convenience_brackets: bool = _parameter(True, "search", "Allow 2:3, 4:3 and 4:5 in place of dots and ties.")
    dotted_triplets: bool = _parameter(True, "search", "Write 3:2{ 8. 16 8 } as one figure, not as 8 3:2{ 16 8 }.")
    search_budget: int = _parameter(
        20_000, "search", "Steps per bar, after which the search takes the simplest exact way.", bounds=(0, 10**7)
    )
    prefer_one_bracket: bool = _parameter(False, "report", "One bracket for a compound factor, not nested ones.")
    prefer_one_bracket_9_to_8: bool = _parameter(False, "report", "9:8 in place of triplets in a triplet.")
    prefer_one_bracket_15_to_16: bool = _parameter(False, "report", "15:16 in place of quintuplets in a triplet.")
    finer_division_down_not_up: bool = _parameter(True, "report", "Nest the larger factor inside the smaller.")
    recursive_separation: bool = _parameter(False, "report", "Halve until different factors stand side by side.")

    merging: str = _parameter(
        "fewest", "merge", "The fewest conventional symbols, or the report's fixed priorities.", "fewest", "report"
    )
    max_dots_positive: int = _parameter(2, "merge", "Dots on a note that starts on its stronger position.")
    max_dots_negative: int = _parameter(1, "merge", "Dots on a note that starts on its weaker position.")
    max_dots_for_pauses: int = _parameter(1, "merge", "Dots on a rest.")
    push_dots_down_not_up: bool = _parameter(False, "merge", "When dots run out, the shorter symbol gets the most.")
    max_level_syncope_2: int = _parameter(2, "merge", "Levels of the tree that a syncope of two halves may cross.")
    syncope_2_3: bool = _parameter(False, "merge", "Allow a syncope of three that starts on the second.")
    syncope_3_3: bool = _parameter(False, "merge", "Allow a syncope of three that starts on the third.")
    syncope_longer_4: bool = _parameter(False, "merge", "Allow syncopes of four or more.")
    syncopes_for_pauses: bool = _parameter(False, "merge", "Rests may be syncopes and hemiolas too.")
    syncopes_hide_beats: bool = _parameter(True, "merge", "A syncope or negative dot may hide a beat (fewest only).")
    dots_inside_syncopes: bool = _parameter(False, "merge", "Allow 4 4. 8 4, a dotted syncope (fewest only).")
    hemiolas: bool | None = _parameter(None, "merge", "Write two threes as three twos; auto: only under an mts.")
    merge_may_cross_bracket_limit: bool = _parameter(False, "merge", "A merge may join two equal brackets of the tree.")
    max_childs_to_print: int = _parameter(
        3, "merge", "An unwritable node with at most this many children is written as them.", bounds=(0, 10_000)
    )

    nearest_tuplet_ratio: bool = _parameter(False, "brackets", "Brackets of the tree are 7:8 and 13:16, not 7:4, 13:8.")
    nested_tuplets: bool = _parameter(True, "brackets", "Turn off for editors that cannot import nested brackets.")
    tuplet_numbers: str = _parameter(
        "auto", "brackets", "Print 5, 5:4, or the ratio only where it is unusual.", "auto", "number", "ratio"
    )
    pad_last_bar: bool = _parameter(True, "bars", "Fill an incomplete last bar with rests.")
    concert_pitch: bool = _parameter(False, "bars", "Write transposing instruments as they sound.")
    musicxml_polymeter: str = _parameter(
        "cut", "bars", "Where bar lines differ: measures cut at all of them, or one per common cycle.", "cut", "cycle"
    )

    beam_rules: str = _parameter(
        "conventional", "beams", "conventional, genuine, modern, neusidler, or rules like '2 1 2 4, 3 -1 3 2'."
    )
    beams_at_rests: str = _parameter(
        "dots",
        "beams",
        "Rests break a beam, are spanned by it (always, or in place of a dot), or get stemlets.",
        "break",
        "span",
        "dots",
        "stemlet",
    )
    additional_short_towards_complement: bool = _parameter(
        False, "beams", "A note shorter than its next sibling also points a beamlet at it."
    )
    double_beamlets: str = _parameter(
        "left", "beams", "Of equal beamlets on both sides, the side that stays.", "left", "right", "both"
    )
    drop_redundant_beamlets: bool = _parameter(True, "beams", "Drop beamlets when the other side states the value.")
    tuck_outer_beamlets: bool = _parameter(True, "beams", "Turn beamlets at the end of a beam inwards.")
    flag_lone_stems: bool = _parameter(True, "beams", "A stem with no beam gets flags, not beamlets.")
    break_beams_at_lyrics: str = _parameter(
        "never", "beams", "The unit of text that no beam may leave.", "never", "syllable", "word", "line"
    )
    break_beams_at_slurs: bool = _parameter(False, "beams", "Break beams where a slur starts or ends.")
    stem_changes: str = _parameter(
        "knee",
        "beams",
        "Where stems turn: make a knee if there is room, always break the beam, or split into two voices.",
        *("knee", "break", "split"),
    )

    knee_gap: float | None = _layout("The leap, in staff spaces, from which a beam gets a knee.", 0, 1000)
    beam_damping: float | None = _layout("How much the slope of beams is reduced; 1000 makes them level.", 0, 1000)
    stem_length: float | None = _layout("The length of unbeamed stems, in staff spaces.", 1, 20)
    beamed_stem_length: float | None = _layout("The ideal length of beamed stems, in staff spaces.", 1, 20)
    min_beamed_stem_length: float | None = _layout("The least room between note head and beam.", 0, 20)
    beam_thickness: float | None = _layout("The thickness of a beam, in staff spaces.", 0.1, 1)
    paper_size: str = _parameter(
        "a4", "layout", "The size of a page.", "a3", "a4", "a5", "b4", "letter", "legal", "tabloid"
    )
    orientation: str = _parameter("portrait", "layout", "Which way up a page is.", "portrait", "landscape")
    staff_size: float | None = _layout("The height of a staff, in points; 20 is usual.", 6, 60)
    proportional_spacing: bool = _parameter(False, "layout", "Each note gets room in proportion to its length.")
    multi_bar_rests: bool = _parameter(False, "layout", "Bars in which all are silent are gathered, as in a part.")

    def __post_init__(self) -> None:
        for parameter in fields(self):
            object.__setattr__(self, parameter.name, _read_value(parameter, getattr(self, parameter.name)))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A style is part of the key of every cache of the engine."""
        return hash(repr(self))

    def with_settings(self, settings: Mapping[str, object] | Iterable[tuple[str, object]]) -> "Style":
        """A copy with these parameters changed. Values may be text, as on the command line."""
        changes: dict[str, Any] = {name.lower().replace("-", "_"): value for name, value in dict(settings).items()}
        for name in changes:
            if name not in PARAMETERS:
                raise MetricsplitError(f"unknown style parameter '{name}'", remedy=did_you_mean(name, PARAMETERS))
        return replace(self, **changes) if changes else self


PARAMETERS: dict[str, Field[Any]] = {parameter.name: parameter for parameter in fields(Style)}
_ONLY_UNDER = {
    ("planner", "search"): [name for name, each in PARAMETERS.items() if each.metadata["phase"] == "search"],
    ("planner", "report"): [name for name, each in PARAMETERS.items() if each.metadata["phase"] == "report"],
    ("merging", "fewest"): ["syncopes_hide_beats", "dots_inside_syncopes"],
    ("merging", "report"): ["push_dots_down_not_up"],
    ("unforeseen", "approximate"): [name for name in PARAMETERS if name.startswith("approximation_")],
}
SWITCHES = {"true": True, "on": True, "yes": True, "1": True, "false": False, "off": False, "no": False, "0": False}
_NUMBER = re.compile(r"-?\d{1,12}(/0*[1-9]\d{0,11}|\.\d{1,20})?(e-?\d\d?)?")


def idle_parameters(style: Style) -> dict[str, str]:
    """The parameters that have no effect in this style, each with the setting that it needs."""
    return {
        name: f"{other}={value}"
        for (other, value), names in _ONLY_UNDER.items()
        if getattr(style, other) != value
        for name in names
    }


def beam_rules(text: str) -> tuple[BeamRule, ...]:
    if text in BEAM_RULE_SETS:
        return BEAM_RULE_SETS[text]
    numbers = re.sub(r"[\[\](){},;]", " ", text).split()
    if len(numbers) % 4 or not all(re.fullmatch(r"[-+]?[0-9]{1,6}", number) for number in numbers):
        remedy = f"Use {', '.join(BEAM_RULE_SETS)}, or four numbers a rule: level, change and two conditions."
        raise MetricsplitError(f"'{text}' is not a value for beam_rules", remedy=remedy)
    return tuple(BeamRule(*map(int, numbers[i : i + 4])) for i in range(0, len(numbers), 4))


def _read_value(parameter: Field[Any], value: object) -> object:
    """The value in the parameter's own type, from that type or from text."""
    text = str(value).strip().lower()
    choices, (least, most) = parameter.metadata["choices"], parameter.metadata["bounds"]
    if parameter.name == "beam_rules":
        beam_rules(text)
        return text
    if choices:
        if text in choices:
            return text
        remedy = did_you_mean(text, choices)
    elif parameter.default is None and text in ("none", "auto"):
        return None
    elif parameter.type in (bool, bool | None):
        if text in SWITCHES:
            return SWITCHES[text]
        remedy = "Use true or false."
    else:
        kind: Any = float if parameter.default is None else type(parameter.default)
        number = Fraction(text) if _NUMBER.fullmatch(text) and not ("/" in text and "e" in text) else None
        if number is not None and least <= float(number) <= most and (kind is not int or number.denominator == 1):
            return kind(number)
        remedy = f"Use a {'whole ' if kind is int else ''}number from {least:g} to {most:g}."
    raise MetricsplitError(f"'{value}' is not a value for {parameter.name}", remedy=remedy)


def value_text(value: object) -> str:
    """A parameter's value as `--set` takes it."""
    return "auto" if value is None else str(value).lower()


DEFAULT_PRESET = "engraver"
PRESETS = {
    "engraver": Style(),
    "strict": Style(syncopes_hide_beats=False, hemiolas=False, dotted_triplets=False),
    "paper": Style(
        planner="report",
        group_by_rhythm=False,
        merging="report",
        hemiolas=True,
        syncope_2_3=True,
        syncope_3_3=True,
        nearest_tuplet_ratio=True,
        beam_rules="genuine",
        beams_at_rests="break",
    ),
}


def preset(name: str) -> Style:
    if name.lower() not in PRESETS:
        raise MetricsplitError(f"unknown style '{name}'", remedy=did_you_mean(name, PRESETS))
    return PRESETS[name.lower()]


AIMS = {
    "engraver": "what a good engraver would print",
    "strict": "every beat visible: no syncope or hemiola hides one",
    "paper": "the metricSplit report to the letter",
}
