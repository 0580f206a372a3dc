"""The command line. Commands only translate arguments; the work is done elsewhere."""

import gc
import signal
import sys
from typing import Annotated

import typer

from .. import __version__
from . import alternatives, convert, quantize, respell, serve, show

app = typer.Typer(
    help="Exact, readable rhythm notation from any sequence of durations.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
COMMANDS = (
    convert.convert,
    convert.check,
    respell.respell,
    quantize.quantize,
    quantize.ratios,
    show.tree,
    show.styles,
    show.timeline,
    alternatives.alternatives,
    alternatives.grammar,
    serve.serve,
)
for command in COMMANDS:
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"metricsplit {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # A score is millions of small tuples with no cycles, which the collector would scan again and again.
    gc.set_threshold(200_000, 50, 100)
    # Leaving by an exception lets temporary files be removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    app(prog_name="metricsplit")
