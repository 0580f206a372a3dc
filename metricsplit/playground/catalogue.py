"""What the page's menus and controls are made from."""

from dataclasses import Field
from importlib.resources import files
from typing import Any

from ..exporting import formats
from ..style import AIMS, PARAMETERS, Style, value_text
from .messages import Json


def catalogue() -> Json:
    examples = sorted(files("metricsplit.fixtures").iterdir(), key=lambda file: file.name)
    return {
        "examples": [
            {"name": file.name.removesuffix(".rhy"), "text": file.read_text(encoding="utf-8")}
            for file in examples
            if file.name.endswith(".rhy")
        ],
        "presets": [{"name": name, "aim": aim} for name, aim in AIMS.items()],
        "parameters": [_control(parameter) for parameter in PARAMETERS.values()],
        "defaults": values_of(Style()),
        "formats": formats(),
    }


def values_of(style: Style) -> dict[str, str]:
    return {name: value_text(getattr(style, name)) for name in PARAMETERS}


def _control(parameter: Field[Any]) -> Json:
    if parameter.type == bool | None:
        return {"name": parameter.name, "kind": "choice", **parameter.metadata, "choices": ("auto", "true", "false")}
    kinds = {bool: "switch", int: "integer", float: "number", type(None): "number"}
    kind = "choice" if parameter.metadata["choices"] else kinds.get(type(parameter.default), "text")
    return {"name": parameter.name, "kind": kind, **parameter.metadata}
