"""How often do we, and music21, spell and beam a bar as a published score does?

`python agreement.py [FOLDER]` reads every score in the folder, by default music21's own corpus. Each distinct
pair of signature and one-bar rhythm counts once, and agrees if some score in the folder spells it that way.
Main beams are compared where the spelling agrees, is known from an instrumental part, and has several flagged notes.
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
QUARTER = Fraction(1, 4)


class Written(NamedTuple):
    rest: bool
    value: Fraction  # with its dots
    length: Fraction  # once brackets apply
    tie: bool


Spelling = tuple[Written, ...]
Beams = tuple[bool, ...]  # for each note, whether a beam leads on from it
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


def spellings_in(score: Any) -> Iterator[tuple[str, Spelling, Beams | None]]:
    """Every voice that fills a bar of a plain signature with visible symbols, and has a note."""
    for part in score.recurse().getElementsByClass("Part"):
        time, beamed = "", _is_beamed_by_meter(part)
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
                    beams = tuple(_main_beam(each) in ("start", "continue") for each in notes if not each.isRest)
                    yield time, _within_the_bar(symbols), beams if beamed else None


def _main_beam(note: Any) -> str:
    return str(note.beams.getTypeByNumber(1)) if 1 in note.beams.getNumbers() else ""


def _is_beamed_by_meter(part: Any) -> bool:
    """Sung parts are beamed by syllable, and some files have no beams or never end them."""
    notes = list(part.recurse().notes)
    kinds = Counter(map(_main_beam, notes))
    return 0 < kinds["start"] == kinds["stop"] and not any(each.lyrics for each in notes)


def _written(note: Any) -> Written:
    length = Fraction(note.quarterLength) / 4
    value = length / Fraction(note.duration.aggregateTupletMultiplier())
    return Written(note.isRest, value, length, bool(note.tie) and not note.isRest and note.tie.type != "stop")


def read(path: Path) -> set[tuple[str, Spelling, Beams | None]]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return set(spellings_in(music21.converter.parse(path, forceSource=True, storePickle=False)))
    except Exception as error:  # music21 raises anything on a file that it cannot read
        print(f"skipped {path.name}: {error}")
        return set()


def ours(key: Key) -> tuple[Spelling, Beams]:
    [bar] = metricsplit.notate(as_text([(key[0], list(key[1]))])).staves[0].bars
    found = [(symbol, length) for symbol, length in timed(bar.voices[0]) if not isinstance(symbol, BarRest)]
    spelling = _within_the_bar([Written(symbol.rest, symbol.length, length, symbol.tie) for symbol, length in found])
    return spelling, tuple(symbol.stem.right_beams > 0 for symbol, _ in found if not symbol.rest)


def theirs(key: Key) -> tuple[Spelling, Beams]:
    try:
        with warnings.catch_warnings(action="ignore"):
            score = music21.converter.parseData(to_musicxml([key]).decode(), format="musicxml")
    except music21.exceptions21.Music21Exception:
        return (), ()
    for _, spelling, beams in spellings_in(score):
        return spelling, beams or tuple(False for each in spelling if not each.rest)
    return (), ()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(music21.__file__).parent / "corpus")
    paths = sorted(path for path in parser.parse_args().folder.rglob("*") if path.suffix.lower() in SUFFIXES)
    published: defaultdict[Key, set[Spelling]] = defaultdict(set)
    beamings: defaultdict[tuple[str, Spelling], set[Beams]] = defaultdict(set)
    scores: Counter[Key] = Counter()
    tools: dict[str, Callable[[Key], tuple[Spelling, Beams]]] = {"metricsplit": ours, "music21": theirs}
    with ProcessPoolExecutor() as pool:
        for found in pool.map(read, paths, chunksize=4):
            scores.update({(time, events_of(spelling)) for time, spelling, _ in found})
            for time, spelling, beams in found:
                published[time, events_of(spelling)].add(spelling)
                if beams and sum(not each.rest and each.value < QUARTER for each in spelling) > 1:
                    beamings[time, spelling].add(beams)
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
                name: sum(spelled[k][0] in published[k] for k in keys) / len(keys)
                for name, keys in groups.items()
                if keys
            }
            judged = [
                beams in beamings[time, spelling]
                for (time, _), (spelling, beams) in spelled.items()
                if (time, spelling) in beamings
            ]
            if judged:
                shares[f"beams of {len(judged)}"] = sum(judged) / len(judged)
            print(f"{tool:12}", "  ".join(f"{name} {share:.1%}" for name, share in shares.items()))


if __name__ == "__main__":
    main()
