"""The file around the bars that change, and files that other programs wrote and read."""

import io
import random
import re
import zipfile
from fractions import Fraction

import music21
import pytest
from lxml import etree
from scribbling import content, respelled, scribble
from support import quietly

import metricsplit
from metricsplit import MetricsplitError, MetricsplitWarning
from metricsplit.read.musicxml.document import unpack
from metricsplit.respelling import splicing

MUSIC = "1 | 4. 4.!la 4 comment | r1"
ODD = (
    scribble(MUSIC)
    .decode()
    .replace("Part1", "Flûte &#233; <![CDATA[<measure>]]>")
    .replace("<score-p", '<!DOCTYPE score-partwise SYSTEM "partwise.dtd">\n<!-- <measure> --><score-p', 1)
    .replace('<measure number="3">', "<measure\tnumber = '3' id='a>b'>")
    .replace("<rest/>", "<rest></rest>")
    .replace("<dot/>", "<dot />")
    .replace(">la<", ">là &#x4e2d;<")
    .replace("\n", "\r\n")
)


@pytest.mark.parametrize(
    ("declared", "codec"),
    [
        ("UTF-8", "utf-8"),
        ("UTF-8", "utf-8-sig"),
        ("UTF-16", "utf-16"),
        ("UTF-16", "utf-16-be"),
        ("ISO-8859-1", "latin-1"),
    ],
)
def test_all_but_the_changed_bar_keeps_its_bytes(declared, codec):
    before = ODD.replace("UTF-8", declared)
    data = metricsplit.respell(before.encode(codec)).data
    start, end = before.index('<measure number="2">'), before.index("</measure>\r\n<measure\t")
    after = data.decode(codec)
    assert data.startswith(before[:start].encode(codec)) and after.endswith(before[end:])
    assert "<dot />" in after and not re.search("[^\r]\n", after)
    root = etree.fromstring(data)
    assert root.xpath("//measure[2]//type/text()") == ["quarter", "eighth", "quarter", "quarter"]
    assert root.findtext(".//text") == "là 中"


def test_a_score_by_time_stays_one():
    xml = re.sub(rb'<part id="P1">\n|</part>\n', b"", scribble(MUSIC).replace(b"partwise", b"timewise"))
    xml = re.sub(rb'(<measure number="\d">)', rb'\1<part id="P1">', xml).replace(
        b"\n</measure>", b"\n</part></measure>"
    )
    root = etree.fromstring(metricsplit.respell(xml).data)
    assert [len(part.findall("note")) for part in root.iterfind("measure/part")] == [1, 4, 1]


def test_finer_divisions_hold_for_one_bar_and_music21_follows_them():
    xml = scribble("4 p 4 4 | 2 p 4 & 4 4 4 | 4 4 4", time="6/8")
    result = respelled(xml, bars="2").data
    assert etree.fromstring(result).xpath("//divisions/text()") == ["1", "2", "1"]
    assert result.endswith(xml[xml.index(b'<measure number="3">') :])
    last = music21.converter.parseData(result).parts[0].getElementsByClass("Measure")[-1]
    assert (last.offset, [note.quarterLength for note in last.notes]) == (6, [1, 1, 1])


def test_rounded_tuplets_are_sound_and_get_their_beams():
    xml = scribble("3:2{ 8=85/1024 8=86/1024 8=85/1024 } 4", time="2/4")
    result = respelled(xml)
    assert result.changes[0].faults == ("a beam is missing",)
    assert re.findall(rb"<duration>(\d+)", result.data) == [b"85", b"86", b"85", b"256"]


def archive(xml):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("mimetype", "application/vnd.recordare.musicxml", zipfile.ZIP_STORED)
        file.writestr("META-INF/container.xml", '<container><rootfile full-path="a/b.xml"/></container>')
        file.writestr("a/b.xml", xml)
        file.writestr("cover.png", b"\x89PNG")
    return buffer.getvalue()


def test_an_archive_keeps_its_other_files():
    xml, mended = scribble(MUSIC), metricsplit.respell(scribble(MUSIC)).data
    before, after = (
        zipfile.ZipFile(io.BytesIO(each)) for each in (archive(xml), metricsplit.respell(archive(xml)).data)
    )
    assert [(each.filename, each.compress_type) for each in after.infolist()] == [
        (each.filename, each.compress_type) for each in before.infolist()
    ]
    assert (after.read("cover.png"), after.read("a/b.xml")) == (b"\x89PNG", mended)
    assert metricsplit.respell(sound := archive(mended)).data == sound
    with pytest.warns(MetricsplitWarning, match=r"cover\.png"):
        assert metricsplit.respell(archive(xml), format="musicxml").data == mended
    assert metricsplit.respell(metricsplit.respell(xml, format="mxl").data, format="musicxml").data == mended


def test_names_in_utf8_that_the_archive_does_not_declare():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        file.writestr("META-INF/container.xml", '<container><rootfile full-path="étude.xml"/></container>')
        file.writestr("QQtude.xml", scribble(MUSIC))
        file.writestr("cafQQ.png", b"")
    result = metricsplit.respell(buffer.getvalue().replace(b"QQ", "é".encode()))
    assert zipfile.ZipFile(io.BytesIO(result.data)).namelist()[1:] == ["étude.xml", "café.png"]


def test_bars_that_the_score_does_not_have():
    with pytest.warns(MetricsplitWarning, match="none of the bars"):
        assert metricsplit.respell(scribble(MUSIC), bars="4-").changes == ()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (scribble(MUSIC)[:-40], "not well-formed"),
        (b"MThd\0\0\0\6", "not a MusicXML file"),
        (b"<html/>", "not a MusicXML score"),
        (b'<!DOCTYPE a [<!ENTITY e "x">]><score-partwise>&e;</score-partwise>', "entities"),
        (archive(scribble(MUSIC))[:-30], "archive is damaged"),
        (scribble(MUSIC).replace(b"<duration>8", b"<duration>eight"), "bar 1: 'eight' is not a number"),
        (b" " * (64 * 2**20 + 1), "limit"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_refused(data, words):
    with pytest.raises(MetricsplitError, match=words):
        metricsplit.respell(data)


def test_a_result_that_sounds_different_is_never_given(monkeypatch):
    write = splicing._content
    monkeypatch.setattr(splicing, "_content", lambda measure, like: write(measure, like).replace(">A<", ">B<", 1))
    with pytest.raises(MetricsplitError, match="would not sound like"):
        metricsplit.respell(scribble(MUSIC))


def test_what_music21_writes_from_random_durations():
    rng, part = random.Random(1), music21.stream.Part([music21.meter.TimeSignature("4/4")])
    for _ in range(40):
        part.append(
            music21.note.Note(rng.randrange(60, 72), quarterLength=Fraction(rng.randrange(1, 7), rng.choice([4, 4, 3])))
        )
    xml = music21.musicxml.m21ToXml.GeneralObjectExporter(part).parse()
    result = respelled(xml)
    assert {"a beat is hidden", "a tuplet is incomplete"} <= {fault for each in result.changes for fault in each.faults}


@pytest.mark.parametrize("name", ["bach/bwv66.6", "schumann_clara/polonaise_op1n1", "demos/nested_tuplet_finale_test2"])
def test_files_of_other_people(name):
    path = music21.corpus.getWork(name)
    before = unpack(path.read_bytes()).xml
    result = quietly(metricsplit.respell, path, all=True, format="musicxml")
    assert result.changes and content(result.data) == content(before)
    assert quietly(metricsplit.respell, result.data, all=True).data == result.data
