"""From bare notes to a Piece.

It takes notes with exact starts and ends, decides their bars, staves, voices and chords, and gives a Piece.
No onset moves.
"""
