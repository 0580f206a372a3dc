"""The columns of a JSON table: a list of times, a list of objects, a list of rows, or an object of lists."""

import json
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ...errors import MetricsplitError, Place, Source
from ...text import limits
from .columns import Cell, Column, column_named, heading, is_timing

SHAPES = (
    'Write a list like [{"onset": 0, "duration": "1/4"}], an object like {"duration": ["1/4"]}, or a list of times.'
)


def parse_json(source: Source) -> Any:
    """Numbers stay as they were written, because their digits say how exact they are."""
    limits.TABLE_ROWS.check(source.text.count("{"), Place(source, 0))
    try:
        return json.loads(source.text, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and re.match(r"\s*{.*}\s*\n", source.text):  # JSON Lines
            return [parse_json(Source(source.name, line)) for line in source.text.split("\n") if line.strip()]
        raise MetricsplitError(f"this is not JSON: {error.msg}", Place(source, error.pos), SHAPES) from None
    except RecursionError:
        raise limits.NESTING.error(Place(source, 0)) from None


def json_columns(value: Any) -> list[Column]:
    if isinstance(value, dict):
        lists = {name: each for name, each in value.items() if isinstance(each, list)}
        if not any(map(is_timing, lists)):
            return json_columns(next((each for each in lists.values() if each and isinstance(each[0], dict)), None))
        columns = [column_named(name, _cells(each)) for name, each in lists.items() if heading(name)]
        if len({len(column.cells) for column in columns}) > 1:
            raise MetricsplitError("these lists differ in length", remedy="Give each list one value for each note.")
        return columns + _ignored(lists)
    if not isinstance(value, list) or not value:
        raise MetricsplitError("this JSON is neither a metricsplit score nor a table", remedy=SHAPES)
    if all(isinstance(row, list) for row in value):
        value = [dict(zip(map(str, value[0]), row, strict=False)) for row in value[1:]]
    if not all(isinstance(row, dict) for row in value):
        return [Column("times", None, _cells(value))]
    names = dict.fromkeys(name for row in value for name in row)
    headings = list(filter(heading, names))[:100]
    return [column_named(name, _cells([row.get(name) for row in value])) for name in headings] + _ignored(names)


def _ignored(names: Iterable[str]) -> list[Column]:
    return [column_named(name, []) for name in names if not heading(name)]


def _cells(values: Sequence[Any]) -> list[Cell]:
    limits.TABLE_ROWS.check(len(values))
    return [Cell(_text(value), None, row) for row, value in enumerate(values, 1)]


def _text(value: Any) -> str:
    if isinstance(value, list):  # a chord
        return "+".join(each if isinstance(each, str) else "?" for each in value)
    return "" if value is None else "{...}" if isinstance(value, dict) else str(value).strip()
