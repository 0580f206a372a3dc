"""How often do we, and music21, spell a bar as a published score does?

`python agreement.py [FOLDER]` reads every score in the folder, by default music21's own corpus. Each distinct
pair of signature and one-bar rhythm counts once, and agrees if some score in the folder spells it that way.
"""

import argparse
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import music21
from bars import as_text
from with_music21 import to_musicxml

import metricsplit
from metricsplit.score import BarRest, timed

SUFFIXES = (".mxl", ".musicxml", ".xml", ".krn")
COMMON = 3  # scores


class Written(NamedTuple):
    rest: bool
    value: Fraction  # with its dots
    length: Fraction  # once brackets apply
    tie: bool


Spelling = tuple[Written, ...]
Key = tuple[str, tuple[tuple[Fraction, bool], ...]]


def events_of(spelling: Spelling) -> tuple[tuple[Fraction, bool], ...]:
    events: list[tuple[Fraction, bool]] = []
    for before, symbol in zip((None, *spelling), spelling, strict=False):
        if before and before.rest == symbol.rest and (before.rest or before.tie):
            events[-1] = events[-1][0] + symbol.length, symbol.rest
        else:
            events.append((symbol.length, symbol.rest))
    return tuple(events)


def _within_the_bar(symbols: list[Written]) -> Spelling:
    return (*symbols[:-1], symbols[-1]._replace(tie=False))


def spellings_in(score: Any) -> Iterator[tuple[str, Spelling]]:
    """Every voice that fills a bar of a plain signature with visible symbols, and has a note."""
    for part in score.recurse().getElementsByClass("Part"):
        time = ""
        for measure in part.getElementsByClass("Measure"):
            time = measure.timeSignature.ratioString if measure.timeSignature else time
            for voice in measure.voices or [measure]:
                notes = [each for each in voice.notesAndRests if each.quarterLength]
                if (
                    "+" in time
                    or not time
                    or any(n.duration.type == "complex" or n.style.hideObjectOnPrint for n in notes)
                ):
                    continue
                symbols = [_written(each) for each in notes]
                if sum(each.length for each in symbols) == Fraction(time) and not all(each.rest for each in symbols):
                    yield time, _within_the_bar(symbols)


def _written(note: Any) -> Written:
    length = Fraction(note.quarterLength) / 4
    value = length / Fraction(note.duration.aggregateTupletMultiplier())
    return Written(note.isRest, value, length, bool(note.tie) and not note.isRest and note.tie.type != "stop")


def read(path: Path) -> set[tuple[str, Spelling]]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return set(spellings_in(music21.converter.parse(path, forceSource=True, storePickle=False)))
    except Exception as error:  # music21 raises anything on a file that it cannot read
        print(f"skipped {path.name}: {error}")
        return set()


def ours(key: Key) -> Spelling:
    [bar] = metricsplit.notate(as_text([(key[0], list(key[1]))])).staves[0].bars
    found = [(symbol, length) for symbol, length in timed(bar.voices[0]) if not isinstance(symbol, BarRest)]
    return _within_the_bar([Written(symbol.rest, symbol.length, length, symbol.tie) for symbol, length in found])


def theirs(key: Key) -> Spelling:
    try:
        with warnings.catch_warnings(action="ignore"):
            score = music21.converter.parseData(to_musicxml([key]).decode(), format="musicxml")
    except music21.exceptions21.Music21Exception:
        return ()
    return next((spelling for _, spelling in spellings_in(score)), ())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(music21.__file__).parent / "corpus")
    paths = sorted(path for path in parser.parse_args().folder.rglob("*") if path.suffix.lower() in SUFFIXES)
    published: defaultdict[Key, set[Spelling]] = defaultdict(set)
    scores: Counter[Key] = Counter()
    tools: dict[str, Callable[[Key], Spelling]] = {"metricsplit": ours, "music21": theirs}
    with ProcessPoolExecutor() as pool:
        for found in pool.map(read, paths, chunksize=4):
            scores.update({(time, events_of(spelling)) for time, spelling in found})
            for time, spelling in found:
                published[time, events_of(spelling)].add(spelling)
        groups = {
            "all": list(published),
            f"in {COMMON}+ scores": [key for key in published if scores[key] >= COMMON],
            "with tuplets": [
                key for key in published if any(s.value != s.length for each in published[key] for s in each)
            ],
        }
        print(f"{len(paths)} scores;", ", ".join(f"{name}: {len(keys)} rhythms" for name, keys in groups.items()))
        for tool, spell in tools.items():
            spelled = dict(zip(published, pool.map(spell, published, chunksize=32), strict=True))
            shares = {
                name: sum(spelled[k] in published[k] for k in keys) / len(keys) for name, keys in groups.items() if keys
            }
            print(f"{tool:12}", "  ".join(f"{name} {share:.1%}" for name, share in shares.items()))


if __name__ == "__main__":
    main()
