"""`convert` and `check`."""

from ..batch.inputs import Conversion
from ..batch.targets import Task, plan_tasks
from . import arguments as a
from .output import run_tasks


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
    merge: a.Merge = False,
    jobs: a.Jobs = 1,
) -> None:
    """Write rhythms as notation, exactly."""
    options = a.read_options(time=time, mts=mts, pickup=pickup, unit=unit, encoding=encoding, tempo=tempo)
    conversion = Conversion(options, a.style_choice(style, settings), merge)
    with a.usage():
        sources = a.inputs_from(inputs, expressions, output=output, formats=formats)
        tasks = plan_tasks(sources, output, formats or (), printed="text")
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
    jobs: a.Jobs = 1,
) -> None:
    """Report what is wrong with the inputs, and write nothing."""
    options = a.read_options(time=time, mts=mts, pickup=pickup, unit=unit, encoding=encoding)
    conversion = Conversion(options, a.style_choice(style, settings))
    run_tasks([Task(source) for source in a.inputs_from(inputs, expressions)], conversion, jobs)
