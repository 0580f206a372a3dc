"""What is true of written rhythm, whoever writes or reads it.

Here are its text form (`4. 8~ 3:2{ 8 8 r8 }`), the values that add up to a length, the rules that every Score obeys,
and the way from a Score back to its Piece.
"""
