import itertools
from decimal import Decimal
from fractions import Fraction

import pytest
from support import quietly, score_of

import metricsplit
from metricsplit.notation.shorthand import to_text


def test_durations_of_any_type():
    score = quietly(metricsplit.notate, ["1/4", "r1/8", Fraction(1, 24), 1 / 12, Decimal("0.25"), -0.25], time="2/4")
    assert metricsplit.export(score, "text") == "4 r8 3:2{ 16 8 } | 4 r4\n"


@pytest.mark.parametrize("value", [0, float("nan"), None, "x", pytest.param(10**5000, id="huge")])
def test_a_bad_value_is_our_own_error(value):
    with pytest.raises(metricsplit.MetricsplitError):
        metricsplit.notate(["1/4", value])


def test_iter_bars_takes_no_more_than_it_needs():
    taken = itertools.count()
    bars = metricsplit.iter_bars(("3/8" for _ in taken), time="7/8")
    assert [to_text(bar.voices[0]) for bar in itertools.islice(bars, 2)] == ["4. 4~ 8 8~", "4 4. 4~"]
    assert next(taken) == 5


def test_iter_bars_copes_with_endless_silence():
    assert to_text(next(metricsplit.iter_bars(itertools.repeat("r1/4"))).voices[0]) == "R"


@pytest.mark.parametrize("pad", [True, False])
def test_iter_bars_agrees_with_notate(pad):
    rhythm = ["1/8:C4", "1/2~", "1/3", "3*1/9:F#4", "(1/8", "1/8)", "r1/5"]
    options = {"time": "3/4 2/4", "pickup": "1/8", "settings": {"pad_last_bar": pad}}
    whole = metricsplit.notate(rhythm, **options).staves[0].bars
    streamed = metricsplit.iter_bars(rhythm, **options)
    assert [(bar.number, bar.length, bar.voices) for bar in streamed] == [
        (bar.number, bar.length, bar.voices) for bar in whole
    ]


def test_a_score_is_immutable_and_hashable():
    score = score_of("1/4:C4 3*1/12")
    assert hash(score) == hash(score_of("1/4:C4 3*1/12"))
    with pytest.raises(AttributeError):
        score.title = "other"


def test_save_picks_the_format_by_suffix(tmp_path):
    metricsplit.save(score_of("1"), tmp_path / "a.mid")
    assert (tmp_path / "a.mid").read_bytes().startswith(b"MThd")
    with pytest.raises(metricsplit.MetricsplitError, match="suffix"):
        metricsplit.save(score_of("1"), tmp_path / "a.doc")


def test_bytes_are_text_and_not_a_list_of_numbers():
    assert metricsplit.notate(b"1/4 3/4") == score_of("1/4 3/4")


def test_a_piece_must_be_notated_before_it_is_exported():
    with pytest.raises(TypeError, match="notate"):
        metricsplit.export(metricsplit.merge_voices("1"), "ly")


def test_a_finished_score_takes_no_meter(tmp_path):
    metricsplit.save(score_of("1"), tmp_path / "a.json")
    with pytest.raises(metricsplit.MetricsplitError, match="already has its meters"):
        metricsplit.load(tmp_path / "a.json", time="6/8")


def test_a_tempo_is_a_pair_whether_it_is_shown_or_not():
    [bar] = score_of("tempo: 60;1/2;tempo: 50 !hidden;1/2").staves[0].bars
    assert [change.sign for change in bar.changes] == [(Fraction(1, 4), 60), (Fraction(1, 4), 50)]
    assert [change.sign.shown for change in bar.changes] == [True, False]
