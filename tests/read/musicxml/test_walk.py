from fractions import Fraction as F

import pytest
from lxml import etree

from metricsplit import MetricsplitError
from metricsplit.read.musicxml.document import read_document
from metricsplit.read.musicxml.walk import walk

TRIPLET = "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification>"


def note(duration, before="", after=""):
    return f"<note>{before}<rest/><duration>{duration}</duration>{after}</note>"


def divisions(count):
    return f"<attributes><divisions>{count}</divisions></attributes>"


def move(tag, duration):
    return f"<{tag}><duration>{duration}</duration></{tag}>"


def direction(offset):
    return f"<direction><offset>{offset}</offset></direction>"


def part(*measures):
    inner = "".join(f'<measure number="{number}">{each}</measure>' for number, each in enumerate(measures, 1))
    return etree.fromstring(f'<part id="P1">{inner}</part>')


def quarters(measure, tag="note"):
    children = [child for child in measure.children if child.tag == tag]
    return [(4 * measure.time(child.onset), 4 * measure.time(child.duration)) for child in children]


def test_chords_graces_and_voices():
    grace = "<note><grace/><rest/></note>"
    music = grace + note(4) + direction(0) + note(4, "<chord/>") + note(2) + move("backup", 6) + move("forward", 1)
    (measure,) = walk(part(divisions(2) + music + note(1) + direction(-1) + move("forward", 6)))
    assert quarters(measure) == [(0, 0), (0, 2), (0, 2), (2, 1), (F(1, 2), F(1, 2))]
    assert quarters(measure, "direction") == [(0, 0), (F(1, 2), 0)]
    assert (measure.time(measure.notes_end), measure.time(measure.end)) == (F(3, 4), 1)


def test_divisions_last_change_inside_a_bar_and_may_be_decimal():
    first, second = walk(part(divisions(2) + note(1) + divisions(3) + note(1), note("1.5") + note(" <!-- a -->3 ")))
    assert quarters(first) == [(0, F(1, 2)), (F(1, 2), F(1, 3))]
    assert quarters(second) == [(0, F(1, 2)), (F(1, 2), 1)]


def test_rounded_durations_are_restored_and_the_document_is_not_changed():
    triplets = note(85, after=f"<type>eighth</type>{TRIPLET}") * 3
    element = part(divisions(256) + triplets + note(256) + move("backup", 256) + note(256) + move("backup", 511))
    before = etree.tostring(element)
    (measure,) = walk(element)
    assert quarters(measure) == [(0, F(1, 3)), (F(1, 3), F(1, 3)), (F(2, 3), F(1, 3)), (1, 1), (1, 1)]
    assert quarters(measure, "backup") == [(2, -1), (2, -2)]
    assert measure.is_rounded and not measure.backs_out
    assert etree.tostring(element) == before


def test_a_backup_stops_at_the_start_of_its_bar():
    (measure,) = walk(part(note(2) + move("backup", 4) + note(1)))
    assert quarters(measure) == [(0, 2), (0, 1)]
    assert measure.backs_out


@pytest.mark.parametrize(
    ("music", "words"),
    [
        (note("x"), "not a number"),
        (note(-1), "negative"),
        (divisions(0), "above 0"),
        (note(10**12), "limit"),
        ("".join(divisions(10**20 + each) + note(1) for each in range(9)), "limit"),
    ],
    ids=range(5),
)
def test_a_refusal_names_its_bar(music, words):
    with pytest.raises(MetricsplitError, match=f"part P1, bar 2: .*{words}"):
        list(walk(part(note(1), music)))


def test_a_score_by_time_is_read_by_parts():
    first = f'<measure number="1"><part id="A">{note(1)}</part><part id="B">{note(2)}</part></measure>'
    second = f'<measure number="2"><part id="B">{note(3)}</part></measure>'
    root = read_document(f"<score-timewise>{first}{second}</score-timewise>".encode(), "a.xml")
    found = {each.get("id"): [quarters(measure) for measure in walk(each)] for each in root}
    assert found == {"A": [[(0, 1)], []], "B": [[(0, 2)], [(0, 3)]]}
    assert root.xpath("part/measure/@number") == ["1", "2", "1", "2"]
