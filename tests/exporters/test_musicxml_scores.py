"""Whole scores in MusicXML: what stands in the file, and when."""

import random
from fractions import Fraction

import pytest
from lxml import etree
from scores import HEADS, NOTE_MARKS, random_score
from support import quietly, score_of

import metricsplit
from metricsplit.exporters.pictures.mending import timed_elements

HELD = "1/2:C5~;{};1/2 1:C5"
POLYMETER = "part: A;time: 3/4;{};part: B;time: 2/4;3*1/2:C4"


def tree_of(text, **settings):
    return etree.fromstring(quietly(metricsplit.export, score_of(text, **settings), "musicxml").encode())


def times_of(tree, path):
    """The measure (from 0) and quarter of each element of the first part for which the path holds."""
    return [(each.measure, each.at) for each in timed_elements(tree.find("part")) if each.element.xpath(path)]


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ("1/2:E5 1/2:G5;staff:;1:C3", "count(part)=1 and //staves=2 and //note[staff=2]/voice=5"),
        ("1/2:E5 1/2:G3!staff=2;staff:;1:C3", "//note[voice=1 and staff=2]/pitch/step='G'"),
        ("1:E5;staff:;key: G major, this staff;1:C3", "//key[@number=1]/fifths=0 and //key[@number=2]/fifths=1"),
        ("group: Strings;part: A;short: Vn.;1;part: B;1", "count(//part-group)=2 and //part-abbreviation='Vn.'"),
        (
            "key: C major;instrument: clarinet;1:C5",
            "//chromatic=-2 and //fifths=2 and //step='D' and //midi-program=72",
        ),
        ("instrument: bass clarinet;1:C3", "//transpose[diatonic=-1 and chromatic=-2 and octave-change=-1]"),
        ("instrument: drums;1:hh+sn", "//note[notehead='x']/instrument/@id=//midi-instrument[midi-unpitched=43]/@id"),
        ("instrument: snare drum;1", "//midi-unpitched=39 and //staff-lines=1 and //display-step='E'"),
        ("1;voice:;1", "//note[voice=1]//display-step='F' and //note[voice=2]//display-step='D'"),
        ("1/2:Ct4 1/2:Bdb4", "//note[.//alter=0.5]/accidental='quarter-sharp' and //accidental='three-quarters-flat'"),
        ("3/8 3/8!roll 1/4", "count(//tremolo)=2 and //note[type='eighth']//tremolo=2"),
        ("1/2:C5!gliss r1/4 1/4:G5", "//note[pitch/step='G']//slide/@type='stop'"),
        ("1/2:C5!gliss 1/2:G5!gliss r1", "count(//slide)=2 and //note[.//falloff]/pitch/step='G'"),
        ("1:C4+E4!diamond=E4!arpeggio", "count(//arpeggiate)=2 and count(//notehead)=1 and //note[chord]/notehead"),
        ("1/2:C4+E4!tie=E4 1/2:D4+E4", "count(//tie)=2 and count(//note[tie]/pitch[step='E'])=2"),
        ("key: G major;{F5} 1/2:G5 {C#5} 1/2:C5", "count(//accidental[.='natural'])=2"),
        ("{(1/4:D5} 1:C5)", "//note[grace[not(@slash)] and type='quarter']//slur/@type='start'"),
        ("1:E4!chord=Dm7/A", "//harmony[root/root-step='D' and kind='minor-seventh' and bass/bass-step='A']"),
        ("tempo: Allegro 1/2 = 80;time: cut;1", "//direction[.//words and .//metronome]/sound/@tempo=160"),
        ("time: 4/4;1;time: C;1", "count(//time)=2 and //measure[2]//time/@symbol='common'"),
        ("tempo: 1/4 = 66 !hidden;1", "//sound/@tempo=66 and not(//metronome)"),
        ("|: 1 |;ending: 1;1 :|x3;ending: 2;1 ||;1", "//barline[repeat/@times=3]/ending[@number=1 and @type='stop']"),
        ("time: 3/4;1/2 :| 1/4 3/4", "//measure[2][@implicit='yes'] and //measure[3]/@number=2 and count(//time)=1"),
        ("part: A;mark: B;1;part: C;1", "count(//rehearsal)=1"),
        ("1;bar: 3/2;r3/2 1", "count(//measure[2]/note)=3 and not(//rest[@measure])"),
        ("r1/2!hidden 1/2", "//note[rest]/@print-object='no'"),
        ("1;lyrics: a;verse:;lyrics: b", "//lyric[@number=2]/text='b'"),
        ("1:E5;lyrics: a;voice:;1:C4;lyrics: b", "//lyric[@placement='above']/text='a' and count(//@placement)=1"),
        ("subtitle: S;composer: C;copyright: R;1", "//credit[credit-type='subtitle']='subtitleS' and //rights='R'"),
        ("set: multi_bar_rests=true;1 r3 1", "//measure[2]//multiple-rest=3"),
        ("set: orientation=landscape;set: staff_size=18;1", "//page-width>//page-height and //millimeters=6.35"),
    ],
)
def test_what_editors_expect(text, path):
    assert tree_of(text).xpath(path)


