"""Tables and lists of times, as people and programs save them."""

import random
import warnings

import pytest

import metricsplit
from metricsplit import MetricsplitError, MetricsplitWarning
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions, parse_options

MEANT = "1/4:C4 1/8:D4 r1/8 1/2:E4"
PLAIN = "onset (beats),duration (beats),pitch\n0,1,C4\n1,0.5,D4\n2,2,E4\n"


def read(content, name="a.csv", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return metricsplit.notate(read_data(data, name, parse_options(**options)))


def text(score):
    return metricsplit.export(metricsplit.notate(score), "text").strip()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.upper(),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\r\n,,,,\r\n\r\n"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " , "),
        "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
        "Duration\nA study, in time\n\n" + PLAIN,
        PLAIN.replace("0.5", '"0,5"'),
        PLAIN.replace("0.5", "½"),
        PLAIN + "# the end\n",
        PLAIN.replace(",", ", "),
        PLAIN.replace(" (beats)", "").replace("pitch", "pitch\nbeats,beats,"),
        "Dur,Note\n1/4,60\n1/8,62.0\n1/8,rest\n1/2,64\n",
        "duration pitch\n1/4 C4\n1/8 D4\n-1/8\n1/2 E4\n",
        'onset,is_rest,pitch,\n0,no,C4,"two\nlines"\n1/4,FALSE,D4\n3/8,yes\n1/2,,E4\n',
        "offset,quarterLength,midi\n2,2,64\n0,1,60\n1,0.5,62\n",
        "start_beat,end_beat,pitch,onset_sec\n0,1,C4,0\n1,1.5,D4,0.61\n2,4,E4,1.19\n",
    ],
)
def test_the_same_table_saved_in_many_ways(content):
    assert read(content) == metricsplit.notate(MEANT)


@pytest.mark.parametrize(
    "content",
    [
        '[{"duration": "1/4", "pitch": "C4"}, {"duration": 0.125, "pitch": [62]}, {"duration": "1/8", "rest": true},'
        ' {"duration": "1/2", "pitch": 64, "rest": null}]',
        '{"Onset_beats": [0, 1, 2], "duration": [1, 0.5, 2], "pitch": [60, 62, 64]}',
        '{"title": "x", "notes": [{"dur": "1/4", "note": 60}, {"dur": "1/8", "note": 62}, {"dur": "-1/8"},'
        ' {"dur": "1/2", "note": 64}]}',
        '[["duration", "pitch"], ["1/4", 60], ["1/8", 62], ["1/8", "r"], ["1/2", 64]]',
    ],
)
def test_json_tables(content):
    assert read(content, "a.json") == metricsplit.notate(MEANT)


def test_a_json_score_is_still_a_score():
    score = metricsplit.notate(MEANT)
    assert read(metricsplit.export(score, "json"), "a.json") == score


def test_parts_voices_and_chords():
    table = "part,voice,onset,duration,pitch\nA,1,0,1/2,C5\nA,1,0,1/2,E5\nA,2,1/4,3/4,C4\nBé,,0,1,\n"
    with pytest.warns(MetricsplitWarning, match="Windows-1252"):
        score = read(table.encode("cp1252"))
    assert score == metricsplit.notate("part: A\n1/2:C5+E5\nvoice:\nr1/4 3/4:C4\npart: Bé\n1")


@pytest.mark.parametrize(
    "content",
    [
        "label,duration\na,1/2\nb,1/2\nTotal,1\n",
        "part,duration\nA,1/2\nA,1/2\nMean:,0.5\n",
        "part,duration,midi\nA,1/2,60\nA,1/2,70\nTotal,1,130\n",
        "pitch,duration\nC4,1/2\nD4,1/2\nSum,7\n",
        "onset,duration,label\n0,1/2,a\n1/2,1/2,b\n,1,total\n",
    ],
)
def test_a_total_is_no_note(content):
    with pytest.warns(MetricsplitWarning, match="sums up|the column 'label'") as caught:
        assert text(read(content)) == "2 2"
    assert any("sums up" in str(each.message) for each in caught)


@pytest.mark.parametrize(
    "content",
    [
        "duration,label\n1/4,I\n1/4,mean\n1/2,sum\n",
        "label,duration\nSum,1/4\nof,1/4\nall,1/2\n",
        "label,onset,end\nI,0,1/4\nmean,1/4,1/2\nit,1/2,1\n",
        "lyric,duration,label\nI,1/4,a\nmean,1/4\nit,1/2\n",
    ],
)
def test_a_word_like_a_total_is_only_a_word(content):
    with pytest.warns(MetricsplitWarning, match="not carried over: the column 'label'$"):
        assert text(read(content)) == "4 4 2"


def test_two_spellings_of_an_accent_name_one_part():
    assert read("part,duration\nFl\u00fbte,1/2\nFlu\u0302te,1/2\n") == metricsplit.notate("part: Flûte\n1/2 1/2")


@pytest.mark.parametrize(
    "content",
    [
        "duration,midi\n1/2,60.5\n1/2,64 67\n",
        "duration;midi\n1/2;60,5\n1/2;64+67\n",
        "duration,midicents\n1/2,6050\n1/2,6400+6700\n",
        "duration,Pitch (MIDI cents)\n1/2,6050.0\n1/2,6400+6700\n",
        'duration,pitch\n1/2,6050\n1/2,"6400,6700"\n',
    ],
)
def test_fractional_midi_numbers_and_midicents(content):
    assert read(content) == metricsplit.notate("1/2:Ct4 1/2:E4+G4")


