"""For random trees, rhythms and styles: exact, and well formed."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st
from rhythms import RandomNote, random_piece, random_style
from support import heard, quietly, symbols_of

import metricsplit
from metricsplit.adapt.flat_tuplets import is_nested
from metricsplit.notation.wellformed import check_score
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions
from metricsplit.score import Bracket, symbols
from metricsplit.timing.timeline import voice_events

RANDOMS = st.randoms(use_true_random=True)


def brackets(items):
    for item in items:
        if isinstance(item, Bracket):
            yield item
            yield from brackets(item.items)


def notes_of(staff, voice):
    for event in voice_events(staff, voice):
        if not event.rest:
            payload = event.payload
            pitches, marks = tuple(map(str, payload.pitches)), frozenset(payload.articulations)
            yield RandomNote(event.onset, event.duration, pitches, payload.dynamic, marks, len(payload.graces))


@given(RANDOMS)
def test_the_symbols_add_up_to_the_input(rng):
    piece = random_piece(rng)
    score = quietly(metricsplit.notate, piece.text, style=random_style(rng))
    for voice in range(len(piece.voices)):
        assert heard(score.staves[0], voice) == piece.times(voice)
    check_score(score)


@given(RANDOMS)
def test_every_note_keeps_its_pitches_and_marks(rng):
    piece = random_piece(rng)
    [staff] = quietly(metricsplit.notate, piece.text, style=random_style(rng)).staves
    assert [list(notes_of(staff, voice)) for voice in range(len(staff.bars[0].voices))] == piece.voices


@given(RANDOMS)
def test_brackets_and_dots_keep_to_the_style(rng):
    style = random_style(rng)
    score = quietly(metricsplit.notate, random_piece(rng).text, style=style)
    for line in (line for bar in score.staves[0].bars for line in bar.voices):
        assert style.nested_tuplets or not is_nested(line)
        for bracket in brackets(line):
            assert bracket.items and bracket.actual != bracket.normal
        for symbol in symbols(line):
            assert symbol.dots <= max(style.max_dots_positive, style.max_dots_negative)
            assert not symbol.rest or symbol.dots <= style.max_dots_for_pauses


@given(RANDOMS)
def test_each_stem_states_its_value_and_agrees_with_its_neighbour(rng):
    style = random_style(rng, phases=["beams"])
    piece = random_piece(rng)
    score = quietly(metricsplit.notate, piece.text, style=style)
    for voice in range(len(piece.voices)):
        check_stems(symbols_of(score, voice=voice), style)


def check_stems(voice, style):
    beams = 0
    for symbol in voice:
        stem = symbol.stem
        if symbol.rest and not any(stem):
            continue
        assert min(stem) >= 0
        assert max(stem.flags, stem.left, stem.right) == max(0, symbol.log - 2)
        assert not (stem.flags and (stem.left or stem.right))
        assert stem.left_beams == beams
        assert not symbol.rest or style.beams_at_rests == "stemlet"
        beams = stem.right_beams
    assert beams == 0


@given(RANDOMS)
def test_json_and_the_normalized_file_read_back(rng):
    score = quietly(metricsplit.notate, random_piece(rng).text)
    assert read_data(metricsplit.export(score, "json").encode(), "x.json", ReadOptions()) == score
    assert quietly(metricsplit.notate, metricsplit.export(score, "rhy")) == score


@given(RANDOMS)
def test_approximation_keeps_every_note_and_reports_its_largest_shift(rng):
    piece = random_piece(rng)
    settings = {"unforeseen": "approximate", "approximation_factor": rng.choice([2, 2, 3])}
    score = quietly(metricsplit.notate, piece.text, style=random_style(rng), settings=settings)
    notes = [note for voice in range(len(piece.voices)) for note in piece.times(voice)]
    moved = [note for voice in range(len(piece.voices)) for note in heard(score.staves[0], voice)]
    shifts = [Fraction(0)]
    for (onset, length), (new_onset, new_length) in zip(notes, moved, strict=True):
        shifts += [abs(onset - new_onset), abs(onset + length - new_onset - new_length)]
    assert max(shifts) == max(bar.shift for bar in score.staves[0].bars) <= Fraction(1, 32)


@given(RANDOMS)
def test_alternatives_are_distinct_exact_and_ranked_with_the_converted_one_first(rng):
    piece = random_piece(rng, bars=1, voices=1)
    text, notes = piece.text, piece.times()
    found = quietly(metricsplit.alternatives, text, k=6)
    assert found[0].notation == metricsplit.export(quietly(metricsplit.notate, text), "text").strip()
    assert len({each.notation for each in found}) == len(found)
    assert [each.cost for each in found] == sorted(each.cost for each in found)
    for each in found:
        assert heard(each.score.staves[0]) == notes
