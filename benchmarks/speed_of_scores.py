"""Speed on whole scores from music21's corpus, beside music21, and how time grows with length. Part of `make bench`."""

import random
import shutil
from importlib.util import find_spec
from itertools import accumulate
from pathlib import Path

from bars import as_text, ordinary
from processes import METRICSPLIT, MUSIC21, measure, workshop

QUARTET = "beethoven/opus59no1/movement1.mxl"
SHORT_SCORE = 20_000  # bytes, compressed; music21 would need an hour for 200 of any length
USUAL_BARS, USUAL_NOTES = 1000, 300


def quartet(folder: Path) -> None:
    source, target = folder / "quartet.mxl", folder / "out.musicxml"
    theirs = measure(*MUSIC21, source, runs=2).seconds
    for command in (["convert"], ["respell", "--all"]):
        ours = measure(METRICSPLIT, *command, source, "-o", target).seconds
        print(
            f"a quartet, {' '.join(command)}: {ours:.2f} s; music21 {theirs:.1f} s; {theirs / ours:.1f} times as fast"
        )


def many_scores(folder: Path) -> None:
    ours = measure(METRICSPLIT, "convert", folder / "scores", "--to", "musicxml", "-o", folder / "out", runs=2).seconds
    theirs = measure(*MUSIC21, *(folder / "scores").iterdir(), runs=1).seconds
    print(f"200 scores: {ours:.1f} s; music21 {theirs:.0f} s; {theirs / ours:.1f} times as fast")


def growth(folder: Path) -> None:
    target = str(folder / "out.musicxml")
    jobs = {
        "reading": (["convert", "-o", str(folder / "out.rhy")], "musicxml"),
        "respelling": (["respell", "--all", "-o", target], "musicxml"),
        "quantizing": (["quantize", "--max-error", "25ms", "--tempo", "60", "-o", target], "rhy"),
    }
    for name, (command, suffix) in jobs.items():
        usual, tenfold = (measure(METRICSPLIT, *command, folder / f"{n}.{suffix}", runs=1).seconds for n in (1, 10))
        print(f"{name} ten times as much: {tenfold:.1f} s; {tenfold / usual:.1f} times as long")


def write_inputs(folder: Path) -> None:
    _copy_scores(folder)
    for times in (1, 10):
        _write_bars(folder / f"{times}.musicxml", times * USUAL_BARS)
        _write_free_time(folder / f"{times}.rhy", times * USUAL_NOTES)


def _copy_scores(folder: Path) -> None:
    music21 = find_spec("music21")
    assert music21
    corpus = Path(music21.origin or "").with_name("corpus")
    shutil.copy(corpus / QUARTET, folder / "quartet.mxl")
    short = sorted(path for path in corpus.rglob("*.mxl") if path.stat().st_size < SHORT_SCORE)
    (folder / "scores").mkdir()
    for index, path in enumerate(random.Random(1).sample(short, 200)):
        shutil.copy(path, folder / "scores" / f"{index}.mxl")


def _write_bars(path: Path, count: int) -> None:
    import metricsplit

    metricsplit.save(metricsplit.notate(as_text(ordinary(count))), path)


def _write_free_time(path: Path, notes: int) -> None:
    rng = random.Random(1)
    times = accumulate((0.08 + rng.expovariate(3) for _ in range(notes)), initial=0.0)
    path.write_text(f"seconds: {' '.join(f'{time:.3f}' for time in times)}\n")


def main() -> None:
    with workshop(write_inputs) as folder:
        quartet(folder)
        many_scores(folder)
        growth(folder)


if __name__ == "__main__":
    main()
