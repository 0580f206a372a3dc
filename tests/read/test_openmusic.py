"""OpenMusic rhythm trees."""

import random

import pytest

import metricsplit
from metricsplit import MetricsplitError
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions


def read(tree, name="a.om"):
    return read_data(tree.encode(), name, ReadOptions())


@pytest.mark.parametrize(
    ("tree", "rhythm"),
    [
        ("(? ((4//4 (1 (1 (1 -2 1 1)) 1 1))))", "1/4 1/20 r1/10 1/20 1/20 1/4 1/4"),
        ("'(2 (((2 4) (1 2)) ; a comment (\n ((6 8) (1.0 -1))))", "time: 2/4\n1/6 1/3~\ntime: 6/8\n3/8 r3/8"),
        ("(? ((3/4 (0 1 (2 (1 (1 (1 1 1))))))))", "time: 3/4\n{x} 1/4 1/4 3*1/12"),
        ("(? ((4//4 (1))))\n(? ((4//4 (-1 1.0))))", "part:\n1\npart:\nr1/2 1/2"),
    ],
)
@pytest.mark.parametrize("name", ["a.om", "<stdin>"])
def test_trees(tree, rhythm, name):
    assert metricsplit.notate(read(tree, name)) == metricsplit.notate(rhythm)


@pytest.mark.parametrize(
    ("tree", "column", "words"),
    [
        ("(? ((4//4 (1 x))))", 14, "unexpected"),
        ("(? ((4//4 (1 1)))", 18, "missing"),
        ("(? ((4//0 (1))))", 6, "not a time signature"),
        ("(? ((4//4 (0 0))))", 12, "add up to nothing"),
        ("(? ((4//4 (1 1000002))))", 12, "prime factor"),
        ("(" * 10_000, 33, "nesting"),
    ],
    ids=range(6),
)
def test_errors_name_the_place_and_the_cause(tree, column, words):
    with pytest.raises(MetricsplitError, match=words) as caught:
        read(tree)
    assert caught.value.column == column


@pytest.mark.filterwarnings("ignore::metricsplit.MetricsplitWarning")
def test_damaged_trees_give_a_score_or_our_own_error():
    chance, outcomes = random.Random(4), set()
    for _ in range(400):
        tree = list("(? ((4//4 (1 (1 (1 -2 1 1)) 1.0 1)) ((3 8) (2 1))))")
        for _ in range(chance.randint(1, 2)):
            tree[chance.randrange(len(tree))] = chance.choice([*"()0137 -./?;", ""])
        try:
            piece = read("".join(tree))
            [found] = metricsplit.timeline(piece).parts[0].voices
        except MetricsplitError:
            outcomes.add("error")
        else:
            given = [event.duration for event in piece.parts[0].voices[0].events if not event.rest]
            assert [event.duration for event in found if not event.rest] == given
            outcomes.add("score")
    assert outcomes == {"score", "error"}


def test_a_grace_note_at_the_end_is_named_in_a_warning(tmp_path):
    (tmp_path / "a.om").write_text("(? ((2//4 (0 1 1 0))))")
    with pytest.warns(metricsplit.MetricsplitWarning, match=r"a\.om:1:18: .*grace notes that lead to no note"):
        [part] = metricsplit.load(tmp_path / "a.om").parts
    assert [len(event.payload.grace_notes) for event in part.voices[0].events] == [1, 0]
