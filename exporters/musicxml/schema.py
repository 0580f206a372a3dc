"""Validation against the W3C schema that lies beside this file, with no network."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from lxml import etree

from ...errors import MetricsplitError

CHUNKS_AT_ONCE = 200
# The schema imports these two by URL. It needs only the names of a few attributes from them.
IMPORTS = {
    "xml.xsd": ("http://www.w3.org/XML/1998/namespace", ("lang", "space")),
    "xlink.xsd": ("http://www.w3.org/1999/xlink", ("href", "type", "role", "title", "show", "actuate")),
}


class _Imports(etree.Resolver):
    def resolve(self, url: str, public_id: str, context: Any = None) -> Any:
        namespace, names = IMPORTS[url.rpartition("/")[2]]
        attributes = "".join(f'<attribute name="{name}" type="string"/>' for name in names)
        schema = f'<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{namespace}">{attributes}</schema>'
        return self.resolve_string(schema, context, base_url=url)


@cache
def _schema() -> etree.XMLSchema:
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Imports())
    text = Path(__file__).with_name("musicxml-4.0.xsd").read_bytes()
    return etree.XMLSchema(etree.fromstring(text, parser))


class _Discard:
    """A parser target that builds no tree, so that a document of any size is checked in little memory."""

    def close(self) -> None:
        pass


def validated(chunks: Iterable[str]) -> Iterator[str]:
    """The same text, checked as it passes. A fault is raised after the last piece, before the file is put in place."""
    options: dict[str, Any] = {"schema": _schema(), "target": _Discard(), "resolve_entities": False}
    parser: Any = etree.XMLParser(**options)
    waiting = iter(chunks)
    try:
        while text := "".join(islice(waiting, CHUNKS_AT_ONCE)):
            parser.feed(text.encode())
            yield text
        parser.close()
        # With a target, what the schema forbids is logged and not raised.
        faults = [entry.message for entry in parser.feed_error_log]
    except etree.XMLSyntaxError as error:
        faults = [str(error)]
    if faults:
        raise MetricsplitError(f"this score cannot be written as valid MusicXML: {faults[0]}")
