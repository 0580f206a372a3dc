"""Marks and directions on notes that are split or joined."""

import random
import warnings
from fractions import Fraction

import pytest
from lxml import etree
from scribbling import respelled, scribble, timed
from support import quietly

import metricsplit


def notes_of(music, time="4/4", **options):
    return etree.fromstring(respelled(scribble(music, time=time), **options).data).findall(".//note")


def tags(note):
    return {each.tag for each in note.iter()}


def test_marks_land_on_the_right_end_of_a_split_note():
    _, first, last, _ = notes_of("4.!slur 4.!accent!staccato!fermata!unslur!la!natural!trill!x!breath 4")
    assert tags(first) - tags(last) == {"accent", "lyric", "text", "accidental", "ornaments", "trill-mark"}
    assert tags(last) - tags(first) == {"staccato", "fermata", "slur", "breath-mark"}
    assert last.findtext("notehead") == "x"


def test_a_slur_that_ends_where_the_next_starts_ends_first():
    _, first, last, _ = notes_of("4.!slur 4.!unslur!slur 4!unslur")
    assert (first.xpath(".//slur/@type"), last.xpath(".//slur")) == (["stop", "start"], [])


def test_ties_to_the_neighbours_and_ids_stay_right():
    xml = scribble("4.:C+E 4.~:C+E 4:C+G").replace(b"<note>", b"<note id='n'>")
    for number in range(6):
        xml = xml.replace(b"id='n'", b"id='n%d'" % number, 1)
    notes = etree.fromstring(respelled(xml).data).findall(".//note")[2:]
    assert [note.get("id") for note in notes] == ["n2", "n3", None, None, "n4", "n5"]
    ties = [["start"], ["start"], ["stop", "start"], ["stop", "start"], ["stop"], []]
    assert [note.xpath("tie/@type") for note in notes] == [note.xpath("*/tied/@type") for note in notes] == ties


def test_a_joined_note_has_the_marks_of_both_ends():
    _, note = notes_of("2!slur 4~!accent!la!natural 4!unslur!breath!natural")
    assert {"accent", "lyric", "accidental", "slur", "breath-mark"} <= tags(note)
    assert "tie" not in tags(note)


@pytest.mark.parametrize(
    "music",
    [
        "2~!la 2!la",
        "2~ 2!fermata",
        "2~!fermata 2",
        "2~ 2!below",
        "2~ 2!accent",
        "2~ 2!staccato",
        "2~ 2!natural",
        "2~ 2!x",
        "2~!slur 2!unslur",
        "2~!tremolo 2!tremolo",
        "2~:C+E 2:C+G",
        "2~ clef 2",
        "2~ grace 2",
        "r2 h2",
    ],
)
def test_nothing_is_joined_over_what_would_be_lost(music):
    assert respelled(scribble(music), all=True).changes == ()


def test_directions_keep_their_time_inside_a_note():
    root = etree.fromstring(respelled(scribble("4~ p 4~ C7 comment 2")).data)
    found = [(child.tag, onset) for child, onset, _ in timed(root.find("part"))]
    assert found[1:] == [("harmony", 2), ("note", 0), ("backup", 4), ("direction", 1), ("forward", 1)]
    assert len(root.xpath("//comment()")) == 1


def test_stems_that_disagree_under_a_new_beam_are_set_free():
    stems = [note.findtext("stem") for note in notes_of("8!up 8!down 4!up 8!up 8!up 4!down")]
    assert stems == [None, None, "up", "up", "up", "down"]


def with_endings(music, *endings):
    """Each of the first notes ends with one of these."""
    notes = scribble(music).decode().split("</note>")
    for index, ending in enumerate(endings):
        notes[index] += ending
    return "</note>".join(notes).encode()


def fret(number, more=""):
    return f"<notations><technical><string>4</string><fret>{number}</fret>{more}</technical></notations>"


def test_tablature_has_its_fret_on_every_note_of_a_tie():
    root = etree.fromstring(respelled(with_endings("4. 4. 4", "", fret(19, "<tap/>"))).data)
    found = [note.xpath("*/technical/*/text()") for note in root.iter("note")]
    assert found == [[], ["4", "19"], ["4", "19"], []] and len(root.xpath("//tap")) == 1
    assert respelled(with_endings("4~ 4~ 2", *[fret(19)] * 3)).data.count(b"<fret>") == 1
    assert not respelled(with_endings("2~ 2", fret(19), fret(7))).changes


def test_a_new_tie_is_printed_beside_hidden_notations():
    hidden = '<notations print-object="no"><arpeggiate/></notations>'
    root = etree.fromstring(respelled(with_endings("4. 4. 4", "", hidden)).data)
    assert root.xpath("//notations[not(@print-object)]/tied/@type") == ["start", "stop"]


def test_a_hidden_tuplet_stays_hidden():
    xml = scribble("3:2{ 8 8~ 8 } 4 2")
    for kind in (b"start", b"stop"):
        tuplet = b'<tuplet type="%s"/>' % kind
        xml = xml.replace(tuplet, b'</notations><notations print-object="no">' + tuplet)
    result = respelled(xml)
    assert result.changes[0].after == "3:2{ 8 4 } 4 2"
    assert etree.fromstring(result.data).xpath("//notations[@print-object='no']/tuplet/@type") == ["start", "stop"]


