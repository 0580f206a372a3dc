"""The rhythm file.

`syntax.py` makes statements of its text, and `groups.py` writes out the repeated ones. `piece.py` shares them out among
the parts, and `part.py` hands on each one: a directive to `barring.py`, `changes.py`, `player.py` or `voice.py`, and a
token to `tokens.py`, which builds up the `events.py` of its voice.
"""
