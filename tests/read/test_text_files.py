"""The cases of text_files.toml. `C#4@1/2:3` is a C#4 from quarter 1/2 for 3 quarters."""

import tomllib
from pathlib import Path

import pytest
from readback import document, heads
from support import quietly

import metricsplit

CASES = tomllib.loads(Path(__file__).with_name("text_files.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_musicxml_holds_what_the_file_says(case, tmp_path):
    path = tmp_path / f"case{case['suffix']}"
    path.write_text(case["text"], encoding="utf-8")
    root = document(metricsplit.notate(quietly(metricsplit.load, path, **case.get("options", {}))))
    found = [(head.staff, f"{head.name}@{4 * head.onset}:{4 * head.length}") for head in heads(root)]
    if isinstance(case.get("notes"), str):
        assert sorted(note for _, note in found) == sorted(case["notes"].split())
    elif "notes" in case:
        staves = [sorted(note for own, note in found if own == staff) for staff in sorted(dict(found))]
        assert staves == [sorted(staff.split()) for staff in case["notes"]]
    for expression in case.get("xpath", ()):
        assert root.xpath(expression), expression
