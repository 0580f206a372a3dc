"""The vocabulary that a Piece and a Score share: pitches, drums, instruments, marks, and written values as ticks.

These are values and tables only. Nothing is decided here.
"""
