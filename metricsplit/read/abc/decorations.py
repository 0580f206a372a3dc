"""What decorations and quoted texts stand for."""

import re

from ...music.marks import DYNAMICS, Mark
from .text import readable

SYMBOLS = {
    ".": "staccato",
    "~": "roll",
    "H": "fermata",
    "L": "accent",
    "M": "lowermordent",
    "O": "coda",
    "P": "uppermordent",
    "S": "segno",
    "T": "trill",
    "u": "upbow",
    "v": "downbow",
    "J": "slide",
    "R": "roll",
}
_SAME_NAME = ("staccato", "tenuto", "accent", "marcato", "fermata", "trill", "mordent", "turn", "arpeggio")
_ALSO_THE_SAME = ("upbow", "downbow", "open", "breath", "segno", "coda", "ped")
_OTHER_NAMES = {
    "accent": (">", "emphasis"),
    "marcato": ("^",),
    "staccatissimo": ("wedge",),
    "fermata": ("invertedfermata",),
    "trill": ("trill(",),
    "mordent": ("lowermordent",),
    "prall": ("uppermordent", "pralltriller"),
    "turn": ("roll",),  # an Irish roll, which is no tremolo
    "reverseturn": ("invertedturn",),
    "stopped": ("+", "plus"),
    "crescendo": ("<(", "crescendo("),
    "diminuendo": (">(", "diminuendo("),
    "hairpin_stop": ("<)", ">)", "crescendo)", "diminuendo)"),
    "ped_stop": ("ped-up",),
}
_JUMPS = ("D.C.", "D.S.", "D.C. al Coda", "D.C. al Fine", "D.S. al Coda", "D.S. al Fine", "Fine", "Da Capo", "Da Coda")
DECORATIONS = {
    **{kind: Mark(kind) for kind in (*_SAME_NAME, *_ALSO_THE_SAME)},
    **{name: Mark(kind) for kind, names in _OTHER_NAMES.items() for name in names},
    **{level: Mark("dynamic", level) for level in DYNAMICS},
    **{finger: Mark("finger", finger) for finger in "012345"},
    **{"/" * strokes: Mark("roll", str(strokes)) for strokes in (1, 2, 3)},
    **{jump.replace(" ", "").lower(): Mark("words", jump) for jump in _JUMPS},
}
SILENT = ("nil", "none", "trill)", "beambr1", "beambr2", "beamon")
_CHORD = re.compile(r"\(?[A-G](?:maj|min|dim|aug|sus|add|alt|[-+#b♯♭°øΔomM()0-9,/ ]|(?<=[(/])[A-Ga-g])*|N\.?C\.?")


def quoted_mark(quoted: str) -> Mark | None:
    """`"Am7/G"` is a chord symbol. `"^rit."` and `"Fine"` are words above the staff, and `"_dolce"` below it."""
    kind = "expression" if quoted[1] == "_" else "words"
    text = readable(re.sub(r"^(?:[\^_<>]|@[-0-9.]*,[-0-9.]*|@)", "", quoted[1:-1]))
    if _CHORD.fullmatch(quoted[1:-1].strip()):
        kind = "chord"
    return Mark(kind, text) if text else None
