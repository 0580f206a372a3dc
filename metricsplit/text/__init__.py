"""What comes from outside, and goes there: files, encodings, numbers, grammars, and the limits on all of them.

It takes bytes or text, and gives plain text, exact numbers, or an error that points at its place. It knows no music.
"""
