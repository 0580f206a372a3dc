"""Words in a table, and columns that compete for a role."""

import pytest
from foreign import assert_same, read, said
from support import quietly


@pytest.mark.parametrize("word", ["mean", "Average"])
def test_a_label_among_equal_notes_is_a_mean_only_at_the_foot(word):
    assert_same(quietly(read, f"label,duration\na,1/4\n{word},1/4\nb,1/2\n", "a.csv"), "1/4 1/4 1/2")
    assert_same(quietly(read, f"label,duration\na,1/4\nb,1/4\n{word},1/4\ntotal,1/2\n", "a.csv"), "1/4 1/4")


@pytest.mark.parametrize(
    ("header", "row", "lost"),
    [
        ("pitch,midicents", "60,6050", "midicents"),
        ("note,pitch", "softly,C4", "note"),
        ("lyric,syllable", "a,b", "syllable"),
        ("instrument,staff", "Piano,2", "staff"),
    ],
)
def test_a_column_that_another_displaces_is_named(header, row, lost):
    assert said(f"duration,{header}\n1/4,{row}\n", "a.csv") == [f"not carried over: the column '{lost}'"]


def test_a_level_before_words_is_a_dynamic():
    assert_same(read("duration,dynamic\n1,f cresc.\n1/2,\n", "a.csv"), '1!f!_"cresc." 1/2')
