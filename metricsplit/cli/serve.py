"""`serve`."""

from typing import Annotated

import typer

from .output import reporting

Port = Annotated[int, typer.Option("--port", min=0, max=65535, metavar="N", help="0 picks a free one.")]


def serve(port: Port = 8765) -> None:
    """Start the playground: a page on this computer that engraves a rhythm as you type it."""
    from .. import playground

    with reporting("metricsplit"):
        playground.serve(port, lambda address: typer.echo(f"The playground is at {address} (Ctrl+C stops it)."))