@pytest.mark.parametrize("kind", [*NOTE_MARKS, *HEADS, "gliss", "sfz"])
def test_every_mark_of_a_note_is_written(kind):
    mark = {"finger": "finger=3"}.get(kind, kind)
    plain, marked = (len(tree_of(f"1/2:C5{each} 1/2").xpath("//*")) for each in ("", f"!{mark}"))
    assert marked > plain


@pytest.mark.parametrize(
    ("sign", "path"),
    [
        ("tempo: 1/4 = 90", "sound"),
        ("clef: bass", "clef[sign='F']"),
        ("key: D major", "key[fifths=2]"),
        ("mark: A", ".//rehearsal"),
    ],
)
def test_a_sign_inside_a_held_note_stands_at_its_own_time(sign, path):
    assert times_of(tree_of(HELD.format(sign)), path) == [(0, 2)]


def test_a_time_between_the_divisions_of_the_notes():
    assert times_of(tree_of('1/3:C5~ 2/3!"x"'), ".//words") == [(0, Fraction(4, 3))]


@pytest.mark.parametrize(("encoding", "times"), [("cut", [(0, 1), (2, 1)]), ("cycle", [(0, 1), (0, 4)])])
def test_directions_keep_their_time_in_polymeter(encoding, times):
    tree = tree_of(POLYMETER.format("1/4:C5~ 1/2!< 1/4 1/2!!"), musicxml_polymeter=encoding)
    assert times_of(tree, ".//wedge") == times


def test_directions_and_grace_notes_of_a_scaled_part():
    tree = tree_of('part: A;time: 6/8;scale: 2/3;{D5} 3/8:C5~ 3/8!"x";part: B;time: 2/4;1/2')
    assert times_of(tree, ".//words") == [(0, 1)]
    assert tree.xpath("count(//note[grace and not(time-modification)])") == 1


def test_slurs_that_overlap_in_a_part_have_different_numbers():
    tree = tree_of("(1/4:C5 (1/4 1/4) 1/4);staff:;1/2:C3 (1/2 1/2) (1/4 1/4)")
    assert tree.xpath("//slur/@number") == ["1", "2", "2", "1", "3", "3", "1", "1"]


def test_a_word_goes_on_across_split_stems():
    tree = tree_of("1/4:C5!up 1/4:E4!down 1/4:C5!up 1/4:E4!down;lyrics: hal-le-lu-ja", stem_changes="split")
    syllabic = {each.findtext("text"): each.findtext("syllabic") for each in tree.iter("lyric")}
    assert syllabic == {"hal": "begin", "le": "middle", "lu": "middle", "ja": "end"}
    assert not tree.xpath("//lyric[@number!=1 or @placement]")


def test_a_note_that_musicxml_cannot_hold_is_refused_with_its_bar():
    with pytest.raises(metricsplit.MetricsplitError, match="bar 2: MusicXML has no B-1") as caught:
        tree_of("1:C4;1:B-1")
    assert caught.value.line == 2


@pytest.mark.parametrize("seed", range(25))
def test_random_scores_are_valid_and_close_their_lines(seed):
    piece = random_score(random.Random(seed))
    score = quietly(metricsplit.notate, piece.text)
    tree = etree.fromstring(quietly(metricsplit.export, score, "musicxml").encode())
    for tag in ("slur", "wedge", "octave-shift", "pedal"):
        assert tree.xpath(f"count(//{tag}[@type='stop']) * 2 = count(//{tag})")
