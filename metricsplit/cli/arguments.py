"""Arguments that several commands share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer

from .. import exporting
from ..batch.inputs import Input, find_inputs
from ..errors import MetricsplitError
from ..read.files import FOLDER_SUFFIXES
from ..read.options import ReadOptions, parse_options
from ..read.style_file import StyleChoice, choose
from ..style import PARAMETERS, PRESETS

WRONG_USAGE = 2

Inputs = Annotated[
    list[str] | None, typer.Argument(metavar="INPUT...", help="Files, folders, or - for standard input.")
]
OneInput = Annotated[str | None, typer.Argument(metavar="INPUT", help="A file, or - for standard input.")]
Expressions = Annotated[
    list[str] | None,
    typer.Option(
        "-e", "--expression", metavar="RHYTHM", help="A rhythm; ';' starts a line. Repeat it for more voices."
    ),
]
Output = Annotated[str | None, typer.Option("-o", "--output", metavar="FILE|DIR", help="Default: standard output.")]
Formats = Annotated[
    list[str] | None,
    typer.Option(
        "--to",
        metavar="FORMAT",
        help="ly, ily, musicxml, mxl, mscz, text, json, rhy, midi, svg, pdf or png. Repeatable.",
        autocompletion=exporting.formats,
    ),
]
StyleName = Annotated[
    str | None,
    typer.Option("--style", metavar="NAME|FILE", help="A preset or a TOML file.", autocompletion=lambda: list(PRESETS)),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="A style parameter. Repeatable.",
        autocompletion=lambda: [f"{name}=" for name in PARAMETERS],
    ),
]
Time = Annotated[str, typer.Option("--time", metavar="SIGNATURE", help="The opening time signature, such as 6/8.")]
Mts = Annotated[str, typer.Option("--mts", metavar="TREE", help="The opening metric tree, such as '3*1/4(2|3)'.")]
Pickup = Annotated[str, typer.Option("--pickup", metavar="LENGTH", help="The length of an opening incomplete bar.")]
Unit = Annotated[
    str,
    typer.Option("--unit", metavar="LENGTH", help="What the number 1 means; 1/4, or in a table seconds, ms or beats."),
]
Tempo = Annotated[str, typer.Option("--tempo", metavar="TEMPO", help="The opening tempo, such as 72 or '3/8=60'.")]
Encoding = Annotated[
    str, typer.Option("--encoding", metavar="NAME", help="Of text that is not Unicode, such as cp1250.")
]
Tune = Annotated[str, typer.Option("--tune", metavar="N", help="The tune of an ABC file, by its X: number.")]
Merge = Annotated[bool, typer.Option("--merge-voices", help="Merge the voices of each staff into one polyrhythm.")]
Jobs = Annotated[int, typer.Option("-j", "--jobs", min=1, max=256, metavar="N", help="Processes to use.")]


@contextmanager
def usage() -> Iterator[None]:
    """An error in here is one of the arguments, not of an input."""
    try:
        yield
    except MetricsplitError as error:
        typer.echo(error if error.file else f"metricsplit: {error}", err=True)
        raise typer.Exit(WRONG_USAGE) from None


def style_choice(style: str | None, settings: list[str] | None) -> StyleChoice:
    pairs = [setting.partition("=") for setting in settings or ()]
    with usage():
        for name, equals, _ in pairs:
            if not equals:
                raise MetricsplitError(f"--set {name} has no value", remedy="Write it like --set hemiolas=false.")
        return choose(style, [(name.strip(), value) for name, _, value in pairs])


def read_options(**texts: str) -> ReadOptions:
    with usage(), warnings.catch_warnings(record=True) as caught:
        options = parse_options(**texts)
    for warning in caught:
        typer.echo(warning.message, err=True)
    return options


def inputs_from(
    names: list[str] | None,
    expressions: list[str] | None,
    suffixes: Sequence[str] = FOLDER_SUFFIXES,
    output: str | None = None,
    formats: list[str] | None = None,
    *,
    subfolders: bool = True,
) -> list[Input]:
    with usage():
        if not (names or expressions):
            raise MetricsplitError("there is no input", remedy="Name a file, or give a rhythm: -e '1/4 1/8 1/8'.")
        return find_inputs(names or (), expressions or (), suffixes, output, formats or (), subfolders=subfolders)


def one_input(name: str | None, expressions: list[str] | None) -> Input:
    inputs = inputs_from([name] if name else None, expressions)
    with usage():
        if len(inputs) > 1:
            raise MetricsplitError("this command takes one input", remedy="Name one file, or use -e.")
    return inputs[0]
