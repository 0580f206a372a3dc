"""The command line. Commands only translate arguments; the work is done elsewhere."""

import gc
import signal
import sys

import typer

from . import alternatives, convert, quantize, serve, show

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


def main() -> None:
    # A score is millions of small tuples with no cycles, which the collector would scan again and again.
    gc.set_threshold(200_000, 50, 100)
    # Leaving by an exception lets temporary files be removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    app(prog_name="metricsplit")
