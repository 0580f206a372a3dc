"""The command line. Commands only translate arguments; the work is done elsewhere."""

import atexit
import gc
import signal
import sys
from collections.abc import Callable, Iterable
from typing import Annotated

import typer

from .. import __version__
from . import alternatives, convert, quantize, respell, serve, show

# Each command, with the example that ends its help.
COMMANDS: dict[Callable[..., None], str] = {
    convert.convert: "convert -e '1/4 1/8 1/8 3*1/12' --time 3/4 -o bar.musicxml",
    convert.check: "check -e 'time: 3/4; 1/2 1/4 | 3/4'",
    respell.respell: "respell song.musicxml -o mended.musicxml",
    quantize.quantize: "quantize -e 'seconds: 0 0.61 0.9 1.22' --tempo 100",
    quantize.ratios: "ratios 1177 592 288",
    show.tree: "tree --time 7/8",
    show.styles: "styles strict",
    show.timeline: "timeline -e '1/4 3*1/12 1/2'",
    alternatives.alternatives: "alternatives -e '3*1/4' --time 6/8",
    alternatives.grammar: "grammar --depth 2",
    serve.serve: "serve --port 8765",
}


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"metricsplit {__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _app(commands: Iterable[Callable[..., None]], *, completes: bool) -> typer.Typer:
    made = typer.Typer(
        callback=_program,
        help="Exact, readable rhythm notation from any sequence of durations.",
        no_args_is_help=True,
        add_completion=completes,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for command in commands:
        # With no short help of its own, the list of commands would cut a description short.
        made.command(short_help=command.__doc__, epilog=f"\b\nExample:\n  metricsplit {COMMANDS[command]}")(command)
    return made


app = _app(COMMANDS, completes=True)


def main() -> None:
    # A score is millions of small tuples with no cycles, which the collector would scan again and again.
    gc.set_threshold(200_000, 50, 100)
    gc.freeze()  # nor need it scan the modules
    atexit.register(gc.freeze)  # or anything at all, when the process ends
    # Leaving by an exception lets temporary files be removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    # Typer prepares all commands and their completion before it runs one, which would slow each start.
    named = [command for command in COMMANDS if command.__name__ in sys.argv[1:2]]
    program = _app(named, completes=False) if named else app
    program(prog_name="metricsplit")
