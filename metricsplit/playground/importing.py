"""From a dropped file to what the page holds: the text of a rhythm file, or a style."""

from base64 import b64decode
from pathlib import PurePath

from ..api import as_score
from ..errors import MetricsplitError
from ..exporting import export
from ..read.files import read_data
from ..read.options import ReadOptions
from ..read.style_file import StyleChoice, read_style
from ..read.text import decode
from ..style import value_text
from .messages import Json
from .query import Query


def imported(query: Query) -> Json:
    try:
        data = b64decode(query.data, validate=True)
    except ValueError:
        raise MetricsplitError("a file must be sent in Base64") from None
    suffix = PurePath(query.name).suffix.lower()
    if suffix == ".toml":
        preset, settings = read_style(decode(data, query.name))
        return {"preset": preset.lower(), "settings": {name: value_text(value) for name, value in settings}}
    if suffix == ".rhy":
        return {"text": decode(data, query.name).text}
    return {"text": export(as_score(read_data(data, query.name, ReadOptions()), StyleChoice()), "rhy")}
