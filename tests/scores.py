"""Random whole scores, with every feature of docs/scores.md. Each is written twice: in full, and as bare rhythm."""

from fractions import Fraction
from typing import NamedTuple

from rhythms import PITCHES, random_durations

from metricsplit.music.marks import DYNAMICS, KINDS, Goes
from metricsplit.music.pitch import parse_head

SIGNATURES = {"2/4": "1/2", "3/4": "3/4", "4/4": "1", "6/8": "3/4", "5/8": "5/8", "C": "1", "cut": "1"}
INSTRUMENTS = ["", "piano", "clarinet in Bb", "horn in F", "cello", "double bass", "alto saxophone", "drums", "claves"]
KEYS = ["C major", "Eb major", "E major", "A minor", "D dorian", "Db major"]
QUARTER_TONES = ["Ct4", "Ed5", "F#t4", "Bdb3"]
TEXTS = ["pizz.", "più mosso", 'say "ah"', "a \\ b # c", "<&> {x} %", "l’istesso – ½", "voice: 2"]  # noqa: RUF001
CHORDS = ["C", "Dm7/A", "Bbmaj7", "F#m7b5", "G7(b9)", "N.C."]
NOTE_MARKS = [
    name
    for name, kind in KINDS.items()
    if kind.goes is not Goes.IN_TIME and kind.family not in ("slur", "dynamic", "head", "size", "hidden", "glissando")
]
HEADS = [name for name, kind in KINDS.items() if kind.family == "head"]
LINES = {"!!": ["!<", "!>"], "!/ped": ["!ped"], "!/8": ["!8va", "!8vb", "!15ma", "!15mb"]}


class Sounding(NamedTuple):
    onset: Fraction
    length: Fraction
    keys: tuple[float, ...]  # MIDI numbers; none on a one-line staff


class RandomScore(NamedTuple):
    text: str
    bare: str  # the same bars, bar signs and durations, and nothing else
    voices: list[list[Sounding]]  # through all parts and staves


class RandomBar(NamedTuple):
    directives: list[str]
    length: Fraction


class Word(NamedTuple):
    full: str
    bare: str = ""


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def random_score(rng, bars=4):
    plan = _random_bars(rng, bars)
    form = _random_form(rng, plan)
    credits = rng.sample(["title", "subtitle", "composer", "lyricist", "arranger", "copyright"], rng.randint(0, 3))
    words = [Word(f"{name}: {rng.choice(TEXTS)}\n") for name in credits]
    if rng.random() < 0.2:
        words.append(Word("set: concert_pitch=true\n"))
    voices = []
    for number in range(rng.randint(1, 3)):
        if rng.random() < 0.3:
            words.append(Word(f"\ngroup: {rng.choice(['', 'Winds', quoted('')])}\n"))
        words.append(_both(f"\npart: Player {number + 1}\n"))
        instrument = rng.choice(INSTRUMENTS)
        words += _player(rng, instrument)
        staves = rng.choice([1, 2, 2]) if instrument in ("", "piano") else 1
        for staff in range(staves):
            for index in range(rng.choice([1, 1, 2])):
                if staff or index:
                    words.append(_both("\nvoice:\n" if index else "\nstaff:\n"))
                voice = RandomVoice(rng, instrument, staves, leads_staff=not index, leads_part=not (staff or index))
                voice.fill(plan, form if not (number or staff or index) else {})
                words += voice.words
                voices.append(voice.notes)
    return RandomScore(" ".join(word.full for word in words), " ".join(word.bare for word in words), voices)


def _both(text):
    return Word(text, text)


def _player(rng, instrument):
    lines = [f"instrument: {instrument}"] if instrument else []
    if not instrument and rng.random() < 0.5:
        lines += [f"transposition: {rng.choice(['A3', 'Eb4', 'C5'])}", f"program: {rng.randint(1, 128)}"]
    if rng.random() < 0.3:
        lines.append(f"short: {rng.choice(TEXTS)}")
    return [Word(f"{line}\n") for line in lines]


