"""MuseScore plays our MusicXML as we mean it, or else we warn."""

from fractions import Fraction

import pytest
from lxml import etree
from musescore import VERSIONS, convert, struck
from support import heard, quietly, score_of

import metricsplit

FLAT = "set: nested_tuplets=false;"
NESTED = "pin: 5:4{ 5:4{ 8. 16 16 } 2 2 };3/25 2*1/25 2*2/5 1"
TOO_FINE = "time: 1/16;pin: 11:8{ 16 128 13:8{ 128. 1024 } 7:4{ 128. 512 } };1/22 1/176 3/572 1/2288 3/616 1/1232"
CURED = {
    "nested": FLAT + NESTED,
    "nested in compound time": FLAT + "time: 3/8;4*3/40 3*1/40 3/8",
    "nested in a scaled part": FLAT + "part: A;time: 3/4;scale: 2/3;1/4 3*1/12 1/4 3/4;part: B;time: 2/4;4*1/4",
    "two voices on one line": "4*1/4;voice:;2*1/2",
    "several fractions": "time: 3/8+2/4;3*1/8 2*1/4 7/8",
    "marks": "1/4:C5!accent 1/4:E5!finger=1!ghost 1/2:G5!upbow",
    "signs in a held note": "1/2:C5~;clef: bass;key: D major;1/4!p~ 1/4!segno 1:D3",
}
TICK = 1 / 1920


@VERSIONS
def test_the_cures(version, tmp_path):
    scores = {name: score_of(text) for name, text in CURED.items()}
    scores["pickup"] = score_of("time: 2/4;pickup: 1/12;1/12 2*1/4 1/2")
    for name, score in scores.items():
        quietly(metricsplit.save, score, tmp_path / f"{name}.musicxml")
    said = convert(version, [(tmp_path / f"{name}.musicxml", tmp_path / f"{name}.mid") for name in scores])
    assert "no instrument found" not in said
    for name, score in scores.items():
        padding = Fraction(1, 6) if name == "pickup" else 0
        voices = [heard(staff, voice) for staff in score.staves for voice in range(len(staff.bars[0].voices))]
        wanted = sorted(onset + padding for voice in voices for onset, _ in voice)
        played = [time for time, _ in struck(tmp_path / f"{name}.mid")]
        assert played == pytest.approx(wanted, abs=2 * TICK), name


def test_musescore_3_reads_on_after_a_mordent(tmp_path):
    metricsplit.save(score_of("1/4:C5!mordent 1/4!prall 1/2 1"), tmp_path / "a.musicxml")
    convert(3, [(tmp_path / "a.musicxml", tmp_path / "a.mscx")])
    assert len(etree.parse(tmp_path / "a.mscx").findall(".//Note")) == 4


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ("time: 3/8+2/4;7/8", "//time[beats='3+4' and beat-type=8 and count(*)=2]"),
        ("3*1/12 1/6 1/12 1/2", "(//tuplet)[1]/@bracket='no' and (//tuplet)[3]/@bracket='yes'"),
        ("time: 3/4;scale: 2/3;3/4", "count(//tuplet[@show-number='none'])=2"),
    ],
)
def test_the_cures_of_the_picture(text, path):
    assert etree.fromstring(quietly(metricsplit.export, score_of(text), "musicxml").encode()).xpath(path)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"1;{NESTED}", r"nested tuplets \(bar 2\)"),
        ("time: 5/12;10*1/12", r"bars of an unusual length \(bars 1, 2\)"),
        (
            FLAT + TOO_FINE,
            r"incomplete tuplets \(bar 1",
        ),
        (f"{NESTED};" + "voice:;1;" * 4, r"nested tuplets \(bar 1\) and a fifth voice on a staff \(bar 1\)"),
    ],
)
def test_one_warning_names_the_bars_and_the_remedy(text, said):
    with pytest.warns(metricsplit.MetricsplitWarning, match=said) as caught:
        metricsplit.export(score_of(text), "musicxml")
    assert [each.message.remedy for each in caught] == ["For MuseScore, write mscz."]


def test_other_consumers_get_neither_the_warning_nor_the_cures():
    stream = metricsplit.to_music21(score_of("time: 4/4;pickup: 1/12;1/12 2*1/3 5*1/15"))
    assert stream.flatten().notes[0].offset == 0
