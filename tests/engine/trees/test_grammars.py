"""The values of "Generating equivalent rhythmic notations based on rhythm tree languages"."""

from fractions import Fraction
from itertools import islice, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, score_of, spelled, symbols_of

import metricsplit
from metricsplit.engine.trees.grammar import Production, grammar_text, load_grammar, read_grammar
from metricsplit.engine.trees.product import parses
from metricsplit.engine.trees.rhythm_tree import tree_text, value
from metricsplit.engine.trees.weights import arity_grammar, estimated
from metricsplit.errors import Source

EXAMPLE_4 = ROOT / "fixtures/example.grammar"
RHYTHM = [Fraction(1, 2), Fraction(1, 6), Fraction(1, 3)]


def test_the_three_trees_of_example_4():
    found = list(parses(load_grammar(EXAMPLE_4), RHYTHM))
    weights = {tree_text(parse.tree): float(parse.weight) for parse in found}
    assert weights == {"3(n,2(-,n),n)": 1.45, "2(n,3(n,n,-))": 1.45, "2(n,2(3(n,-,n),-))": 2.3}
    assert [value(parse.tree) for parse in found] == [RHYTHM] * 3


def test_a_grammar_ranks_notations():
    found = metricsplit.alternatives("1/8 1/24 1/12", "1/4", grammar=EXAMPLE_4)
    assert [(each.notation, each.cost) for each in found] == [
        ("8 3:2{ 16 8 }", 1.45),
        ("3:2{ 8. 16 8 }", 1.45),
        ("8 3:2{ 16 32~ } 16", 2.3),
    ]
    with pytest.raises(metricsplit.MetricsplitError, match="no tree"):
        metricsplit.alternatives("5*1/20", "1/4", grammar=EXAMPLE_4)


def all_trees(grammar, head):
    """Brute force: every tree of the language, with the weight of its lightest run."""
    trees = {}
    for rule in (each for each in grammar if each.head == head):
        options = [[(rule.body[0], 0)]] if rule.is_leaf else [all_trees(grammar, name).items() for name in rule.body]
        for children in product(*options):
            tree = children[0][0] if rule.is_leaf else tuple(child for child, _ in children)
            weight = rule.weight + sum(weight for _, weight in children)
            trees[tree] = min(weight, trees.get(tree, weight))
    return trees


def leaves(tree):
    return [tree] if isinstance(tree, str) else [leaf for child in tree for leaf in leaves(child)]


def divides_a_single_event(tree):
    return not isinstance(tree, str) and ("n" not in leaves(tree)[1:] or any(map(divides_a_single_event, tree)))


@settings(max_examples=30)
@given(st.randoms(use_true_random=True))
def test_k_best_agrees_with_brute_force(rng):
    levels = [["s"], ["a", "b"], ["c", "d"]]
    grammar = []
    for level, below in zip(levels, [*levels[1:], []], strict=True):
        for head in level:
            bodies = [
                tuple(rng.choices(below, k=rng.choice([2, 2, 3] if head != "s" else [2])))
                for _ in range(2 * bool(below))
            ]
            grammar += [Production(head, body, Fraction(rng.randint(0, 9), 10)) for body in [*bodies, ("n",), ("-",)]]
    trees = all_trees(grammar, "s")
    trees = {
        tree: weight for tree, weight in trees.items() if leaves(tree)[0] == "n" and not divides_a_single_event(tree)
    }
    rhythm = value(rng.choice(list(trees)))
    found = list(parses(tuple(grammar), rhythm))
    assert {parse.tree: parse.weight for parse in found} == {t: w for t, w in trees.items() if value(t) == rhythm}
    assert [parse.weight for parse in found] == sorted(parse.weight for parse in found)


def test_the_first_ten_of_an_astronomical_language():
    # Each of 32 sections can be divided in three ways, so there are 3 ** 32 trees.
    text = "s -> 32*a : 1;a -> b b : 1;a -> 4*b : 2;a -> 6*b : 3;b -> n : 0;b -> - : 0.1"
    grammar = read_grammar(Source("", text.replace(";", "\n")))
    first = list(islice(parses(grammar, [Fraction(1, 64)] * 64), 10))
    assert [parse.weight for parse in first] == [33] + [Fraction("34.2")] * 9


def test_arities_are_ranked_from_simple_to_complex():
    top = sorted((rule.weight, len(rule.body)) for rule in arity_grammar() if rule.head == "q0" and rule.body != ("-",))
    assert [arity for _, arity in top] == [1, 2, 4, 3, 6, 8, 5, 7]


def test_weights_follow_the_scores():
    grammar, derived, bars = estimated(arity_grammar(2), [score_of("time: 1/4;50*1/20 2*1/8 11*1/44")])
    weights = {len(rule.body): rule.weight for rule in grammar if rule.head == "q0"}
    assert (derived, bars) == (11, 12)
    assert weights[5] < weights[2] < weights[3]
    assert read_grammar(Source("", grammar_text(grammar))) == grammar


@pytest.mark.parametrize(
    ("text", "line", "problem"),
    [
        ("a -> n : 1\na -> b b : 1\nb -> a a : 1", 1, "cyclic"),
        ("a -> n : 1\na -> c c : 1", 2, "'c' has no rule"),
        ("a -> n n : 1", 1, "leaf symbol"),
        ("a -> n", 1, "missing"),
        ("a -> n : 1/0", 1, "divides by zero"),
        ("# nothing", 1, "no rules"),
    ],
)
def test_errors_in_a_grammar(text, line, problem):
    with pytest.raises(metricsplit.MetricsplitError, match=problem) as caught:
        read_grammar(Source("g", text))
    assert caught.value.line == line


def test_a_polyrhythm_merges_into_one_voice():
    piece = metricsplit.merge_voices("time: 1/1\n2*1/2:C5\nvoice:\n3*1/3:F4")
    [voice] = piece.parts[0].voices
    assert [str(event.duration) for event in voice.events] == ["1/3", "1/6", "1/6", "1/3"]
    assert [event.payload.voices for event in voice.events] == [(1, 2), (2,), (1,), (2,)]
    assert list(map(str, symbols_of(metricsplit.notate(piece))[0].payload.pitches)) == ["C5", "F4"]


def test_a_merged_voice_rests_only_where_all_voices_do():
    merged = metricsplit.notate(metricsplit.merge_voices("1/2 r1/2\nvoice:\nr1/8 1/8 r1/2 1/4"))
    assert metricsplit.export(merged, "text").strip() == spelled("1/8 3/8 r1/4 1/4")
