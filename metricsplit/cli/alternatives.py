"""`alternatives` and `grammar`."""

from pathlib import Path
from typing import Annotated

import typer

from .. import api
from ..batch.inputs import Conversion
from ..batch.targets import plan_tasks
from ..read.options import ReadOptions
from ..read.style_file import StyleChoice
from . import arguments as a
from .output import emit, reporting, run_tasks
from .progress import working

GrammarFile = Annotated[Path | None, typer.Option("--grammar", metavar="FILE", help="A weighted rhythm grammar.")]


def alternatives(
    name: a.OneInput = None,
    expressions: a.Expressions = None,
    k: Annotated[int, typer.Option("-k", min=1, metavar="K", help="How many.")] = 5,
    bar: Annotated[int | None, typer.Option("--bar", metavar="N", help="Default: the first.")] = None,
    part: Annotated[str, typer.Option("--part", metavar="NAME|N")] = "1",
    voice: Annotated[int, typer.Option("--voice", metavar="N")] = 1,
    grammar: GrammarFile = None,
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE", help="Engrave them on a sheet.")
    ] = None,
    formats: a.Formats = None,
    style: a.StyleName = None,
    settings: a.Settings = None,
    time: a.Time = "",
    mts: a.Mts = "",
    pickup: a.Pickup = "",
    unit: a.Unit = "",
    encoding: a.Encoding = "",
    tune: a.Tune = "",
    merge: a.Merge = False,
) -> None:
    """List the best distinct notations of one bar, each with its cost."""
    options = a.read_options(time=time, mts=mts, pickup=pickup, unit=unit, encoding=encoding, tune=tune)
    conversion = Conversion(options, a.style_choice(style, settings), merge)
    source = a.one_input(name, expressions)
    with a.usage():
        [task] = plan_tasks([source], output, formats or (), printed="text")
    with reporting(source.name), working():
        music, (preset, changes) = conversion.read(source), conversion.choice
        found = api.alternatives(
            music, k=k, bar=bar, part=part, voice=voice, grammar=grammar, style=preset or None, settings=dict(changes)
        )
    if output or task.targets[0].format != "text":
        run_tasks([task], lambda _: found.sheet())
    else:
        emit(str(found))


def grammar(
    scores: Annotated[
        list[str] | None, typer.Argument(metavar="SCORE...", help="Files or folders to learn from.")
    ] = None,
    grammar: GrammarFile = None,
    depth: Annotated[int, typer.Option("--depth", min=1, max=8, metavar="N", help="Levels of division.")] = 4,
) -> None:
    """Print a weighted rhythm grammar: by the ranking of arities, or weighted by your scores."""
    from ..engine.trees.grammar import grammar_text, load_grammar
    from ..engine.trees.weights import arity_grammar, estimated

    conversion = Conversion(ReadOptions(), StyleChoice())
    inputs = a.inputs_from(scores, None) if scores else []
    with reporting("metricsplit"), working():
        rules, note = load_grammar(grammar) if grammar else arity_grammar(depth), ""
        if inputs:
            rules, derived, bars = estimated(rules, map(conversion, inputs))
            note = f"# Estimated from the {derived} of {bars} bars that the grammar can derive.\n"
    emit(note + grammar_text(rules))
