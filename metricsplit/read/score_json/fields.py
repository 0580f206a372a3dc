"""JSON objects whose fields are checked as they are read."""

import json
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from ...errors import MetricsplitError, Place, Source
from ...text import limits
from ...text.numbers import exact

T = TypeVar("T")
REQUIRED: Any = object()


class Fields:
    """A JSON object whose fields are read with their types."""

    def __init__(self, fields: object) -> None:
        if not isinstance(fields, dict):
            raise MetricsplitError(f"expected an object, not {json.dumps(fields)[:40]}")
        self.fields: dict[str, Any] = fields

    def get(self, name: str, kind: type[T], default: T = REQUIRED, valid: Callable[[T], object] = lambda _: True) -> T:
        value = self.fields.get(name)
        if value is None and default is not REQUIRED:
            return default
        if type(value) is not kind or not valid(value):
            raise MetricsplitError(
                f"'{name}' is missing" if value is None else f"'{name}' cannot be {str(value)[:40]!r}"
            )
        return value

    def word(self, name: str, choices: Sequence[str]) -> str:
        return self.get(name, str, "", lambda word: not word or word in choices)

    def count(self, name: str, most: int, default: int = 0) -> int:
        return self.get(name, int, default, lambda count: 0 <= count <= most)

    def fraction(self, name: str, default: Fraction | None = None) -> Fraction:
        """Positive, unless its default is zero."""
        if default is not None and name not in self.fields:
            return default
        return exact(self.get(name, str, valid=lambda text: exact(text) > 0 or (default == 0 == exact(text))))

    def items(self, name: str, kind: type[T], default: list[T] = REQUIRED) -> list[T]:
        return self.get(name, list, default, lambda items: all(type(item) is kind for item in items))

    def indices(self, name: str, count: int) -> tuple[int, ...]:
        """Into a list of `count` things."""
        return tuple(self.get(name, list, [], lambda all_: all(type(i) is int and 0 <= i < count for i in all_)))

    def optional_count(self, name: str, most: int) -> int | None:
        return None if self.fields.get(name) is None else self.count(name, most)

    def inner(self, name: str) -> "Fields":
        return Fields(self.get(name, dict, {}))

    def any_objects(self, name: str) -> "list[Fields]":
        return [Fields(item) for item in self.get(name, list, [])]

    def objects(self, name: str) -> "list[Fields]":
        """At least one."""
        return [Fields(item) for item in self.get(name, list, valid=len)]


def parse_json(source: Source) -> object:
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        raise MetricsplitError(f"not valid JSON: {error.msg}", Place(source, error.pos), "Mend the file.") from None
    except RecursionError:
        raise limits.NESTING.error() from None
    except ValueError:
        raise limits.DIGITS.error() from None