def test_an_extender_keeps_the_note_that_it_ends_on():
    start, stop = '<lyric><text>la</text><extend type="start"/></lyric>', '<lyric><extend type="stop"/></lyric>'
    assert not respelled(with_endings("2~ 2", start, stop)).changes
    assert respelled(with_endings("2 4~ 4", start, "", stop)).changes


def test_a_head_of_another_colour_is_not_joined():
    assert not respelled(scribble("2~!x 2!x").replace(b"<notehead>", b'<notehead color="#FF0000">', 1)).changes


def test_an_accidental_stays_that_answers_one_in_another_voice():
    xml = scribble("4~!natural 4~ 4!natural 4 & 4 4!natural 2")
    before, _, after = xml.rpartition(b"<accidental>natural")
    assert respelled(xml).data.count(b"<accidental>") == 2
    assert respelled(before + b"<accidental>sharp" + after).data.count(b"<accidental>") == 3


def test_notes_without_stems_get_no_beams_but_the_halves_of_a_whole_note_get_stems():
    chant = scribble("8!up 8!up 4!up 2!up").replace(b">up<", b">none<")
    assert not respelled(chant, all=True).changes
    result = respelled(scribble("1!up 2", time="6/4").replace(b">up<", b">none<"))
    assert result.changes and b"<stem>" not in result.data


def test_small_rests_stay_small():
    result = respelled(scribble("r2 r4", time="3/4").replace(b"<type>", b'<type size="cue">'))
    assert result.changes[0].after == "R" and b'size="cue"' in result.data


def test_comments_outlive_what_they_stood_in():
    xml = scribble("8(3:2) 8(3:2) 8(3:2) 4 2").replace(b"<actual-notes>", b"<!--mine--><actual-notes>")
    result = respelled(xml)
    assert result.changes and result.data.count(b"<!--mine-->") == 3


def test_a_new_tuplet_is_drawn_as_the_old_one_was():
    looks = {"line-shape": "curved", "show-type": "both", "placement": "below"}
    attributes = "".join(f' {name}="{value}"' for name, value in looks.items())
    xml = scribble("3:2{ 8~ 8 8 } 4 2").replace(b'<tuplet type="start"', f'<tuplet type="start"{attributes}'.encode())
    result = respelled(xml)
    assert result.changes and looks.items() <= dict(etree.fromstring(result.data).find(".//tuplet").attrib).items()


def test_dots_and_beams_that_stay_keep_their_colour():
    xml = scribble("4.~ 4. 4 | 4 [ 8 8 8 8 ] 4 | 4.~ 4. 4")
    xml = xml.replace(b"<dot/>", b'<dot color="#FF0000"/>').replace(b"<beam ", b'<beam color="#0000FF" ')
    root = etree.fromstring(respelled(xml).data)
    assert [note.findtext("type") for note in root.xpath("//note[dot/@color]")] == ["half", "half"]
    assert root.xpath("//beam[@color]/text()") == ["begin", "end", "begin", "end"]


def test_an_id_that_goes_is_named():
    xml = scribble("2~ 2").replace(b"<note>", b'<note id="a">', 1).replace(b"<note>", b'<note id="b">')
    with pytest.warns(metricsplit.MetricsplitWarning, match="ids are left out .*: b$"):
        assert b'id="a"' in respelled(xml).data


def random_voice(rng, length):
    """As a careless program writes: any value anywhere."""
    values = {
        Fraction(1, 2**log) * (2 - Fraction(1, 2**dots)): f"{2**log}{'.' * dots}"
        for log in (1, 2, 3)
        for dots in (0, 1)
    }
    values[Fraction(1, 16)] = "16"
    words, steps = [], "A"
    while length:
        if length >= Fraction(1, 4) and rng.random() < 0.1:
            chosen, length = (
                rng.choice([["8(3:2)"] * 3, ["4(3:2)", "8(3:2)"], ["8(5:4)", "8.(5:4)"]]),
                length - Fraction(1, 4),
            )
        else:
            value = rng.choice([each for each in values if each <= length])
            chosen, length = [values[value]], length - value
        for word in chosen:
            words += rng.choices(["", "p", "C7", "grace", "comment"], [20, 2, 1, 1, 1])
            if rng.random() < 0.25:
                words.append(rng.choice("rrrrsh") + word)
                continue
            tie = rng.choice(["", "~"])
            marks = rng.choices(["", "!accent", "!staccato", "!fermata", "!la", "!unslur", "!tremolo"], [15, *[1] * 6])
            words.append(f"{word}{tie}:{steps}{marks[0]}")
            if not tie or rng.random() < 0.1:
                steps = rng.choice(["A", "C", "C+E", "E+C", "C+G"])
    return " ".join(words)


@pytest.mark.parametrize("seed", range(16))
def test_random_scores_stay_the_same_music_and_are_mended_once(seed):
    rng = random.Random(seed)
    time = ["4/4", "3/4", "6/8", "2/2", "7/8", "5/4", "9/8", "5/8"][seed % 8]
    bars = [[random_voice(rng, Fraction(time)) for _ in range(rng.choice([1, 1, 2]))] for _ in range(16)]
    texts = [" & ".join(voices) for voices in bars]
    xml = scribble(" | ".join(texts[:8]), " | ".join(texts[8:]), time=time)
    for everything in (False, True):
        assert quietly(respelled, xml, all=everything).changes
    assert not any("sound the same" in str(each.message) for each in warnings_of(xml))


def warnings_of(xml):
    with warnings.catch_warnings(record=True, action="always") as caught:
        metricsplit.respell(xml, all=True)
    return caught
