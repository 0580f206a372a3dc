"""The command line. Commands only translate arguments; the work is done elsewhere."""

import gc
import signal
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from .. import __version__
from . import alternatives, convert, quantize, respell, serve, show

app = typer.Typer(
    help="Exact, readable rhythm notation from any sequence of durations.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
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
for command, example in COMMANDS.items():
    # With no short help of its own, the list of commands would cut a description short.
    app.command(short_help=command.__doc__, epilog=f"\b\nExample:\n  metricsplit {example}")(command)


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


def _keep_only(names: list[str]) -> None:
    """Typer prepares the options of every command before it runs one, which would slow each start."""
    named = [info for info in app.registered_commands if info.callback and info.callback.__name__ in names]
    if named:
        app.registered_commands = named


def main() -> None:
    # A score is millions of small tuples with no cycles, which the collector would scan again and again.
    gc.set_threshold(200_000, 50, 100)
    gc.freeze()  # nor need it scan the modules, least of all when Python exits
    # Leaving by an exception lets temporary files be removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    _keep_only(sys.argv[1:2])
    app(prog_name="metricsplit")
