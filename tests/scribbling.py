"""MusicXML from a short notation that may be as wrong as a test needs, and what a musician reads in MusicXML."""

import re
import warnings
from collections import Counter
from fractions import Fraction
from math import lcm

from lxml import etree

import metricsplit

TYPES = {1: "whole", 2: "half", 4: "quarter", 8: "eighth", 16: "16th", 32: "32nd", 64: "64th"}
WORD = re.compile(r"(r|s|h)?(\d+)(\.*)(?:\((\d+):(\d+)\))?(?:=([\d/]+))?(~?)(?::([A-G+]+))?((?:!\w+)*)")
IN_NOTATIONS = {
    "accent": "<articulations><accent/></articulations>",
    "staccato": "<articulations><staccato/></articulations>",
    "breath": "<articulations><breath-mark/></articulations>",
    "fermata": "<fermata/>",
    "slur": '<slur type="start"/>',
    "unslur": '<slur type="stop"/>',
    "trill": "<ornaments><trill-mark/></ornaments>",
    "tremolo": '<ornaments><tremolo type="single">2</tremolo></ornaments>',
}
BETWEEN = {
    "p": "<direction><direction-type><dynamics><p/></dynamics></direction-type></direction>",
    "C7": "<harmony><root><root-step>C</root-step></root><kind>dominant</kind></harmony>",
    "clef": "<attributes><clef><sign>C</sign><line>3</line></clef></attributes>",
    "grace": "<note><grace/><pitch><step>D</step><octave>5</octave></pitch><voice>1</voice><type>eighth</type></note>",
    "repeat": '<barline location="right"><repeat direction="backward"/></barline>',
    "comment": "<!-- </measure> -->",
}


def scribble(*parts, time="4/4"):
    """`4~:C+E!accent` is a tied chord with a mark, `s4` a gap, `h4` a hidden rest and `4=3/8` a misprint.

    `|` is a bar line, and `&` starts another voice.
    """
    listed = "".join(
        f'<score-part id="P{n}"><part-name>Part{n}</part-name></score-part>' for n, _ in enumerate(parts, 1)
    )
    music = "".join(f'<part id="P{n}">\n{_part(text, time)}</part>\n' for n, text in enumerate(parts, 1))
    head = '<?xml version="1.0" encoding="UTF-8"?>\n<score-partwise version="4.0">\n'
    return f"{head}<part-list>{listed}</part-list>\n{music}</score-partwise>\n".encode()


def _part(text, time):
    bars = [[_events(voice.split()) for voice in bar.split("&")] for bar in text.split("|")]
    lengths = [each["length"] for bar in bars for voice in bar for each in voice if isinstance(each, dict)]
    whole = lcm(4, *(length.denominator for length in lengths))
    beats, unit = time.split("/")
    signature = f"<time><beats>{beats}</beats><beat-type>{unit}</beat-type></time>"
    lines = [f"<attributes><divisions>{whole // 4}</divisions>{signature}</attributes>"]
    measures, tied = [], {}
    for number, bar in enumerate(bars, 1):
        for voice, events in enumerate(bar, 1):
            for event in events:
                lines += [event] if isinstance(event, str) else _notes(event, whole, voice, tied)
            if voice < len(bar):
                back = sum(each["length"] for each in events if isinstance(each, dict)) * whole
                lines.append(f"<backup><duration>{back}</duration></backup>")
        measures.append(f'<measure number="{number}">\n' + "".join(f"  {line}\n" for line in lines) + "</measure>\n")
        lines = []
    return "".join(measures)


def _events(words):
    events, ratio, opening, beam, last = [], None, "", "", None
    for word in words:
        if word in BETWEEN:
            events.append(BETWEEN[word])
        elif word.endswith("{"):
            ratio, opening = tuple(map(int, word[:-1].split(":"))), '<tuplet type="start"/>'
        elif word == "}":
            ratio, last["tuplets"] = None, last["tuplets"] + '<tuplet type="stop"/>'
        elif word == "[":
            beam = "begin"
        elif word == "]":
            beam, last["beam"] = "", "end"
        else:
            kind, value, dots, actual, normal, length, tie, steps, marks = WORD.fullmatch(word).groups()
            own = (int(actual), int(normal)) if actual else ratio
            written = Fraction(1, int(value)) * (2 - Fraction(1, 2 ** len(dots))) / Fraction(*own or (1, 1))
            last = {"kind": kind, "value": int(value), "dots": len(dots), "ratio": own, "tie": tie, "beam": beam}
            last |= {"length": Fraction(length or written), "steps": (steps or "A").split("+")}
            last |= {"marks": marks.split("!")[1:], "tuplets": opening}
            events.append(last)
            opening, beam = "", beam and "continue"
    return events


