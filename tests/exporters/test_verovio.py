"""Where Verovio puts things on the page."""

import random
import re

import pytest
from lxml import etree
from scores import random_score
from support import quietly, score_of

import metricsplit
from metricsplit.exporters.pictures import with_verovio


def drawn(text, **settings):
    return etree.fromstring(with_verovio.draw(score_of(text, **settings)).encode())


def of_class(svg, name):
    return svg.xpath(f".//*[contains(concat(' ', @class, ' '), ' {name} ')]")


def places(svg, name):
    """The x and y of the first glyph or text of each such element that shows anything."""
    found = []
    for element in of_class(svg, name):
        for glyph in element.xpath("(.//*[local-name()='use' or local-name()='text'])[1]"):
            numbers = re.findall(r"-?\d+", glyph.get("transform") or f"{glyph.get('x')} {glyph.get('y')}")
            found.append((int(numbers[0]), int(numbers[1])))
    return found


@pytest.mark.parametrize("above", ["", "1:C5;staff:;"], ids=["one staff", "second staff"])
@pytest.mark.parametrize(("sign", "name"), [("clef: bass", "clef"), ("key: D major", "keySig")])
def test_a_sign_inside_a_held_note_stands_by_the_note_of_another_part(above, sign, name):
    svg = drawn(f"part: A;{above}clef: treble;1/3:C5~;{sign};2/3;part: B;3*1/3:C5")
    first, second, _ = (x for x, _ in places(svg, "note")[-3:])
    assert first < max(x for x, _ in places(svg, name)) <= second


def test_a_key_change_stays_in_its_part():
    svg = drawn("part: A;1:C5;key: D major;1:D5;part: B;2*1:C5")
    assert len(of_class(svg, "keyAccid")) == 2


def test_an_octave_line_moves_the_notes_of_every_voice():
    svg = drawn("1/2:C6 1/2:C7!8va!/8 1:C6;voice:;1/2:C5 1/2:C6 1:C5")
    assert len({y for _, y in places(svg, "notehead")}) == 2


def test_a_direction_keeps_its_time_over_a_staff_with_another_beat():
    svg = drawn('part: A;time: 3/4;2*1/4:C5 1/4!"x";part: B;time: 6/8;3/4:C5')
    assert places(svg, "dir")[0][0] == pytest.approx(places(svg, "note")[2][0], abs=50)


def test_the_credits_and_a_triangle_are_drawn():
    svg = with_verovio.draw(score_of("title: Tt;subtitle: Ss;composer: Cc;copyright: Rr;1:C5!triangle"))
    assert all(f">{text}<" in svg for text in ("Tt", "Ss", "Cc", "Rr"))
    assert "M0 -125h313l-156 250z" in svg


def test_silent_bars_are_gathered():
    assert len(of_class(drawn("1:C5 r3;key: D major;1:D5", multi_bar_rests=True), "multiRest")) == 1


@pytest.mark.parametrize("seed", range(20))
def test_every_note_of_a_random_score_is_drawn(seed):
    score = quietly(metricsplit.notate, random_score(random.Random(seed)).text)
    musicxml = etree.fromstring(quietly(metricsplit.export, score, "musicxml").encode())
    svg = etree.fromstring(with_verovio.draw(score).encode())
    assert len(of_class(svg, "notehead")) == len(musicxml.xpath("//note[not(rest)]"))


def test_text_falls_back_on_fonts_as_narrow_as_times():
    assert "'Nimbus Roman'" in with_verovio.draw(score_of("1:C4;lyrics: ah"))
