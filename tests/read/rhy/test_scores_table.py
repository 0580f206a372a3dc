"""The cases of scores.toml. `C#4@1/2:3` is a C#4 from quarter 1/2 for 3 quarters."""

import tomllib
from pathlib import Path

import pytest
from readback import document, heads, timed_elements
from support import score_of

CASES = tomllib.loads(Path(__file__).with_name("scores.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_musicxml_holds_what_the_file_says(case):
    root = document(score_of(case["text"], **case.get("settings", {})))
    if "notes" in case:
        staves = {}
        for head in heads(root):
            staves.setdefault(head.staff, []).append(f"{head.name}@{4 * head.onset}:{4 * head.length}")
        wanted = [case["notes"]] if isinstance(case["notes"], str) else case["notes"]
        assert [sorted(staves[staff]) for staff in sorted(staves)] == [sorted(staff.split()) for staff in wanted]
    for path in case.get("xpath", ()):
        assert root.xpath(path), path
    for path, quarter in case.get("at", {}).items():
        assert [4 * at for element, at, _ in timed_elements(root.find("part")) if element.xpath(path)] == [quarter]