def _random_bars(rng, count):
    bars, whole = [], None
    for index in range(count):
        directives = []
        if not whole or rng.random() < 0.2:
            signature = rng.choice(list(SIGNATURES))
            directives, whole = [f"time: {signature}"], Fraction(SIGNATURES[signature])
        length = whole
        if rng.random() < (0.1 if index else 0.3):
            name, length = rng.choice([("pickup", Fraction(1, 8)), ("bar", Fraction(3, 8)), ("bar", Fraction(5, 4))])
            directives.append(f"{name}: {length}")
        bars.append(RandomBar(directives, length))
    return bars


def _random_form(rng, bars):
    """What stands at which time: at bar lines, and now and then on the second beat of a regular bar."""
    times, now = [], Fraction(0)
    for bar in bars:
        times.append(now)
        if not bar.directives and rng.random() < 0.25:
            times.append(now + Fraction(1, 4))
        now += bar.length
    signs = rng.choice(
        [
            [],
            ["||"],
            ["|:", ":|"],
            ["|:", ":|:", ":|x3"],
            ["|:", "\nending: 1\n", ":|\nending: 2\n", "||"],
            ["\nmark: A\n", "@!segno", "@!coda", "|."],
        ]
    )
    chosen = sorted(rng.sample([*times, now], len(signs)))
    return {time: sign for time, sign in zip(chosen, signs, strict=True) if time or sign != "||"}


