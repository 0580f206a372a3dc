"""MusicXML's names for our marks, heads, accidentals and values. The reader and the exporters use them.

Each table leads from our name to MusicXML's. MuseScore's own format has the same for values and syllables.
"""

_VALUES = "breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th"
TYPES = dict(enumerate(_VALUES.split(), -1))  # by a symbol's log

ACCIDENTALS: dict[float, str] = {
    -2: "flat-flat",
    -1.5: "three-quarters-flat",
    -1: "flat",
    -0.5: "quarter-flat",
    0: "natural",
    0.5: "quarter-sharp",
    1: "sharp",
    1.5: "three-quarters-sharp",
    2: "double-sharp",
}

# Empty elements inside <articulations>, <ornaments> and <technical>.
ARTICULATIONS = {
    "accent": "accent",
    "marcato": "strong-accent",
    "tenuto": "tenuto",
    "staccato": "staccato",
    "staccatissimo": "staccatissimo",
    "breath": "breath-mark",
    "caesura": "caesura",
}
ORNAMENTS = {
    "trill": "trill-mark",
    "mordent": "mordent",
    "prall": "inverted-mordent",
    "turn": "turn",
    "reverseturn": "inverted-turn",
}
TECHNIQUES = {
    "upbow": "up-bow",
    "downbow": "down-bow",
    "harmonic": "harmonic",
    "open": "open-string",
    "stopped": "stopped",
}

HEADS = {"x": "x", "diamond": "diamond", "slash": "slash", "triangle": "triangle", "circlex": "circle-x"}
# By whether the word began earlier, and whether it goes on.
SYLLABIC = {(False, False): "single", (False, True): "begin", (True, True): "middle", (True, False): "end"}
WEDGES = {"crescendo": "crescendo", "diminuendo": "diminuendo", "hairpin_stop": "stop"}
PEDALS = {"ped": "start", "ped_stop": "stop"}
# The type and size of an <octave-shift>. The type tells which way the notes are moved on the page.
OCTAVE_SHIFTS = {"8va": ("down", 8), "8vb": ("up", 8), "15ma": ("down", 15), "15mb": ("up", 15)}
BAR_STYLES = {"double_bar": "light-light", "final_bar": "light-heavy"}
