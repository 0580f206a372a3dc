"""The examples in the README and the docs run as written, and their links lead somewhere."""

import doctest
import re
import shutil

import pytest
from examples import blocks, run
from support import ROOT, quietly

import metricsplit
from metricsplit.playground import query
from metricsplit.text import limits

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def pages_with(kind):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, kind)], ids=lambda page: page.stem)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)


@pages_with("console")
def test_commands(page, tmp_path):
    for command, shown, done in run(page, tmp_path):
        assert (done.returncode, done.stdout) == (0, shown), f"{command}\n{done.stderr}"


@pages_with("pycon")
def test_python(page, scratch):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pages_with("rhy")
def test_rhythm_files(page):
    for text in blocks(page, "rhy"):
        assert quietly(metricsplit.notate, text).staves


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def limit_rows(page):
    """Each row of the page's table of limits: what is limited, in lower case, and its number."""
    section = (ROOT / "docs" / page).read_text(encoding="utf-8").partition("# Limits\n")[2].partition("\n#")[0]
    for what, number, mebibytes in re.findall(r"(?m)^\| (.+) \| ([\d,]+)( MiB)? \|$", section):
        most = int(number.replace(",", ""))
        if mebibytes:
            most *= 2**20
        yield what.lower(), most


@pytest.mark.parametrize(
    ("module", "pages"),
    [(limits, ["limits.md", "importing.md"]), (query, ["playground.md"])],
    ids=["all", "playground"],
)
def test_each_limit_has_one_row_with_its_own_number(module, pages):
    """A row starts with the name that the error gives. Any explanation follows a colon."""
    real = [(limit.name.lower(), limit.most) for limit in vars(module).values() if isinstance(limit, limits.Limit)]
    documented = [(what.partition(":")[0], most) for page in pages for what, most in limit_rows(page)]
    assert real and sorted(documented) == sorted(real)
