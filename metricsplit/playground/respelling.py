"""A dropped MusicXML score with its rhythm notation mended, and what was changed."""

from base64 import b64decode, b64encode

from ..errors import MetricsplitError
from ..read.style_file import StyleChoice
from ..respelling.request import Request
from .messages import Json
from .query import Query

LISTED = 1_000


def respelled(query: Query) -> Json:
    from ..respelling.scores import respell_file

    try:
        data = b64decode(query.data, validate=True)
    except ValueError:
        raise MetricsplitError("a file must be sent in Base64") from None
    style = StyleChoice(query.preset, tuple(query.settings.items())).style()
    result = respell_file(data, query.name, Request(style, query.all))
    fields = ("bar", "part", "voice", "faults", "before", "after")
    return {
        "data": b64encode(result.data).decode(),
        "count": len(result.changes),
        "changes": [{name: getattr(change, name) for name in fields} for change in result.changes[:LISTED]],
    }
