"""Whatever the input, the outcome is a correct score or one of our own errors."""

import random
import re
import resource

import pytest
from rhythms import random_mts
from support import FIXTURES, ROOT, cli, quietly

import metricsplit
from metricsplit.engine.trees.grammar import read_grammar
from metricsplit.engine.trees.product import parses
from metricsplit.engine.trees.rhythm_tree import value
from metricsplit.errors import Source
from metricsplit.meter.dump import dump
from metricsplit.meter.mts import parse_mts
from metricsplit.notation.wellformed import check_score

TOO_MUCH = {
    "tree": ("mts: 1000*1000*1000*1/4\n1", "nodes in a metric tree"),
    "signature": ("time: 1000000000/4\n1", "nodes in a metric tree"),
    "parentheses": ("mts: " + "(" * 10_000, "nesting"),
    "pin": ("pin: " + "3:2{ " * 10_000, "nesting"),
    "repetition": ("999999999*1/4", "repetition"),
    "events": ("1000000*1/4 " * 100, "events in a piece"),
    "crowded": ("100000*1/100000", "events in a bar"),
    "duration": ("1000000000000", "bars in a piece"),
    "filled": ("part: a\n400000\n" + "part: b\n1\n" * 200, "bars in a piece"),
    "scale": ("part: a\n1000\npart: b\nscale: 1/1000000000\n1", "bars in a piece"),
    "primes": ("1/1000003 1/999983", "prime factor"),
    "digits": ("1/" + "7" * 5000, "digits"),
    "exponent": ("1e999999999", "digits"),
    "halvings": (f"1/{2**90} 1", "halvings"),
    "thirds": (f"1/{3**60} 1/3", "halvings"),
    "parts": ("part: a\n1\n" * 1000, "parts"),
    "voices": ("voice:\n1\n" * 1000, "voices"),
    "staves": ("staff:\n1\n" * 1000, "voices"),
    "groups": ("1000*(1000*(1000*(1/4 1/8)))", "repeated groups"),
    "doublings": ("2*(" * 30 + "1/4" + ")" * 30, "repeated groups"),
    "deep_groups": ("2*(" * 5000 + "1/4" + ")" * 5000, "nesting"),
    "full_groups": ("1000*(1000000*1/4)", "events in a piece"),
    "marks": ("1" + "".join(f'!"word {number}"' for number in range(30_000)), "marks on a note"),
    "graces": ("{" + "C4 " * 20_000 + "} 1:C4", "events in a bar"),
}
PIECES = [*"0123456789/*+-|~:.,()[]{}'=!#\"\\ \n", "r", "1/4", "1/3", "7", "e9", "\u00bc", "\u2212", "\0", "C4", "auto"]
PIECES += [
    f"\n{name}: " for name in ("time", "mts", "voice", "part", "pickup", "scale", "pin", "onsets", "flags", "beams")
]


def test_past_a_limit_the_refusal_names_it(tmp_path):
    for name, (text, _) in TOO_MUCH.items():
        (tmp_path / f"{name}.rhy").write_text(text)
    done = cli("check", tmp_path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)))
    refusals = dict(re.findall(r"(\w+)\.rhy:\d+:\d+: .*over the limit of [\d,]+ for (.*)", done.stderr))
    assert done.returncode == 1
    assert {name: limit in refusals.get(name, "") for name, (_, limit) in TOO_MUCH.items()} == dict.fromkeys(
        TOO_MUCH, True
    )


def test_what_repeat_signs_add_to_midi_is_limited():
    score = metricsplit.notate("|: 6400*1/16 :|x99")
    with pytest.raises(metricsplit.MetricsplitError, match="repeat signs add to MIDI"):
        metricsplit.export(score, "midi")


def test_the_number_of_alternatives_is_limited():
    with pytest.raises(metricsplit.MetricsplitError, match="limit of 1,000"):
        metricsplit.alternatives("1/3 2/3", k=10**9)


def test_a_large_prime_can_be_approximated():
    score = quietly(metricsplit.notate, "1/4 250001/1000003", settings={"unforeseen": "approximate"})
    assert metricsplit.export(score, "text") == "4 4 r2\n"


def mutated(rng, text):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        other = rng.randrange(len(text) + 1)
        insertion = rng.choice([rng.choice(PIECES), "", text[other : other + rng.randrange(12)]])
        text = text[:start] + insertion + text[start + rng.randrange(3) :]
    return text


def outcomes(attempt, texts, seed, rounds):
    """How many mutations were accepted. Any exception but ours ends the test."""
    rng, accepted = random.Random(seed), 0
    for _ in range(rounds):
        text = mutated(rng, rng.choice(texts))
        try:
            quietly(attempt, text)
            accepted += 1
        except metricsplit.MetricsplitError as error:
            assert str(error)
        except BaseException as error:
            error.add_note(repr(text))
            raise
    return accepted


def convert(text):
    score = metricsplit.notate(text)
    check_score(score)
    for format in ("ly", "musicxml", "json", "midi"):
        metricsplit.export(score, format)
    try:
        again = metricsplit.notate(metricsplit.export(score, "rhy"))
    except metricsplit.MetricsplitError as error:
        raise AssertionError(f"our own output is refused: {error}") from None
    assert metricsplit.export(again, "text") == metricsplit.export(score, "text")


def rhythm_files():
    """Without comments and bar checks, which would refuse nearly every mutation."""
    return [re.sub(r"(?m)^#.*| \|", "", path.read_text(encoding="utf-8")) for path in FIXTURES]


def test_fuzzed_rhythm_files():
    assert outcomes(convert, rhythm_files(), seed=1, rounds=600) > 50


def test_fuzzed_metric_trees():
    rng = random.Random(1)
    trees = [f"3/4({random_mts(rng, 3)})" for _ in range(50)] + ["7/8+8/7", "3/2(1/2+1/2+3)", "2*(1/4|3)"]
    assert outcomes(lambda text: dump(parse_mts(Source("", text))), trees, seed=1, rounds=2000) > 100


def test_fuzzed_grammars():
    rhythm = value(("n", ("n", "n", "-")))

    def rank(text):
        assert all(value(parse.tree) == rhythm for parse in parses(read_grammar(Source("", text)), rhythm))

    assert outcomes(rank, [(ROOT / "fixtures/example.grammar").read_text()], seed=1, rounds=600) > 100
