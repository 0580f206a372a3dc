"""Small documents with known readings: the cases of reading.toml, and one for each rule that tidies a score."""

import io
import re
import tomllib
import warnings
import zipfile
from pathlib import Path

import pytest
from readback import document, heads, timed_elements

import metricsplit
from metricsplit import MetricsplitError
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions

HERE = Path(__file__).parent
CASES = tomllib.loads((HERE / "reading.toml").read_text(encoding="utf-8"))
START, STOP = '<tie type="start"/>', '<tie type="stop"/>'
REPEAT = '<barline><repeat direction="backward"/></barline>'


def read(content, name="a.xml"):
    """The score, and what is said of it."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        data = content if isinstance(content, bytes) else content.encode()
        score = metricsplit.notate(read_data(data, name, ReadOptions()))
    return score, "\n".join(each.message.problem for each in caught)


def musicxml(*parts, time="2/4", divisions=1, before=""):
    """'|' stands between measures."""
    beats, unit = time.split("/")
    opening = f"<divisions>{divisions}</divisions><time><beats>{beats}</beats><beat-type>{unit}</beat-type></time>"
    listed = written = ""
    for index, part in enumerate(parts):
        listed += f'<score-part id="P{index}"><part-name>&amp;</part-name></score-part>'
        bars = enumerate(f"<attributes>{opening}</attributes>{part}".split("|"), 1)
        measures = "".join(f'<measure number="{number}">{bar}</measure>' for number, bar in bars)
        written += f'<part id="P{index}">{measures}</part>'
    return f'<?xml version="1.0"?>{before}<score-partwise>\n<part-list>{listed}</part-list>{written}</score-partwise>'


def note(name, duration=1, more="", voice=1):
    head = "<rest/>" if name == "r" else f"<pitch><step>{name[0]}</step><octave>{name[1]}</octave></pitch>"
    return f"<note>{head}<duration>{duration}</duration><voice>{voice}</voice>{more}</note>"


def back(duration):
    return f"<backup><duration>{duration}</duration></backup>"


def direction(content):
    return f"<direction><direction-type>{content}</direction-type></direction>"


def marked(content):
    return f"<notations>{content}</notations>"


def staves(score):
    found = {}
    for head in heads(document(score)):
        found.setdefault(head.staff, []).append(f"{head.name}@{4 * head.onset}:{4 * head.length}")
    return [sorted(found[staff]) for staff in sorted(found)]


def bars(score, staff=0):
    return " ".join(f"{bar.number}:{bar.meter}:{bar.length}" for bar in score.staves[staff].bars)


def marks_in_time(score):
    return " ".join(
        f"{each.mark.kind}@{bar.number}+{each.at}" for bar in score.staves[0].bars for each in bar.directions
    )


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_files_that_were_misread(case):
    score, said = read((HERE / "files" / case["file"]).read_bytes())
    wanted = [case["notes"]] if isinstance(case["notes"], str) else case["notes"]
    assert staves(score) == [sorted(staff.split()) for staff in wanted]
    assert re.search(case.get("says", "^$"), said)
    for path in case.get("xpath", ()):
        assert document(score).xpath(path), path


def test_short_bars_at_a_repeat_keep_their_signature_and_need_no_warning():
    tune = "|".join([note("C4"), note("D4", 2) + REPEAT, note("E4"), note("F4", 3), note("G4", 2)])
    score, said = read(musicxml(tune, time="3/4"))
    assert (bars(score), said) == ("0:3/4:1/4 1:3/4:1/2 1:3/4:1/4 2:3/4:3/4 3:3/4:1/2", "")


def test_a_bar_with_a_note_too_many_is_long_in_every_part():
    score, said = read(musicxml(note("C4", 3) + "|" + note("D4", 2), note("C3", 2) + "|" + note("D3", 2)))
    assert staves(score) == [["C4@0:3", "D4@3:2"], ["C3@0:2", "D3@3:2"]]
    assert said == "bar 1 does not add up"


def test_a_rest_too_many_shifts_nothing():
    score, said = read(musicxml(note("C4") + note("r", 2) + "|" + note("D4", 2), note("C3", 2) + "|" + note("D3", 2)))
    assert staves(score) == [["C4@0:1", "D4@2:2"], ["C3@0:2", "D3@2:2"]]
    assert said == "bar 1 does not add up"


def test_parts_in_different_meters_keep_their_own_bars():
    waltz = "<attributes><time><beats>3</beats><beat-type>4</beat-type></time></attributes>"
    score, said = read(musicxml("|".join([note("C4", 2)] * 3), waltz + "|".join([note("C3", 3)] * 2)))
    assert (bars(score), bars(score, 1), said) == ("1:2/4:1/2 2:2/4:1/2 3:2/4:1/2", "1:3/4:3/4 2:3/4:3/4", "")


def test_a_score_by_time_reads_like_one_by_parts():
    music = f'<part id="P">{note("C4", 4)}</part><part id="Q">{note("E3", 4)}</part>'
    score, _ = read(f"<score-timewise><measure>{music}</measure><measure>{music}</measure></score-timewise>")
    assert staves(score) == [["C4@0:4", "C4@4:4"], ["E3@0:4", "E3@4:4"]]


def test_tied_notes_are_spelled_anew_unless_something_stands_between():
    def spelled(more):
        return metricsplit.export(read(musicxml(note("C4", 1, START) + note("C4", 1, STOP + more)))[0], "text").split()

    assert spelled("") == ["2"]
    assert spelled("<lyric><text>ah</text></lyric>") == ["4~", "4"]
    assert spelled(marked("<articulations><accent/></articulations>")) == ["4~", "4"]


def test_a_tie_into_a_chord_of_another_voice_is_one_note():
    upper = note("G4", 1, START) + note("A4")
    lower = note("C4", voice=2) + note("C4", voice=2) + note("G4", 1, "<chord/>" + STOP, voice=2)
    score, said = read(musicxml(upper + back(2) + lower))
    assert (staves(score), said) == ([["A4@1:1", "C4@0:1", "C4@1:1", "G4@0:2"]], "")


@pytest.mark.parametrize("voices", ["1/2:A4 1/4;voice:;5/8:A4", "1/4:A4 1/4:C5;voice:;5/16:C5"])
def test_a_tie_stays_in_its_voice_when_another_has_the_same_pitch(voices):
    score = metricsplit.notate(f"time: 2/4;{voices}".replace(";", "\n"))
    again, _ = read(metricsplit.export(score, "mxl"), "a.mxl")
    assert metricsplit.export(again, "text") == metricsplit.export(score, "text")


def test_a_chord_over_two_staves_and_one_voice_number_on_both():
    chord = note("C3", 2, "<staff>2</staff>") + note("E5", 2, "<chord/><staff>1</staff>")
    hands = note("G5", 2, "<staff>1</staff>") + back(2) + note("G2", 2, "<staff>2</staff>")
    score, _ = read(musicxml(f"{chord}|{hands}"))
    assert staves(score) == [["E5@0:2", "G5@2:2"], ["C3@0:2", "G2@2:2"]]
    assert [len(staff.bars[0].voices) for staff in score.staves] == [1, 1]


def test_a_voice_that_comes_in_late_has_no_rest_before_it():
    late = back(2) + "<forward><duration>1</duration></forward>" + note("C4", voice=2)
    rests = document(read(musicxml(note("G4", 2) + late))[0]).xpath("//note[rest]")
    assert [rest.get("print-object") for rest in rests] == ["no"]


def test_a_slur_into_another_voice_ends_on_its_own_voices_note():
    upper = note("G4", 1, marked('<slur type="start"/>')) + note("A4")
    lower = note("C4", voice=2) + note("D4", 1, marked('<slur type="stop"/>'), voice=2)
    score, said = read(musicxml(upper + back(2) + lower))
    assert (document(score).xpath("//note[notations/slur]/pitch/step/text()"), said) == (["G", "A"], "")


def test_hairpins_are_ended_and_taken_up_again():
    swell, stop = direction('<wedge type="crescendo"/>'), direction('<wedge type="stop"/>')
    forte, plain = direction("<dynamics><f/></dynamics>"), note("C4")
    score, said = read(musicxml(f"{swell}{plain}{forte}{plain}{stop}|{swell}{plain}{forte}{plain}|{swell}{plain * 2}"))
    assert marks_in_time(score) == (
        "crescendo@1+0 hairpin_stop@1+1/4 crescendo@1+1/4 hairpin_stop@1+1/2 crescendo@2+0 hairpin_stop@2+1/4"
    )
    assert said == "not carried over: hairpins with one end or no length"


def test_form_that_parts_give_differently_holds_for_all():
    bar, ending = note("C4", 2), '<barline location="left"><ending type="start" number="1,2"/></barline>'
    score, said = read(musicxml(f"{bar}{REPEAT}|{bar}|{ending}{bar}", f"{bar}|{bar}{REPEAT}|{bar}"))
    assert (marks_in_time(score), said) == ("repeat_stop@1+1/2 repeat_stop@2+1/2 ending@3+0 ending_stop@3+1/2", "")


def test_a_change_of_transposition_keeps_the_sound():
    def transpose(steps, semitones):
        interval = f"<diatonic>{steps}</diatonic><chromatic>{semitones}</chromatic>"
        return f"<attributes><transpose>{interval}</transpose></attributes>"

    score, said = read(musicxml(f"{transpose(-1, -2)}{note('D4', 2)}|{transpose(-2, -3)}{note('C5', 2)}"))
    assert staves(score) == [["B4@2:2", "D4@0:2"]]
    assert "changes of transposition" in said


def test_a_cue_note_stays_one():
    assert document(read(musicxml(note("C4", 2, "<cue/>")))[0]).xpath("count(//note[cue])") == 1


def test_one_warning_names_all_that_is_lost():
    lost = "<figured-bass/>" + direction('<dashes type="start"/>') + note("C4", 2, "<notehead>do</notehead>")
    assert read(musicxml(lost))[1] == "not carried over: dashed lines, figured bass, unusual note heads"


def test_jumps_and_colours_are_named():
    red = note("C4", 2).replace("<note>", '<note color="#FF0000">')
    said = read(musicxml(red + '<sound dacapo="yes"/>'))[1]
    assert said == "not carried over: the colours of notes, the playing of da capo and dal segno"


def test_rounded_durations_are_read_as_their_tuplets():
    triplet = "<type>eighth</type><time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
    notes = "".join(note("C4", length, triplet + "</time-modification>") for length in (85, 86, 85)) + note("D4", 256)
    score, said = read(musicxml(notes, divisions=256))
    assert staves(score) == [["C4@0:1/3", "C4@1/3:1/3", "C4@2/3:1/3", "D4@1:1"]]
    assert "rounded" in said


def test_an_external_entity_is_never_read(tmp_path):
    (tmp_path / "private").write_text("private words")
    declaration = f'<!DOCTYPE score-partwise [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    with pytest.raises(MetricsplitError, match="entities") as caught:
        read(musicxml(note("C4"), before=declaration).replace("&amp;", "&e;"))
    assert "private words" not in str(caught.value)


def archive(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("score.xml", content)
    return buffer.getvalue()


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
ODD_BARS = "|".join(f"<attributes><divisions>{10**20 + n}</divisions></attributes>{note('C4')}" for n in range(60))
REFUSED = {
    "entit": musicxml("", before=f"<!DOCTYPE x [{LAUGHS}]>").replace("&amp;", "&e9;"),
    r"a\.xml:2:\d+: this is not well-formed": musicxml(note("C4"))[:-30],
    "whole notes in a bar": musicxml(note("C4", 10**12)),
    "parts in a piece": musicxml("<attributes><staves>999999</staves></attributes>"),
    "common denominator of a score": musicxml(ODD_BARS),
    "overlapping notes": musicxml(back(1).join([note("C4")] * 100)),
    "part P0, bar 2: step 'Q'": musicxml(note("C4", 2) + "|" + note("Q4")),
    "bar 1: 'x/4' is not a time signature": musicxml(note("C4"), time="x/4"),
    "no notes or rests": musicxml(""),
    "not a MusicXML score": "<html/>",
    "archive is damaged": archive(musicxml(note("C4")))[:-30],
    "unpacked bytes": archive(b" " * 65 * 2**20),
}


@pytest.mark.parametrize("words", REFUSED)
def test_refusals_name_their_cause(words):
    with pytest.raises(MetricsplitError, match=words):
        read(REFUSED[words])


TWO_STAVES = "<attributes><staves>2</staves></attributes>"
CLARINET = "<attributes><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose></attributes>"


def grace(name, more=""):
    pitch = f"<pitch><step>{name[0]}</step><octave>{name[1]}</octave></pitch>"
    return f"<note><grace/>{pitch}<voice>1</voice><type>16th</type>{more}</note>"


def graces(score):
    """The written pitch, time in quarters and staff of each."""
    return " ".join(
        f"{each.findtext('pitch/step')}{each.findtext('pitch/octave')}@{4 * onset}/{each.findtext('staff', '1')}"
        for each, onset, _ in timed_elements(document(score).find("part"))
        if each.find("grace") is not None
    )


GRACES = {
    "before a rest": (note("C5") + grace("D5") + note("r"), "D5@1/1"),
    "between rests": (f"{note('C5', 2)}|{note('r')}{grace('D5')}{note('r')}", "D5@3/1"),
    "before a silent bar": (
        f"{note('C5', 2)}{grace('B4')}{grace('C5')}|{note('r', 2)}",
        "B4@2/1 C5@2/1",
    ),
    "transposed": (CLARINET + note("C5") + grace("D5") + note("r"), "D5@1/1"),
    "with no other note": (grace("D5") + note("r", 2), "D5@0/1"),
    "from below": (TWO_STAVES + grace("G2", "<staff>2</staff>") + note("C5", 2), "G2@0/2"),
}


@pytest.mark.parametrize("through", ["musicxml", "rhy", "json"])
@pytest.mark.parametrize(("content", "expected"), GRACES.values(), ids=GRACES)
def test_grace_notes_keep_their_time_and_staff(content, expected, through):
    score, said = read(musicxml(content))
    assert (graces(score), said) == (expected, "")
    assert graces(read(metricsplit.export(score, through), f"a.{through}")[0]) == expected


def test_lilypond_goes_to_the_staff_of_a_grace_note_and_back():
    text = metricsplit.export(read(musicxml(GRACES["from below"][0]))[0], "ly")
    [line] = [line for line in text.splitlines() if "g,16" in line]
    assert [each.count("\\change Staff") for each in line.split("g,16")] == [1, 1]


def test_musescore_names_grace_notes_before_a_rest():
    with pytest.warns(metricsplit.MetricsplitWarning, match="grace notes before a rest"):
        metricsplit.export(read(musicxml(GRACES["before a rest"][0]))[0], "mscz")


def test_grace_notes_at_the_very_end_are_named():
    assert read(musicxml(note("C5", 2) + grace("D5")))[1] == "not carried over: grace notes that lead to no note"


def test_a_part_that_skips_a_measure_stays_with_the_others():
    whole = musicxml("|".join(note(name, 2) for name in ("C5", "D5", "E5")), f"{note('C3', 2)}|{note('E3', 2)}")
    score, said = read('number="3"'.join(whole.rsplit('number="2"', 1)))
    assert (staves(score)[1], said) == (["C3@0:2", "E3@4:2"], "a part lacks bar 2")
    assert staves(read(whole)[0])[1] == ["C3@0:2", "E3@2:2"]


def test_a_transposition_of_one_staff_leaves_the_other_as_it_is_written():
    lower = CLARINET.replace("<transpose>", '<transpose number="2">')
    score, said = read(musicxml(TWO_STAVES + lower + note("C5", 2) + back(2) + note("D3", 2, "<staff>2</staff>", 2)))
    assert staves(score) == [["C5@0:2"], ["C3@0:2"]]
    assert "changes of transposition" in said


@pytest.mark.parametrize(("name", "short"), [("Canto", ""), ("Flute 2", "Fl. 2")])
def test_a_part_is_not_named_for_the_sound_that_plays_it_back(name, short):
    flute = '<score-instrument id="I"><instrument-name>Flute</instrument-name></score-instrument>'
    content = musicxml(note("C5", 2), note("C4", 2)).replace("&amp;</part-name>", f"{name}</part-name>{flute}", 1)
    assert read(content)[0].staves[0].short == short


def test_small_notes_that_are_played_are_named():
    assert "size of small notes" in read(musicxml(note("C5", 2, '<type size="cue">half</type>')))[1]


def test_midi_does_not_play_a_cue_note():
    score, _ = read(musicxml(note("C5") + note("E5", 1, "<chord/><cue/>") + note("D5", 1, "<cue/>")))
    with pytest.warns(metricsplit.MetricsplitWarning, match="cue notes"):
        played = metricsplit.export(score, "midi")
    assert staves(read(played, "a.mid")[0]) == [["C5@0:1"]]


def attacks(score):
    parts = metricsplit.timeline(score).parts
    return [[each[:2] for voice in part.voices for each in voice if not each.rest] for part in parts]


@pytest.mark.filterwarnings("ignore:.*MusicXML has no polymeter")
@pytest.mark.parametrize("name", ["brahms", "busnois", "don-giovanni", "hindemith", "mathis", "pierne"])
def test_our_own_polymeter_reads_back_to_the_same_times(name):
    score = metricsplit.notate(metricsplit.load(HERE.parents[2] / "fixtures" / f"polymeter-{name}.rhy"))
    assert attacks(read(metricsplit.export(score, "musicxml"))[0]) == attacks(score)


def test_a_pickup_inside_a_tuplet_reads_back_with_the_rest_that_fills_it():
    score, _ = read("time: 2/4\npickup: 1/12\n1/12:C5 1/2:D5", "a.rhy")
    again, said = read(metricsplit.export(score, "musicxml"))
    assert (staves(again), bars(again), said) == ([["C5@2/3:1/3", "D5@1:2"]], "0:2/4:1/4 1:2/4:1/2", "")


def test_ties_with_no_stop_join_in_a_part_that_often_omits_it():
    whole, bare = note("C5", 1, START) + note("C5", 1, STOP), note("D5", 1, START) + note("D5")
    score, said = read(musicxml(f"{whole}|{bare}|{bare}"))
    assert (staves(score), said) == ([["C5@0:2", "D5@2:2", "D5@4:2"]], "")
    score, said = read(musicxml(f"{whole}|{bare}"))
    assert (staves(score), said) == ([["C5@0:2", "D5@2:1", "D5@3:1"]], "not carried over: ties that lead to no note")
