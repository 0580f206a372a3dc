"""A library's failure on damaged input, as an error that the user can act on."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import MetricsplitError

AGAIN = "Export it again from the program that made it."


@contextmanager
def refusing(what: str) -> Iterator[None]:
    """Libraries meet damaged input with any exception at all."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (MetricsplitError, MemoryError):
        raise
    except Exception as error:
        reason = " ".join(str(error).split())[:200] or type(error).__name__
        raise MetricsplitError(f"this {what} is damaged: {reason}", remedy=AGAIN) from None
