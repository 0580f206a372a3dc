"""Readers: a folder or module for each input format, of which `files.py` picks one.

Each takes bytes or text and the caller's `ReadOptions`, and gives a Piece, or a Performance where the times are not
exact. Readers know neither each other nor how the music will be written.
"""
