"""Speed and memory as whole processes, beside music21. Run it on an idle machine: `make bench`.

`python speed.py FILE...` compares the two on your own files instead; they must have one bar to a line.
"""

import sys
from pathlib import Path

from bars import as_text, composed, ordinary
from processes import METRICSPLIT, MUSIC21, measure, workshop

US = [METRICSPLIT, "convert"]
IMPORTS = [sys.executable, "-c", "import typer, lark, importlib.metadata"]
STREAM = """
import collections, itertools, random, sys, metricsplit
rng = random.Random(1)
durations = (f"{rng.randint(1, 9)}/{rng.choice([8, 12, 16, 32])}" for _ in itertools.count())
collections.deque(itertools.islice(metricsplit.iter_bars(durations, "7/8"), int(sys.argv[1])), 0)
"""


def against_music21(label: str, source: Path, folder: Path) -> None:
    ours, theirs = measure(*US, source, "-o", folder / "out.musicxml"), measure(*MUSIC21, source, runs=2)
    ratio = theirs.seconds / ours.seconds
    print(f"{label}: {ours.seconds:.2f} s; music21 {theirs.seconds:.1f} s; {ratio:.1f} times as fast")


def start_up(folder: Path) -> None:
    one_bar = measure(*US, "-e", "1/4 3*1/12 1/2", "-o", folder / "out.ly", runs=15).seconds
    imports = measure(*IMPORTS, runs=15).seconds
    print(f"one bar to ly: {one_bar:.3f} s; the imports alone {imports:.3f} s; {one_bar / imports:.1f} times as long")


def long_pieces(folder: Path) -> None:
    for suffix in ("musicxml", "ly"):
        short, long = (
            measure(*US, folder / f"{n}.rhy", "-o", folder / f"out.{suffix}", runs=2) for n in (10**4, 10**5)
        )
        print(
            f"100,000 bars to {suffix}: {long.seconds:.1f} s in {long.megabytes:.0f} MB; "
            f"{long.seconds / short.seconds:.1f} times as long as 10,000"
        )
    sizes = [measure(sys.executable, "-c", STREAM, str(bars), runs=1).megabytes for bars in (20_000, 80_000)]
    print(f"iter_bars: {sizes[0]:.0f} MB after 20,000 bars, {sizes[1]:.0f} MB after 80,000")


def many_files(folder: Path) -> None:
    command = [*US, str(folder / "many"), "--to", "musicxml", "-o", str(folder / "out")]
    one, two = (measure(*command, "-j", jobs).seconds for jobs in "12")
    print(f"1,000 files of 16 bars: {one:.1f} s with -j 1, {two:.1f} s with -j 2; {one / two:.2f} times as fast")


def write_inputs(folder: Path) -> None:
    bars = ordinary(10**5)
    for count in (2000, 10**4, 10**5):
        (folder / f"{count}.rhy").write_text(as_text(bars[:count]))
    (folder / "composed.rhy").write_text(as_text(composed(1000)))
    (folder / "many").mkdir()
    for index in range(1000):
        (folder / "many" / f"{index}.rhy").write_text(as_text(bars[16 * index : 16 * index + 16]))


def main(files: list[str]) -> None:
    with workshop(write_inputs) as folder:
        for file in files:
            against_music21(file, Path(file), folder)
        if not files:
            against_music21("2,000 distinct ordinary bars", folder / "2000.rhy", folder)
            against_music21("1,000 bars of nested tuplets", folder / "composed.rhy", folder)
            start_up(folder)
            many_files(folder)
            long_pieces(folder)


if __name__ == "__main__":
    main(sys.argv[1:])