def test_dynamics_and_lyrics():
    table = "duration,pitch,dynamic,lyrics\n1/4,C4,p,sum-\n1/4,D4,p,mer_\n1/4,E4,cresc.,\n1/4,F4,F,none\n"
    meant = '1/4:C4!p 1/4:D4 1/4:E4!_"cresc." 1/4:F4!f\nlyrics: sum-mer _ none'
    assert metricsplit.export(read(table), "ly") == metricsplit.export(metricsplit.notate(meant), "ly")
    with pytest.warns(MetricsplitWarning, match="numbers in the column of dynamics, the column 'colour'"):
        read("duration,dynamics,colour\n1/4,80,red\n")


def test_units():
    assert text(read("duration\n1\n1\n", unit="beats", time="6/8")) == "4. 4."
    assert text(read("duration\n1\n3\n", unit="1/8", time="2/4")) == text(metricsplit.notate("1/8 3/8", "2/4"))
    assert text(read("time (ms)\n0\n167\n333\n500\n", tempo="120", time="2/4")) == "3:2{ 8 8 8 } 4"
    with pytest.warns(MetricsplitWarning, match="no unit is named, so these are whole notes"):
        assert text(read("duration\n0.5\n0.5\n")) == "2 2"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("audacity.txt", "".join(f"{t:.6f}\t{t:.6f}\ta clap\n" for t in (1, 1.51, 1.74, 2.02))),
        ("audacity.txt", "".join(f"{t:.6f}\t{t:.6f}\t\n".replace(".", ",") for t in (1, 1.51, 1.74, 2.02))),
        ("sonic.csv", '1.000000000,"1.1"\n1.510000000,"1.2"\n1.740000000,"1.3"\n2.020000000,"1.4"\n'),
        ("list.txt", "1\n1.51\n1.74\n2.02\n"),
        ("row.txt", "1, 1.51, 1.74, 2.02"),
        ("<stdin>", "Time (ms)\n1000\n1510\n1740\n2020\n"),
        ("a.json", "[1, 1.51, 1.74, 2.02]"),
        ("a.csv", "time\n0:59.0\n0:59.51\n0:59.74\n1:00.02\n"),
        ("a.tsv", "ioi_ms\n510\n230\n280\n990\n"),
    ],
)
def test_lists_of_times_are_for_the_quantizer(name, content):
    assert text(metricsplit.quantize(content.encode(), name=name, tempo=120).piece) == "4 8 8 2"
    with pytest.raises(MetricsplitError, match="metricsplit quantize"):
        read(content, name)


@pytest.mark.parametrize(
    ("content", "place", "words"),
    [
        ("name,colour\nx,red\n", (1, 1), "no column of onsets or durations"),
        ("Title\na,b\n1,2\n", (2, 1), "none of the columns 'a,b'"),
        ("duration (beats)\n", (1, 1), "no notes"),
        ("pitch,duration\nC4,1/4\nD4,01-Apr\n", (3, 4), "is a date"),
        ("pitch,duration\nC4,1/4\nH4,1/4\n", (3, 1), "not a pitch"),
        ("duration (beats);pitch\n0,5;60,50\n", (2, 5), "one pitch or two"),
        ("duration,pitch\n1/4,440\n", (2, 5), "out of range"),
        ("onset,pitch\n#VALUE!,C4\n1/4,D4\n", (2, 1), "not a number"),
        ("pitch,duration\nC4,0,5\n", (2, 6), "decimal comma"),
        ("0,5\n1,25\n", (1, 1), "decimal comma"),
        ('onset (ms)\n0\n"1,500"\n', (3, 2), "thousands"),
        ("onset,start\n0,1/4\n", (1, 1), "two columns"),
        ("onset (s),duration (beats)\n0,1\n", (1, 1), "seconds and another"),
        ("duration (beats)\n0.2371234\n", (2, 1), "quantize"),
        ("duration,pitch\n1/4,C4\n,D4\n", (3, 1), "no duration"),
        ("duration (beats)\n1e12\n", (None, None), "limit"),
        ("duration\n" + "1\n" * 500_001, (1, 1), "rows in a table"),
        ("[" * 100_000, (1, 1), "nesting"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_name_the_place_and_the_cause(content, place, words):
    with pytest.raises(MetricsplitError, match=words) as caught:
        read(content, "a.json" if content[0] == "[" else "a.csv")
    assert (caught.value.line, caught.value.column) == place


@pytest.mark.parametrize("name", ["a.csv", "a.json"])
def test_damaged_tables_give_a_score_or_our_own_error(name):
    chance, outcomes = random.Random(2), set()
    whole = PLAIN if name == "a.csv" else '{"notes": [{"onset": 0, "duration": "1/4", "pitch": [60]}, {"onset": 0.5}]}'
    pieces = [*'0123,;.\t\n"-/ e[]{}:', "", "rest", "part", "(s)", "nan", "é", "null", "²"]
    for _ in range(700):
        content = list(whole)
        for _ in range(chance.randint(1, 3)):
            content[chance.randrange(len(content))] = chance.choice(pieces)
        try:
            with warnings.catch_warnings(action="ignore", category=MetricsplitWarning):
                piece = read_data("".join(content).encode(), name, ReadOptions())
                given = [
                    e.duration for part in piece.parts for voice in part.voices for e in voice.events if not e.rest
                ]
                if sum(event.duration for part in piece.parts for event in part.voices[0].events) < 200:
                    voices = [voice for part in metricsplit.timeline(piece).parts for voice in part.voices]
                    assert [event.duration for voice in voices for event in voice if not event.rest] == given
                    outcomes.add("score")
        except MetricsplitError:
            outcomes.add("error")
    assert outcomes == {"score", "error"}
