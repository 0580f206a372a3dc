"""How a Score shows itself in Jupyter."""

from ...errors import MetricsplitError, warn
from ...exporting import export
from ...score import Score

# Notebooks show the picture as an image, so it cannot follow a dark theme and needs its own paper.
PAPER = '<rect x="-100%" y="-100%" width="300%" height="300%" fill="white" style="stroke:none"/>'


def picture(score: Score) -> str | None:
    """SVG, or None for a score that cannot be drawn, which the notebook then shows as text."""
    try:
        svg = str(export(score, "svg"))
    except MetricsplitError as error:
        warn(f"this score cannot be drawn: {error.problem}", remedy=error.remedy)
        return None
    inside = svg.index(">", svg.index("<svg")) + 1
    return svg[:inside] + PAPER + svg[inside:]
