"""What stands by a note: slurs, articulations, dynamics and syllables."""

from ...music.payload import NO_PAYLOAD, Payload, Syllable
from .elements import escaped, wrapped

SLUR_NUMBERS = 16  # as many as MusicXML tells apart
RENAMED = {"marcato": "strong-accent"}
# By whether the word began earlier, and whether it goes on.
SYLLABIC = {(False, False): "single", (False, True): "begin", (True, True): "middle", (True, False): "end"}


def notations(payload: Payload, voice: int) -> str:
    """The marks that go inside <notations>. Each voice has a slur number of its own."""
    if payload is NO_PAYLOAD:
        return ""
    xml, number = "", (voice - 1) % SLUR_NUMBERS + 1
    if payload.slur_stop:
        xml += f'<slur type="stop" number="{number}"/>'
    if payload.slur_start:
        xml += f'<slur type="start" number="{number}"/>'
    articulations = [f"<{RENAMED.get(mark, mark)}/>" for mark in payload.articulations if mark != "fermata"]
    xml += wrapped("articulations", "".join(articulations))
    if "fermata" in payload.articulations:
        xml += "<fermata/>"
    return xml


def dynamic(payload: Payload, voice: int) -> str:
    """A direction, which goes before its note."""
    if not payload.dynamic:
        return ""
    mark = f"<direction-type><dynamics><{payload.dynamic}/></dynamics></direction-type><voice>{voice}</voice>"
    return f'<direction placement="below">{mark}</direction>\n'


def lyric(syllable: Syllable, in_word: bool) -> str:
    """Only the end of a word gets a line when it is held: `jah _`, but not `Hal- _`."""
    xml = f"<syllabic>{SYLLABIC[in_word, syllable.hyphen]}</syllabic><text>{escaped(syllable.text)}</text>"
    if syllable.melisma and not syllable.hyphen:
        xml += "<extend/>"
    if syllable.ends_line:
        xml += "<end-line/>"
    return f'<lyric number="1">{xml}</lyric>'
