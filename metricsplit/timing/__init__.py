"""When things happen: where bars fall, what sounds when, and notes that have times of their own.

It takes a Piece or a Score and gives exact times. It changes neither, and decides nothing about notation.
"""
