"""From bare notes to a Piece.

It takes notes with exact starts and ends, decides how they stand on the page, and gives a Piece. No onset moves.
`voices.py` is the way in, and leads through these steps:

    keys.py, names.py       key signatures, and names for pitches that came as numbers
    hands.py                which staff of a keyboard each note goes to
    chords.py, layers.py    which notes share a stem, and which voice each chord is in
    clefs.py, pedal.py      the signs that follow from that
    drums.py, strokes.py    instead of all these, a drum kit
"""
