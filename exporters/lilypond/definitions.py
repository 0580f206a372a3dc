"""The commands of our own. A file defines those that it uses, and their prefix keeps them apart from a user's."""

import re

# Each comes after those that it uses.
DEFINITIONS = {
    "msSettings": r"""% LilyPond is to draw the beams, signatures and accidentals that are written here, and no others.
msSettings = {
  \set Staff.autoBeaming = ##f
  \set Staff.extraNatural = ##f
  \override Staff.Beam.breakable = ##t
  \override Staff.TupletNumber.knee-to-beam = ##f
  \numericTimeSignature
}
""",
    "msSung": r"""% The lyrics alone say which notes have no syllable. Dynamics make way for them.
msSung = {
  \set Staff.melismaBusyProperties = #'()
  \override Staff.DynamicLineSpanner.direction = #UP
  \override Score.LyricHyphen.minimum-distance = #1.2
  \override Score.LyricSpace.minimum-distance = #1.2
}
""",
    "msGlissandos": r"""% A glissando gets room to be seen, and goes on after a line break.
msGlissandos = {
  \override Staff.Glissando.minimum-length = #4
  \override Staff.Glissando.springs-and-rods = #ly:spanner::set-spacing-rods
  \override Staff.Glissando.breakable = ##t
}
""",
    "msHairpins": r"""% A hairpin gets room for itself, beside the dynamics at its ends.
msHairpins = \override Staff.Hairpin.minimum-length = #(lambda (grob)
  (define (dynamic-at side)
    (let ((end (ly:spanner-bound grob side)))
      (and (grob::has-interface end 'dynamic-text-interface) end)))
  (let ((left (dynamic-at LEFT)))
    (+ 2.5
       (if left (+ 1 (interval-length (ly:grob-extent left left X))) 0)
       (if (dynamic-at RIGHT) 1 0))))
""",
    "msManyVoices": r"""% Rests of more than two voices have their own places, so they only need to avoid notes.
msManyVoices = \override Staff.RestCollision.positioning-done = #(lambda (grob)
  (or (every (lambda (column) (ly:grob? (ly:grob-object column 'rest)))
             (ly:grob-array->list (ly:grob-object grob 'elements)))
      (ly:rest-collision::calc-positioning-done grob)))
""",
    "msBeams": r"""% The beams and beamlets to the left and to the right of the next stem.
msBeams = #(define-music-function (left right) (index? index?)
  #{ \set stemLeftBeamCount = #left \set stemRightBeamCount = #right #})
""",
    "msArpeggio": r"""% On a single note, LilyPond would find no height for the sign.
msArpeggio = \tweak positions #(grob-transformer 'positions (lambda (grob own) (interval-widen own 0.5))) \arpeggio
""",
    "msStemlet": "msStemlet = \\once \\override Stem.stemlet-length = #0.75\n",
    "msRatio": "msRatio = \\once \\override TupletNumber.text = #tuplet-number::calc-fraction-text\n",
    "msSlash": r"""% A slash through a stem that has no flag.
msSlash = \once \override Stem.stencil = #(lambda (grob)
  (let* ((stem (ly:stem::print grob))
         (up (ly:grob-property grob 'direction)))
    (and (ly:stencil? stem)
         (let ((tip (interval-bound (ly:stencil-extent stem Y) up)))
           (ly:stencil-add stem (make-line-stencil 0.12 -0.6 (- tip (* up 1.7)) 1.1 (+ tip (* up 0.4))))))))
""",
    "msPercussionClef": r"""% Notes stand where they would under a treble clef.
msPercussionClef = {
  \clef percussion
  \set Staff.middleCClefPosition = #-6
  \set Staff.middleCPosition = #-6
}
""",
    "msShowMeter": r"""% Prints a signature that \time would warn of.
msShowMeter = #(define-music-function (terms) (list?)
  #{ \once \override Staff.TimeSignature.stencil =
       #(lambda (grob) (grob-interpret-markup grob (markup #:compound-meter terms))) #})
""",
    "msAdditiveTime": r"""% LilyPond 2.26 has a new name for this.
msAdditiveTime = #(if (defined? 'timeAbbrev) timeAbbrev compoundMeter)
""",
    "msPolymeter": r"""% LilyPond 2.26 has a new name for this.
msPolymeter = #(if (defined? 'enablePerStaffTiming) enablePerStaffTiming enablePolymeter)
""",
    "msLength": r"""% LilyPond 2.26 takes a number where 2.24 takes a moment.
#(define (msLength length) (if (ly:version? >= '(2 25 23)) length (ly:make-moment length)))
""",
    "msBarLength": r"""msBarLength = #(define-music-function (length) (rational?)
  #{ \set Timing.measureLength = #(msLength length) #})
""",
    "msEnding": r"""% Ends any open ending, and starts the next. LilyPond 2.26 must be asked for its numerals.
msEnding = #(define-music-function (closes text) (boolean? string?)
  (let ((label (if (defined? 'make-volta-number-markup) (make-volta-number-markup text) text)))
    #{ \set Score.repeatCommands = #(append (if closes '((volta #f)) '()) `((volta ,label))) #}))
""",
    "msChord": r"""% The next note prints this text as its chord symbol.
msChord = #(define-music-function (text) (markup?) #{ \once \override ChordName.text = #text #})
""",
    "msFlat": "msFlat = \\markup \\concat { \\hspace #0.15 \\raise #0.5 \\fontsize #-2 \\flat \\hspace #0.1 }\n",
    "msSharp": "msSharp = \\markup \\concat { \\hspace #0.1 \\raise #1 \\fontsize #-3 \\sharp \\hspace #0.1 }\n",
}
_USE = re.compile(r"ms[A-Z][A-Za-z]+")


def definitions_for(source: str) -> list[str]:
    used = set(_USE.findall(source))
    for name in reversed(DEFINITIONS):
        if name in used:
            used.update(_USE.findall(DEFINITIONS[name]))
    return [definition for name, definition in DEFINITIONS.items() if name in used]
