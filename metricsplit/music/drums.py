"""The drum kit: where each drum stands on the five-line staff, its note head, and its General MIDI key."""

from typing import NamedTuple


class Drum(NamedTuple):
    """It stands among a note's pitches. `step` and `octave` are its place, read as under a treble clef."""

    name: str
    midi: int
    step: str
    octave: int
    head: str  # a mark of the family "head", or "" for the usual one
    label: str
    foot: bool = False

    @property
    def alter(self) -> int:
        return 0

    def __str__(self) -> str:
        """`sn`, or `sn@D5` if it is not in its usual place."""
        if (self.step, self.octave) == (KIT[self.name].step, KIT[self.name].octave):
            return self.name
        return f"{self.name}@{self.step}{self.octave}"


_DRUMS = (
    Drum("lowbd", 35, "E", 4, "", "Bass drum 2", foot=True),
    Drum("bd", 36, "F", 4, "", "Bass drum", foot=True),
    Drum("ss", 37, "C", 5, "x", "Side stick"),
    Drum("sn", 38, "C", 5, "", "Snare drum"),
    Drum("clap", 39, "B", 4, "x", "Hand clap"),
    Drum("sn2", 40, "C", 5, "", "Snare drum 2"),
    Drum("lowft", 41, "G", 4, "", "Low floor tom"),
    Drum("hh", 42, "G", 5, "x", "Closed hi-hat"),
    Drum("ft", 43, "A", 4, "", "Floor tom"),
    Drum("hhp", 44, "D", 4, "x", "Pedal hi-hat", foot=True),
    Drum("lt", 45, "B", 4, "", "Low tom"),
    Drum("hho", 46, "G", 5, "circlex", "Open hi-hat"),
    Drum("mt", 47, "D", 5, "", "Mid tom"),
    Drum("ht", 48, "E", 5, "", "High tom"),
    Drum("crash", 49, "A", 5, "x", "Crash cymbal"),
    Drum("ht2", 50, "F", 5, "", "Highest tom"),
    Drum("ride", 51, "F", 5, "x", "Ride cymbal"),
    Drum("china", 52, "B", 5, "circlex", "China cymbal"),
    Drum("bell", 53, "F", 5, "diamond", "Ride bell"),
    Drum("tamb", 54, "D", 5, "diamond", "Tambourine"),
    Drum("splash", 55, "C", 6, "x", "Splash cymbal"),
    Drum("cowbell", 56, "E", 5, "triangle", "Cowbell"),
    Drum("crash2", 57, "B", 5, "x", "Crash cymbal 2"),
    Drum("vibraslap", 58, "C", 4, "diamond", "Vibraslap"),
    Drum("ride2", 59, "D", 5, "x", "Ride cymbal 2"),
    Drum("hibongo", 60, "G", 5, "", "High bongo"),
    Drum("lobongo", 61, "F", 5, "slash", "Low bongo"),
    Drum("muteconga", 62, "E", 5, "x", "Muted high conga"),
    Drum("hiconga", 63, "E", 5, "slash", "High conga"),
    Drum("loconga", 64, "D", 5, "slash", "Low conga"),
    Drum("hitimbale", 65, "B", 4, "slash", "High timbale"),
    Drum("lotimbale", 66, "A", 4, "slash", "Low timbale"),
    Drum("hiagogo", 67, "G", 5, "triangle", "High agogo"),
    Drum("loagogo", 68, "F", 5, "triangle", "Low agogo"),
    Drum("cabasa", 69, "C", 5, "diamond", "Cabasa"),
    Drum("maracas", 70, "B", 4, "diamond", "Maracas"),
    Drum("whistle", 71, "C", 6, "diamond", "Short whistle"),
    Drum("longwhistle", 72, "B", 5, "diamond", "Long whistle"),
    Drum("guiro", 73, "A", 4, "x", "Short guiro"),
    Drum("longguiro", 74, "A", 4, "circlex", "Long guiro"),
    Drum("claves", 75, "D", 5, "triangle", "Claves"),
    Drum("hiblock", 76, "C", 5, "triangle", "High wood block"),
    Drum("loblock", 77, "B", 4, "triangle", "Low wood block"),
    Drum("mutecuica", 78, "G", 4, "x", "Muted cuica"),
    Drum("cuica", 79, "G", 4, "circlex", "Cuica"),
    Drum("mutetriangle", 80, "A", 5, "diamond", "Muted triangle"),
    Drum("triangle", 81, "A", 5, "triangle", "Triangle"),
)
KIT = {drum.name: drum for drum in _DRUMS}
BY_KEY = {drum.midi: drum for drum in _DRUMS}
SNARE = KIT["sn"]
