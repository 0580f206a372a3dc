"""Errors and warnings in the form that the page shows."""

import warnings
from collections.abc import Callable
from typing import Any

from ..errors import Message, MetricsplitError, MetricsplitWarning

Json = dict[str, Any]


def failure(error: MetricsplitError) -> Json:
    return {"result": None, "messages": [_described(error)]}


def answer(work: Callable[[], Json]) -> Json:
    """The work's result, or None after an error, with everything that it had to say."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MetricsplitWarning)
        try:
            outcome: Json = {"result": work(), "messages": []}
        except MetricsplitError as error:
            outcome = failure(error)
        except Exception as error:
            outcome = failure(MetricsplitError(f"internal error: {error!r}", remedy="Please report it, with the text."))
    heard = {str(each.message): each.message for each in caught if isinstance(each.message, MetricsplitWarning)}
    return outcome | {"messages": [*outcome["messages"], *map(_described, heard.values())]}


def _described(message: Message) -> Json:
    return {
        "kind": "error" if isinstance(message, MetricsplitError) else "warning",
        "problem": message.problem,
        "remedy": message.remedy,
        "file": message.file,
        "line": message.line,
        "column": message.column,
    }
