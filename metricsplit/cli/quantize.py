"""`quantize` and `ratios`."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated

import typer

from ..batch.inputs import Conversion
from ..batch.targets import plan_tasks
from ..errors import MetricsplitError
from ..quantize import plausible_ratios
from ..quantizer.settings import CHORD_WINDOW, checked_settings
from ..read.files import PERFORMED_SUFFIXES
from ..text.files import read_bytes
from . import arguments as a
from .output import emit, run_tasks

Beats = Annotated[Path | None, typer.Option(metavar="FILE", help="The times of the beats, from the first downbeat.")]
Shortest = Annotated[str | None, typer.Option(metavar="LENGTH", help="The shortest value to write, such as 1/16.")]
Tuplets = Annotated[str | None, typer.Option(metavar="LIST", help="The tuplets to allow, such as 3,5, or none.")]
Swing = Annotated[str | None, typer.Option(metavar="RATIO", help="Write swung pairs straight: 2:1, or 60%.")]
Tolerance = Annotated[float, typer.Option(metavar="FACTOR", help="More than 1 for freer playing, less for stricter.")]
Window = Annotated[float, typer.Option(metavar="SECONDS", help="Notes that start within this time are a chord.")]
MaxError = Annotated[
    str | None,
    typer.Option(metavar="BOUND", help="Keep the clock, and move no note by more than this: 25ms, or 1/64."),
]
Quiet = Annotated[bool, typer.Option("-q", "--quiet", help="Do not report the tempo and the notes moved most.")]


def quantize(
    inputs: a.Inputs = None,
    expressions: a.Expressions = None,
    output: a.Output = None,
    formats: a.Formats = None,
    time: a.Time = "",
    tempo: a.Tempo = "",
    beats: Beats = None,
    pickup: a.Pickup = "",
    max_error: MaxError = None,
    shortest: Shortest = None,
    tuplets: Tuplets = None,
    swing: Swing = None,
    tolerance: Tolerance = 1.0,
    chord_window: Window = CHORD_WINDOW,
    style: a.StyleName = None,
    settings: a.Settings = None,
    mts: a.Mts = "",
    unit: a.Unit = "",
    encoding: a.Encoding = "",
    tune: a.Tune = "",
    quiet: Quiet = False,
    jobs: a.Jobs = 1,
) -> None:
    """Find the rhythm that a performance most likely means, or the lightest one within --max-error."""
    from ..batch.quantizing import Quantization, with_beats_from

    options = a.read_options(time=time, mts=mts, pickup=pickup, unit=unit, encoding=encoding, tune=tune, tempo=tempo)
    conversion = Conversion(options, a.style_choice(style, settings))
    with a.usage():
        chosen = checked_settings(shortest, tuplets, swing, tolerance, chord_window, max_error)
        chosen = with_beats_from(read_bytes(beats), str(beats), chosen) if beats else chosen
        sources = a.inputs_from(inputs, expressions, PERFORMED_SUFFIXES, output, formats)
        tasks = plan_tasks(sources, output, formats or (), printed="rhy")
    run_tasks(tasks, Quantization(conversion, chosen, quiet), jobs)


def ratios(
    intervals: Annotated[list[str], typer.Argument(metavar="INTERVAL...", help="Lengths in any one unit.")],
    rubato: Annotated[float, typer.Option(metavar="L", help="Widens the tolerance; 0.18 covers much rubato.")] = 0.0,
    delta: Annotated[str | None, typer.Option(metavar="NUMBER", help="A fixed tolerance, such as 1/3.")] = None,
    powers: Annotated[int, typer.Option(metavar="M", help="One side of a ratio is at most 2 to this power.")] = 2,
    converging: Annotated[bool, typer.Option("--converging", help="Algorithm 4.1 instead of 6.1.")] = False,
) -> None:
    """List the simple ratios that each pair of neighbouring intervals may stand for."""
    with a.usage():
        if len(intervals) < 2:
            raise MetricsplitError("a ratio needs two intervals", remedy="Give lengths such as 1177 592 288.")
        for first, second in pairwise(intervals):
            found = plausible_ratios(first, second, rubato=rubato, delta=delta, powers=powers, converging=converging)
            emit(f"{first}:{second}  {' '.join(map(str, found)) or 'none'}\n")