def _notes(event, whole, voice, tied):
    duration = f"<duration>{event['length'] * whole}</duration>"
    held, marks = tied.pop(voice, ()), event["marks"]
    if event["kind"] == "s":
        yield f"<forward>{duration}</forward>"
        return
    if event["tie"]:
        tied[voice] = event["steps"]
    for index, step in enumerate(event["steps"]):
        ties = [] if event["kind"] else ["stop"] * (step in held) + ["start"] * bool(event["tie"])
        xml = "<cue/>" * ("cue" in marks) + "<chord/>" * (index > 0)
        xml += "<rest/>" if event["kind"] else f"<pitch><step>{step}</step><octave>4</octave></pitch>"
        xml += duration + "".join(f'<tie type="{kind}"/>' for kind in ties)
        xml += f"<voice>{voice}</voice><type>{TYPES[event['value']]}</type>" + "<dot/>" * event["dots"]
        xml += "<accidental>natural</accidental>" * ("natural" in marks)
        if event["ratio"]:
            ratio = "<actual-notes>{}</actual-notes><normal-notes>{}</normal-notes>".format(*event["ratio"])
            xml += f"<time-modification>{ratio}</time-modification>"
        xml += "".join(f"<stem>{mark}</stem>" for mark in marks if mark in ("up", "down"))
        xml += "<notehead>x</notehead>" * ("x" in marks) + "<staff>2</staff>" * ("below" in marks)
        notations = "".join(f'<tied type="{kind}"/>' for kind in ties)
        if not index:
            xml += f'<beam number="1">{event["beam"]}</beam>' * bool(event["beam"] and not event["kind"])
            notations += event["tuplets"] + "".join(IN_NOTATIONS.get(mark, "") for mark in marks)
        xml += f"<notations>{notations}</notations>" * bool(notations)
        xml += "<lyric><text>la</text></lyric>" * ("la" in marks and not index)
        yield f'<note print-object="no">{xml}</note>' if event["kind"] == "h" else f"<note>{xml}</note>"


def timed(part):
    """Each child of each measure, with its time and duration in quarters. It shares no code with the product."""
    start, divisions = Fraction(0), 1
    for measure in part.iterfind("measure"):
        now = onset = end = start
        for child in measure.iterchildren("*"):
            divisions = Fraction(child.findtext("divisions") or divisions)
            duration = Fraction(child.findtext("duration") or 0) / divisions
            if child.find("chord") is None:
                onset = now + Fraction(child.findtext("offset") or 0) / divisions
                now += -duration if child.tag == "backup" else duration
            end = max(end, now)
            yield child, onset, duration
        start = end


def content(xml):
    """The notes with their ties added up, the times of directions, and how often each mark occurs."""
    root, found = etree.fromstring(xml), Counter()
    for part in root.iterfind("part"):
        notes, held = [], {}
        for child, onset, duration in timed(part):
            if child.tag in ("direction", "harmony"):
                found[child.tag, onset] += 1
            if child.find("pitch") is None:
                continue
            name = (*map(child.findtext, ("pitch/step", "pitch/alter", "pitch/octave", "voice")),)
            note = held.pop((name, onset), None) if child.find("tie[@type='stop']") is not None else None
            if note is None:
                notes.append(note := [part.get("id"), name, onset, 0])
            note[3] += duration
            if child.find("tie[@type='start']") is not None:
                held[name, onset + duration] = note
        found.update(map(tuple, notes))
    return found + Counter(each.tag for each in root.xpath("//lyric | //slur | //fermata | //articulations/*"))


def respelled(xml, **options):
    """The result, once it is seen to be valid, to sound the same and to stay as it is."""
    from metricsplit.exporters.musicxml.schema import validated

    result = metricsplit.respell(xml, **options)
    assert content(result.data) == content(xml)
    list(validated([result.data.decode()]))
    with warnings.catch_warnings(action="ignore"):
        again = metricsplit.respell(result.data, **options)
    assert (again.data, again.changes) == (result.data, ())
    return result
