"""What the page is told about a score and a bar."""

from base64 import b64decode, b64encode
from fractions import Fraction

import pytest
from lxml import etree

import metricsplit
from metricsplit.exporters.pictures import with_verovio
from metricsplit.playground.actions import perform
from metricsplit.playground.catalogue import catalogue


def result(action, text="", **query):
    answer = perform(action, {"text": text, **query})
    assert answer["result"], answer["messages"]
    return answer["result"]


@pytest.mark.parametrize("example", catalogue()["examples"], ids=lambda example: example["name"])
def test_every_example_has_a_measure_in_the_picture_for_every_bar(example):
    score = result("score", example["text"])
    measures = etree.fromstring(score["picture"].encode()).xpath("//*[@class='measure']")
    for part in score["parts"]:
        assert {bar["measure"] for bar in part["bars"]} == set(range(len(measures)))


@pytest.mark.parametrize("preset", ["engraver", "paper"])
@pytest.mark.parametrize(
    "text",
    ["1/6 5*1/30 1/6 r1/8 3/8", "time: 6/8\npickup: 1/4\n1/10 3/20", "mts: 3*1/4(2|3)\n1/12 7/24 3/8", "r1"],
)
def test_the_covering_nodes_fill_the_events_exactly(text, preset):
    bar = result("bar", text, preset=preset, bar=0 if "pickup" in text else 1)
    nodes = sorted((Fraction(box["start"]), Fraction(box["length"]), box["covers"]) for box in bar["extended"])
    for event in bar["events"]:
        now = onset = Fraction(event["onset"])
        end = onset + Fraction(event["duration"])
        for start, length, covers in (node for node in nodes if node[2] and onset <= node[0] < end):
            assert (start, covers) == (now, event["sound"])
            now += length
        assert now == end


def test_the_specified_tree_shows_its_other_divisions_in_rows_of_their_own():
    boxes = result("bar", "mts: 1/4(2|3)\n1/4")["specified"]
    assert [(box["row"], box["length"], box["kind"]) for box in boxes] == [
        (0, "1/4", "specified"),
        *[(1, "1/8", "specified")] * 2,
        *[(2, "1/12", "alternative")] * 3,
    ]


def test_playback_follows_the_tempo_and_clicks_on_the_beats():
    text = "time: 6/8\npickup: 1/8\ntempo: 3/8 = 40\n1/8:A4 3/8\ntempo: 3/8 = 60\nr1/8 1/4"
    playback = result("score", text)["playback"]
    assert playback["clicks"] == [(0.5, True), (2, False)]
    assert [note[:3] for note in playback["notes"]] == [(0, 0.5, [69]), (0.5, 2, [69]), (7 / 3, 3, [69])]


@pytest.mark.parametrize(
    "text",
    [
        "time: 2/4\npin: 3:2{ 4 5:4{ 16 16 16 16 16 } 4 }\n1/6 5*1/30 1/6 1/2",
        "part: A\ntime: 3/4\n6*1/4\nvoice:\n3/8 3/8 3/8 3/8\npart: B\ntime: 2/4\n3*1/2",
        "part: A\n1 1\npart: B\npickup: 1/8\n1/8 1/4 3/4 1/2 3/8",
        "part: A\ntime: 2/4\n4*1/4\npart: B\ntime: 6/8\nscale: 2/3\n12*1/8",
    ],
    ids=["nested", "voices in polymeter", "a pickup in one part", "scaled"],
)
def test_a_simplified_picture_says_so_and_has_every_onset_in_its_place(text):
    assert result("score", text)["simplified"]
    score = metricsplit.notate(text)
    voices = (voice for part in metricsplit.timeline(score).parts for voice in part.voices)
    onsets = sorted({float(4 * event.onset) for voice in voices for event in voice if not event.rest})
    drawn = [entry["qstamp"] for entry in with_verovio.loaded(score).renderToTimemap() if "on" in entry]
    assert drawn == pytest.approx(onsets)


def test_a_change_of_signature_in_one_part_is_not_printed_on_the_others():
    picture = result("score", "part: A\ntime: 3/4 2/4\n5*1/4\npart: B\ntime: 5/8\n10*1/8")["picture"]
    assert picture.count('class="meterSig"') == 2
    assert ">2/4<" in picture


@pytest.mark.parametrize("text", ["99999*1/4", "99999"])
def test_a_piece_too_long_for_a_live_picture_is_sent_to_the_command_line(text):
    [message] = perform("score", {"text": text})["messages"]
    assert "metricsplit convert" in message["remedy"]


def test_the_pages_style_overrides_the_files_as_the_command_line_does():
    file = result("export", "set: max_dots_positive=2\n7/8 1/8", format="text", settings={"max_dots_positive": "0"})
    assert b64decode(file["data"]) == b"2~ 4~ 8 8\n"


def test_warnings_come_with_their_place():
    [message] = perform("score", {"text": "1/4\n 0.333"})["messages"]
    assert (message["kind"], message["line"], message["column"]) == ("warning", 2, 2)


def opened(name, text):
    return perform("import", {"name": name, "data": b64encode(text.encode()).decode()})


@pytest.mark.parametrize("text", ["# mine\n4*1/4", "1/4 oops"])
def test_a_rhythm_file_is_opened_as_it_was_written(text):
    assert opened("mine.rhy", text) == {"result": {"text": text}, "messages": []}


def test_a_table_of_performed_times_is_quantized_with_a_warning():
    answer = opened("played.csv", "onset_seconds\n0.0031\n0.5127\n0.7481\n1.0093\n1.4969\n2.0042\n")
    [part] = metricsplit.timeline(answer["result"]["text"]).parts
    first, *others = (event.duration for event in part.voices[0][:5])
    assert [duration / first for duration in others] == [0.5, 0.5, 1, 1]
    assert answer["messages"][-1]["problem"].startswith("quantized")
