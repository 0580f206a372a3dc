"""What is common to the readers of other people's scores.

A reader takes a score down as a Transcript (`model.py`): measure by measure, as its file has it, faults and all.
`piece.py` makes a Piece of that. It lines the parts up (`measures.py`), gives each note a voice (`voices.py`), joins
ties, and mends or drops what the engine would refuse. Whatever is lost on the way is named in one warning.
"""
