"""What MuseScore calls our clefs and marks."""

from ...music import pitch

_CLEFS = {
    "treble": "G",
    "treble_8": "G8vb",
    "treble^8": "G8va",
    "soprano": "C1",
    "mezzosoprano": "C2",
    "alto": "C3",
    "tenor": "C4",
    "baritone": "C5",
    "bass": "F",
    "bass_8": "F8vb",
    "percussion": "PERC",
}
CLEFS = {pitch.CLEFS[ours]: theirs for ours, theirs in _CLEFS.items()}
HEADS = {
    "": "normal",
    "x": "cross",
    "diamond": "diamond",
    "slash": "slash",
    "triangle": "triangle-up",
    "circlex": "xcircle",
}
ACCIDENTALS: dict[float, str] = {
    -2: "accidentalDoubleFlat",
    -1.5: "accidentalThreeQuarterTonesFlatZimmermann",
    -1: "accidentalFlat",
    -0.5: "accidentalQuarterToneFlatStein",
    0: "accidentalNatural",
    0.5: "accidentalQuarterToneSharpStein",
    1: "accidentalSharp",
    1.5: "accidentalThreeQuarterTonesSharpStein",
    2: "accidentalDoubleSharp",
}
ARTICULATIONS = {
    "accent": "articAccentAbove",
    "marcato": "articMarcatoAbove",
    "tenuto": "articTenutoAbove",
    "staccato": "articStaccatoAbove",
    "staccatissimo": "articStaccatissimoAbove",
    "trill": "ornamentTrill",
    "mordent": "ornamentMordentInverted",  # so this version of the format calls the one with the stroke
    "prall": "ornamentMordent",
    "turn": "ornamentTurn",
    "reverseturn": "ornamentTurnInverted",
    "upbow": "stringsUpBow",
    "downbow": "stringsDownBow",
    "harmonic": "stringsHarmonic",
    "open": "brassMuteOpen",
    "stopped": "brassMuteClosed",
}
PAUSES = {"breath": "breathMarkComma", "caesura": "caesura"}
GRACES = {2: "grace4", 4: "grace16", 5: "grace32"}  # by their log; any other is an appoggiatura
BEATS = {
    -1: "metNoteDoubleWhole",
    0: "metNoteWhole",
    1: "metNoteHalfUp",
    2: "metNoteQuarterUp",
    3: "metNote8thUp",
    4: "metNote16thUp",
    5: "metNote32ndUp",
    6: "metNote64thUp",
}
OCTAVES = {"8va": 12, "8vb": -12, "15ma": 24, "15mb": -24}
BAR_LINES = {"double_bar": "double", "final_bar": "end"}
