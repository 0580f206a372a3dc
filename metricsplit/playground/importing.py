"""From a dropped file to what the page holds: the text of a rhythm file, or a style."""

from base64 import b64decode
from pathlib import PurePath

from ..api import as_score
from ..errors import MetricsplitError, warn
from ..exporting import export
from ..piece import Piece
from ..quantizer.music import quantize_music
from ..quantizer.settings import Settings
from ..read.files import read_any, read_data
from ..read.options import ReadOptions
from ..read.style_file import StyleChoice, read_style
from ..score import Score
from ..style import value_text
from ..text.decoding import decode
from ..timing.performance import Performance
from .messages import Json
from .query import Query


def imported(query: Query) -> Json:
    """A rhythm file comes as it was written, mistakes included. Only what has no exact reading is quantized."""
    try:
        data, name = b64decode(query.data, validate=True), query.name
    except ValueError:
        raise MetricsplitError("a file must be sent in Base64") from None
    suffix = PurePath(name).suffix.lower()
    if suffix == ".toml":
        preset, settings = read_style(decode(data, name))
        return {"preset": preset.lower(), "settings": {key: value_text(value) for key, value in settings}}
    try:
        music = read_data(data, name, ReadOptions())
    except MetricsplitError:
        if performance := _performance(data, name):
            piece, report = quantize_music(performance, Settings())
            warn(f"quantized: {report}", file=name)
            return {"text": _rhythm_file(piece)}
        if suffix != ".rhy":
            raise
    return {"text": decode(data, name).text if suffix == ".rhy" else _rhythm_file(music)}


def _performance(data: bytes, name: str) -> Performance | None:
    try:
        music = read_any(data, name, ReadOptions(performed=True))
    except MetricsplitError:
        return None
    return music if isinstance(music, Performance) else None


def _rhythm_file(music: Piece | Score) -> str:
    return str(export(as_score(music, StyleChoice()), "rhy"))
