"""From times that were played to exact positions.

It takes a Performance, decides where in the bars each note starts and ends, and gives a Piece with a report of what
it moved. `music.py` is the way in. Times on a fixed clock go to `free/`; for playing, `reading.py` leads
through these steps:

    attacks.py      which notes are struck together
    guides.py       what ties seconds to bars: beats, a tempo, or nothing
    placing.py      where each attack falls, by search.py, which weighs grid.py, habits.py and clocks.py
    spreads.py      which attacks it may join: spread chords, and grace notes
    endings.py      which hand plays each note, and where it ends, by releases.py
    anchors.py      where the signs and directions go
    assembling.py   the Piece, with its tempo and pickup
    moves.py        what moved most
"""
