"""The rhythm file.

`syntax.py` makes statements of its text. `piece.py` shares them out among the parts, `part.py` obeys the directives,
and `events.py` gathers the notes of each voice.
"""
