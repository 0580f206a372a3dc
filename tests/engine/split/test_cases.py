"""Tables of small inputs: file text, options, and the accepted results."""

from pathlib import Path

import pytest
from support import beamed, spelled

ROWS = [
    line.split("\t")
    for table in sorted(Path(__file__).parent.glob("*.tsv"))
    for line in table.read_text().splitlines()
    if not line.startswith("#")
]


@pytest.mark.parametrize(("text", "options", "accepted"), ROWS)
def test_known_spelling(text, options, accepted):
    words = options.split()
    settings = dict(setting.split("=") for setting in words[3::2])
    write = beamed if "[" in accepted else spelled
    assert write(text, *words[1:2], **settings) in accepted.split(" or ")
