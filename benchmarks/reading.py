"""Do we read other people's files as an independent program does?

`python reading.py [FORMAT...]` reads every file of music21's corpus both ways. A file agrees if both find the same
attacks: each onset and sounding pitch, in any part. Tied notes count once, and repeats are not played out.
Each file that differs is listed with its first difference, and with the reason if that is known.

A format is a module `reading_FORMAT.py` beside this one, which has:
    READER, SUFFIXES         the other program's name, and the files to compare
    REASONS                  why files differ, by their path in the corpus
    compare(paths, scratch)  gives a Comparison for each piece in those files; `scratch` is a folder of its own
"""

import argparse
import importlib
import importlib.util
import tempfile
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from attacks import Comparison

PREFIX = "reading_"
FORMATS = sorted(path.stem.removeprefix(PREFIX) for path in Path(__file__).parent.glob(f"{PREFIX}*.py"))


def corpus() -> Path:
    spec = importlib.util.find_spec("music21")
    assert spec and spec.origin
    return Path(spec.origin).parent / "corpus"


def files_of(format: ModuleType, folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in format.SUFFIXES)


def report(format: ModuleType, comparisons: Sequence[Comparison], folder: Path) -> None:
    judged = [each for each in comparisons if each.theirs is not None]
    for each in comparisons:
        if not each.agrees:
            name = each.path.relative_to(folder).as_posix() + each.piece
            print(f"{name}: {each.difference}. {format.REASONS.get(name, '')}")
    agreeing = sum(each.agrees for each in judged)
    print(
        f"{format.READER}: {agreeing} of {len(judged)} agree ({agreeing / max(1, len(judged)):.1%}),",
        f"and it cannot read {len(comparisons) - len(judged)} more",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("formats", nargs="*", metavar="FORMAT", help=f"of {', '.join(FORMATS)}; by default all")
    parser.add_argument("--folder", type=Path, help="other files than music21's")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take a sample: every Nth file")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="keep the other program's results here, and reuse them"
    )
    arguments = parser.parse_args()
    folder = arguments.folder or corpus()
    with tempfile.TemporaryDirectory() as temporary:
        for name in arguments.formats or FORMATS:
            format = importlib.import_module(PREFIX + name)
            scratch = Path(arguments.keep or temporary, name)
            scratch.mkdir(parents=True, exist_ok=True)
            report(format, list(format.compare(files_of(format, folder)[:: arguments.every], scratch)), folder)


if __name__ == "__main__":
    main()
