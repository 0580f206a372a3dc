"""`convert` and `check`."""

from typing import Annotated

import typer

from ..batch.inputs import Conversion
from ..batch.targets import Task, plan_parts, plan_tasks
from . import arguments as a
from .output import run_tasks

Parts = Annotated[bool, typer.Option("--parts", help="Write a file for each part, in place of the score.")]
Update = Annotated[bool, typer.Option("--update", help="Skip the outputs whose input and options have not changed.")]
Shallow = Annotated[bool, typer.Option("--no-subfolders", help="Of a folder, take only the files that stand in it.")]


def convert(
    inputs: a.Inputs = None,
    expressions: a.Expressions = None,
    output: a.Output = None,
    formats: a.Formats = None,
    style: a.StyleName = None,
    settings: a.Settings = None,
    time: a.Time = "",
    mts: a.Mts = "",
    pickup: a.Pickup = "",
    unit: a.Unit = "",
    tempo: a.Tempo = "",
    encoding: a.Encoding = "",
    tune: a.Tune = "",
    merge: a.Merge = False,
    parts: Parts = False,
    update: Update = False,
    shallow: Shallow = False,
    jobs: a.Jobs = 1,
) -> None:
    """Write rhythms as notation, exactly."""
    options = a.read_options(time=time, mts=mts, pickup=pickup, unit=unit, encoding=encoding, tune=tune, tempo=tempo)
    conversion = Conversion(options, a.style_choice(style, settings), merge, for_players=parts)
    with a.usage():
        sources = a.inputs_from(inputs, expressions, output=output, formats=formats, subfolders=not shallow)
        if parts:
            tasks = plan_parts(sources, output, formats or ())
        else:
            tasks = plan_tasks(sources, output, formats or (), printed="text")
    if update:
        from ..batch.updating import outdated

        tasks = outdated(tasks, conversion)
        typer.echo(f"metricsplit: {len(tasks)} of {len(sources)} inputs to convert", err=True)
    run_tasks(tasks, conversion, jobs)


def check(
    inputs: a.Inputs = None,
    expressions: a.Expressions = None,
    style: a.StyleName = None,
    settings: a.Settings = None,
    time: a.Time = "",
    mts: a.Mts = "",
    pickup: a.Pickup = "",
    unit: a.Unit = "",
    encoding: a.Encoding = "",
    tune: a.Tune = "",
    jobs: a.Jobs = 1,
) -> None:
    """Report what is wrong with the inputs, and write nothing."""
    options = a.read_options(time=time, mts=mts, pickup=pickup, unit=unit, encoding=encoding, tune=tune)
    conversion = Conversion(options, a.style_choice(style, settings))
    run_tasks([Task(source) for source in a.inputs_from(inputs, expressions)], conversion, jobs)
