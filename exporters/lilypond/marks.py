"""The marks that stand on a note. Dynamics are not among them: they share a line with hairpins, as `cues`."""

from ...adapt.falls import FALL
from ...music.marks import LEVELS, Mark
from ...music.payload import Payload
from .words import quoted

SUFFIXES = {
    "accent": "->",
    "marcato": "-^",
    "tenuto": "--",
    "staccato": "-.",
    "staccatissimo": "-!",
    "fermata": "\\fermata",
    "trill": "\\trill",
    "mordent": "\\mordent",
    "prall": "\\prall",
    "turn": "\\turn",
    "reverseturn": "\\reverseturn",
    "arpeggio": "\\arpeggio",
    "gliss": "\\glissando",
    "upbow": "\\upbow",
    "downbow": "\\downbow",
    "harmonic": "\\flageolet",
    "open": "\\open",
    "stopped": "\\stopped",
}
SLURS = {"slur": "(", "slur_stop": ")"}
PAUSES = {"breath": " \\breathe", "caesura": " \\caesura"}
HEADS = {
    "x": "\\xNote ",
    "diamond": "\\tweak style #'harmonic-mixed ",
    "slash": "\\tweak style #'slash ",
    "triangle": "\\tweak style #'triangle ",
    "circlex": "\\tweak style #'xcircle ",
}
BUILT_IN_DYNAMICS = (*LEVELS, "fp", "sf", "sfz", "rfz", "fz", "sfp")
QUARTER_LOG, ROLL_LOG = 2, 5


def suffixes(payload: Payload) -> str:
    return "".join([_suffix(mark, len(payload.pitches)) for mark in payload.marks])


def _suffix(mark: Mark, heads: int) -> str:
    if mark.kind == "arpeggio" and heads < 2:
        return "\\msArpeggio"
    if mark.kind in SLURS:
        if mark.text:
            return f"\\={mark.text}{SLURS[mark.kind]}"
        return SLURS[mark.kind]
    if mark == FALL:
        return "\\bendAfter #-3 "
    if mark.kind == "finger":
        return _fingering(mark.text)
    return SUFFIXES.get(mark.kind, "")


def _fingering(text: str) -> str:
    """The font of fingerings has little but digits."""
    if text in tuple("0123456789"):
        return f"-{text}"
    return f"\\finger \\markup \\normal-text \\fontsize #3 {quoted(text)} "


def pauses(payload: Payload) -> str:
    """What follows the note. There is room for one, and a caesura is a breath too."""
    return max((PAUSES.get(mark.kind, "") for mark in payload.marks), default="")


def tremolo(payload: Payload, log: int) -> str:
    """LilyPond is told the value that is repeated. A roll is in 32nds: three strokes on a quarter, two on an eighth."""
    for mark in payload.marks:
        if mark.kind == "roll" and mark.text:
            return f":{2 ** (max(log, QUARTER_LOG) + int(mark.text))}"
        if mark.kind == "roll":
            return f":{2 ** max(ROLL_LOG, log + 1)}"
    return ""


def head_style(payload: Payload, head: int, usual: str) -> str:
    """What stands before one pitch. `usual` is the head of its drum, if it has one."""
    kinds = [mark.kind for mark in payload.marks if mark.head in (None, head)]
    style = HEADS.get(next((kind for kind in reversed(kinds) if kind in HEADS), usual), "")
    if "cue" in kinds:
        style += "\\tweak font-size #-3 "
    if "ghost" in kinds:
        return f"\\parenthesize {style}"
    return style


def dynamic(text: str) -> str:
    if text in BUILT_IN_DYNAMICS:
        return f"\\{text}"
    return f"-#(make-dynamic-script {quoted(text)})"
