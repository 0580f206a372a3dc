"""`tree`, `styles` and `timeline`."""

from typing import Annotated

import typer

from ..batch.inputs import Conversion
from ..errors import Place, Source
from ..meter.conventional import shape_of
from ..meter.dump import dump
from ..meter.mts import parse_mts, warn_of_traps
from ..read.options import parse_options
from ..read.style_file import style_file_text
from ..timing.timeline import timeline_of
from . import arguments as a
from . import reports
from .output import emit, reporting
from .progress import working


def tree(
    specification: Annotated[str, typer.Argument(metavar="MTS", help="Such as '1/2(2*(2|3))'.")] = "",
    time: Annotated[str, typer.Option("--time", metavar="SIGNATURE", help="Show a signature's own tree.")] = "",
    symbols: Annotated[bool, typer.Option("--symbols", help="Add each node's symbol and genuine beams.")] = False,
    style: a.StyleName = "paper",
    settings: a.Settings = None,
) -> None:
    """Print a metric tree, as in Figure 5 of the metricSplit report."""
    if bool(specification) == bool(time):
        raise typer.BadParameter("give either an MTS or --time")
    chosen = a.style_choice(style, settings).style()
    with reporting("<mts>"):
        source = Source("<mts>", specification)
        shape = shape_of(parse_options(time=time).meters[0]) if time else parse_mts(source)
        warn_of_traps(shape, Place(source, 0))
        text = dump(
            shape, chosen.nearest_tuplet_ratio, lambda node: reports.node_remark(node, chosen) if symbols else ""
        )
    emit(text)


def styles(
    name: Annotated[str | None, typer.Argument(metavar="NAME|FILE", help="Explain this style, as TOML.")] = None,
    settings: a.Settings = None,
) -> None:
    """List the presets and every style parameter."""
    emit(style_file_text(a.style_choice(name, settings).style()) if name or settings else reports.presets_report())


def timeline(
    name: a.OneInput = None,
    expressions: a.Expressions = None,
    settings: a.Settings = None,
    time: a.Time = "",
    encoding: a.Encoding = "",
    tune: a.Tune = "",
) -> None:
    """Print the exact common time of every event and bar line."""
    options = a.read_options(time=time, encoding=encoding, tune=tune)
    conversion = Conversion(options, a.style_choice(None, settings))
    source = a.one_input(name, expressions)
    with reporting(source.name), working():
        text = reports.timeline_report(timeline_of(conversion(source)))
    emit(text)
