"""The rhythm file.

`syntax.py` makes statements of its text, and `groups.py` writes out the repeated ones. `piece.py` shares them out among
the parts, `part.py` obeys the directives, and `events.py` gathers the notes of each voice, with their marks.
"""
