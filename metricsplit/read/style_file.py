"""Choosing a style: a preset or a TOML file, the rhythm file's own settings, and those of the caller."""

import os
import re
import textwrap
from collections.abc import Iterable, Mapping
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ..errors import MetricsplitError, Place, Source, warn
from ..style import DEFAULT_PRESET, PARAMETERS, PRESETS, Style, idle_parameters, preset, value_text
from ..text.arguments import wrong_type
from ..text.decoding import decode
from ..text.files import read_bytes

Settings = tuple[tuple[str, object], ...]
StyleArgument = Style | str | os.PathLike[str] | None


class StyleChoice(NamedTuple):
    """What the caller asks for. Its preset replaces the file's; its settings come after the file's."""

    preset: str = ""
    settings: Settings = ()

    def style(self, file_preset: str = "", file_settings: Iterable[tuple[str, object]] = ()) -> Style:
        base = preset(self.preset or file_preset or DEFAULT_PRESET)
        style = base.with_settings(file_settings).with_settings(self.settings)
        for name, needed in idle_parameters(style).items():
            if getattr(style, name) not in (getattr(base, name), PARAMETERS[name].default):
                warn(f"{name} has no effect in this style", remedy=f"It needs {needed}.")
        return style


def choose(style: StyleArgument, settings: Mapping[str, object] | Iterable[tuple[str, object]] = ()) -> StyleChoice:
    if isinstance(style, Style):
        choice = StyleChoice("", tuple((name, value) for name, value in vars(style).items() if name[0] != "_"))
    elif style is None or (isinstance(style, str) and _is_name(style)):
        choice = StyleChoice(style or "")
    elif not isinstance(style, str | os.PathLike):
        raise wrong_type("style", "a preset's name, a path or a Style", style)
    else:
        choice = read_style(decode(read_bytes(Path(style)), str(style)))
    if isinstance(settings, str):
        raise wrong_type("settings", "a dict", settings)
    choice = choice._replace(settings=choice.settings + tuple(dict(settings).items()))
    preset(choice.preset or DEFAULT_PRESET).with_settings(choice.settings)  # refuses what is wrong at once
    return choice


def _is_name(text: str) -> bool:
    return text.lower() in PRESETS or not (re.search(r"[./\\]", text) or os.path.isfile(text))


def read_style(source: Source) -> StyleChoice:
    import tomllib

    try:
        table = tomllib.loads(source.text)
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", str(error))
        lines = source.text.split("\n")[: int(found[2]) - 1] if found else []
        offset = sum(len(line) + 1 for line in lines) + int(found[3]) - 1 if found else len(source.text.rstrip())
        problem = f"not valid TOML: {found[1] if found else error}"
        raise MetricsplitError(problem, Place(source, offset), 'Write lines like extends = "strict".') from None
    for name, value in table.items():
        try:
            preset(str(value)) if name == "extends" else Style().with_settings({name: value})
        except MetricsplitError as error:
            line = re.search(rf"(?m)^\W*{re.escape(name)}\b", source.text)
            raise error.located(Place(source, line.end() - len(name) if line else 0)) from None
    return StyleChoice(str(table.pop("extends", "")), tuple(table.items()))


def style_file_text(style: Style) -> str:
    """Every parameter with its meaning, as a style file."""
    blocks = []
    for phase, parameters in groupby(PARAMETERS.values(), key=lambda parameter: parameter.metadata["phase"]):
        lines = [f"# --- {phase} ---"]
        for parameter in parameters:
            choices = parameter.metadata["choices"]
            explanation = parameter.metadata["help"] + (f" ({', '.join(choices)})" if choices else "")
            value = getattr(style, parameter.name)
            text = " ".join(value_text(value).split())
            lines += textwrap.wrap(explanation, 118, initial_indent="# ", subsequent_indent="# ")
            lines.append(f"{parameter.name} = " + (text if isinstance(value, int | float) else f'"{text}"'))
        blocks.append("\n".join(lines) + "\n")
    return "\n".join(blocks)
