"""`respell`."""

from collections.abc import Iterator
from typing import Annotated

import typer

from ..respelling.request import Request, parse_bars
from . import arguments as a
from .output import FAILED, reporting, show_all

InPlace = Annotated[bool, typer.Option("--in-place", help="Replace each file that changes, and list the changes.")]
Check = Annotated[bool, typer.Option("--check", help="Only list the changes, and exit with 1 if there are any.")]
Format = Annotated[str, typer.Option("--to", metavar="FORMAT", help="musicxml or mxl. Default: as the input.")]
All = Annotated[bool, typer.Option("--all", help="Write every bar in the style, the sound ones too.")]
Bars = Annotated[str, typer.Option("--bars", metavar="RANGE", help="Only these bars, such as 5-12 or 3,7,20-.")]
Parts = Annotated[list[str] | None, typer.Option("--part", metavar="NAME", help="Only this part. Repeatable.")]
Sheet = Annotated[
    str | None, typer.Option("--sheet", metavar="FILE", help="Engrave the changes, before and after, as a PDF.")
]


def respell(
    inputs: a.Inputs = None,
    output: a.Output = None,
    in_place: InPlace = False,
    check: Check = False,
    format: Format = "",
    everything: All = False,
    bars: Bars = "",
    parts: Parts = None,
    sheet: Sheet = None,
    style: a.StyleName = None,
    settings: a.Settings = None,
    jobs: a.Jobs = 1,
) -> None:
    """Mend the rhythm notation of MusicXML scores, and touch nothing else."""
    from ..batch.respelling import Respelling, Reviewed, checked_sheet, find_scores, plan_respelling, write_sheet

    choice = a.style_choice(style, settings)
    with a.usage():
        request = Request(choice.style(), everything, parse_bars(bars), tuple(parts or ()))
        tasks = plan_respelling(find_scores(inputs or (), output), output, format, in_place=in_place, check=check)
        sheet_path = checked_sheet(sheet)
    work = Respelling(request, lists_changes=check or in_place, in_place=in_place, draws=bool(sheet_path))
    changed: list[Reviewed] = []

    def outcomes() -> Iterator[Reviewed]:
        any_failed = False
        for outcome in work.run(tasks, jobs):
            yield outcome
            any_failed |= outcome.failed
            if outcome.changes:
                changed.append(outcome)
        if sheet_path and (changed or not any_failed):  # an empty sheet says that all is well
            with reporting(str(sheet_path)):
                write_sheet(sheet_path, changed)

    show_all(outcomes(), tasks)
    if check and changed:
        raise typer.Exit(FAILED)