class RandomVoice:
    def __init__(self, rng, instrument, staves, leads_staff, leads_part):
        self.rng, self.instrument, self.staves = rng, instrument, staves
        self.leads_staff, self.leads_part = leads_staff, leads_part
        self.is_pitched = instrument not in ("drums", "claves")
        self.words, self.notes = [], []
        self.now, self.is_tied, self.chord, self.crosses = Fraction(0), False, None, False
        self.open_lines, self.line_changed_at = set(), None
        self.plain_notes = []  # the indices of the words that a slur or a partial tie can be added to

    def maybe(self, chance):
        return self.rng.random() < chance

    def fill(self, bars, form):
        end = sum(bar.length for bar in bars)
        for bar in bars:
            if self.leads_part:
                self.words += [_both(f"\n{line}\n") for line in bar.directives]
            first = min(bar.length, Fraction(1, 4))
            is_cut = self.now + first in form and first < bar.length
            for length in (first, bar.length - first) if is_cut else (bar.length,):
                self.words.append(_both(form.get(self.now, "")))
                for duration in random_durations(self.rng, length, 1, Fraction(1, 16)):
                    self.add_directions()
                    self.add_event(duration, may_tie=self.now + duration < end)
            self.words.append(_both("|"))
        self.words += [*(Word(f"@{stop}") for stop in sorted(self.open_lines)), _both(form.get(end, ""))]
        self.add_slurs()
        self.add_lyrics()

    def add_directions(self):
        rng = self.rng
        if self.leads_part and self.is_pitched and self.maybe(0.05 if self.now else 0.7):
            self.words.append(Word(f"\nkey: {rng.choice(KEYS)}{rng.choice(['', '', ', this staff'])}\n"))
        if self.leads_staff and self.is_pitched and self.maybe(0.04):
            self.words.append(Word(f"\nclef: {rng.choice(['treble', 'bass', 'alto'])}\n"))
        if self.leads_part and self.maybe(0.04):
            tempo = rng.choice(["Allegro 1/4 = 90", "Lento", "1/4. = 60", "1/4 = 90 !hidden", '"Tempo 1"'])
            self.words.append(Word(f"\ntempo: {tempo}\n"))
        for stop, starts in LINES.items():
            if self.leads_staff and (self.is_pitched or stop == "!!") and self.maybe(0.06):
                self.words.append(Word(f"@{stop if stop in self.open_lines else rng.choice(starts)}"))
                self.open_lines ^= {stop}
                self.line_changed_at = self.now

    def add_event(self, duration, may_tie):
        if self.is_tied:
            self.notes[-1] = self.notes[-1]._replace(length=self.notes[-1].length + duration)
            word = _both(str(duration))
        elif self.maybe(0.2):
            self.chord, word = None, _both(f"r{duration}")
        else:
            word = self.note(duration)
        word = word._replace(full=word.full + self.marks_in_time())
        self.is_tied = self.chord is not None and may_tie and self.maybe(0.2)
        self.words += [word, _both("~")] if self.is_tied else [word]
        self.now += duration

    def marks_in_time(self):
        """Dynamics end hairpins, so only the voice that knows of those has any."""
        marks = []
        if self.maybe(0.05):
            marks.append(f"!{self.rng.choice(['', '_'])}{quoted(self.rng.choice(TEXTS))}")
        if self.leads_part and self.is_pitched and self.maybe(0.1):
            marks.append(f"!chord={self.rng.choice(CHORDS)}")
        is_free = self.chord is not None and not self.crosses and self.line_changed_at != self.now
        if self.leads_staff and is_free and self.maybe(0.15):
            marks.append(f"!{self.rng.choice(DYNAMICS)}")
            self.open_lines -= {"!!"}
        return "".join(marks)

    def note(self, duration):
        rng, before = self.rng, self.chord
        self.chord = self.random_chord()
        keys = tuple(sorted(parse_head(name).midi for name in self.chord))
        if before and set(before) & set(self.chord) and set(before) != set(self.chord) and self.maybe(0.7):
            self.append_to(self.plain_notes[-1], f"!tie={min(set(before) & set(self.chord))}")
        self.notes.append(Sounding(self.now, duration, keys))
        full = f"{duration}:{'+'.join(self.chord)}".removesuffix(":")
        for name in rng.sample(NOTE_MARKS, rng.choice([0, 0, 0, 1, 2])):
            full += "!finger=3" if name == "finger" else f"!{name}"
        if self.maybe(0.08):
            full += f"!{rng.choice(HEADS)}" + (f"={rng.choice(self.chord)}" if self.chord[1:] else "")
        self.crosses = self.staves > 1 and self.maybe(0.1)
        if self.crosses:
            full += f"!staff={rng.randint(1, self.staves)}"
        if before and self.is_pitched and self.maybe(0.04):
            self.append_to(self.plain_notes[-1], "!gliss")
        if self.maybe(0.08):
            graces = (rng.choice(["", "", "1/8:", "1/16:"]) + "+".join(self.random_chord() or "x") for _ in range(3))
            self.words.append(
                Word("{" + " ".join(list(graces)[: rng.randint(1, 3)]) + rng.choice(["", "!slashed"]) + "}")
            )
        self.plain_notes.append(len(self.words))
        return Word(full, str(duration))

    def random_chord(self):
        if self.instrument == "claves":
            return []
        if self.instrument == "drums":
            return self.rng.sample(["bd", "sn", "hh", self.rng.choice(["crash", "ft", "cowbell", "hhp"])], 2)
        if self.maybe(0.08):
            return [self.rng.choice(QUARTER_TONES)]
        return sorted(self.rng.sample(PITCHES, self.rng.choice([1, 1, 2, 3])), key=PITCHES.index)

    def append_to(self, index, text):
        self.words[index] = self.words[index]._replace(full=self.words[index].full + text)

    def add_slurs(self):
        """Two, which may nest, cross or meet. One that starts on a note with grace notes starts on the last of them."""
        for number in ("", "=2"):
            if len(self.plain_notes) > 1 and self.maybe(0.5):
                start, stop = sorted(self.rng.sample(self.plain_notes, 2))
                graces = self.words[start - 1].full
                if graces.startswith("{"):
                    self.words[start - 1] = Word(f"{graces[:-1]}!slur{number}}}")
                else:
                    self.append_to(start, f"!slur{number}")
                self.append_to(stop, f"!slur_stop{number}")

    def add_lyrics(self):
        for _ in range(self.rng.choice([0, 0, 0, 1, 2])):
            syllables = self.rng.choices(["la", "lu-", "_", '""', "ah /"], k=len(self.notes))
            self.words.append(Word(f"\nverse:\nlyrics: {' '.join(syllables)}\n"))
