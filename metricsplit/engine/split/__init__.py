"""Spelling one voice of one bar, in the phases of the metricSplit report.

It takes a meter and a `Rhythm`, decides which brackets are drawn and where each event is cut into symbols, and gives a
`Spelling`: values, rests and brackets, still without ties, beams and pitches. `bar.py` chains the phases:

1. cover (`cover.py`): a planner gives every onset a place in a tree. The report's planner follows fixed rules
   (`report/`), and the other takes the least costly brackets (`search/`). Both start from `match.py`.
2. merge (`notes.py`): the nodes of each event become notes, the fewest (`fewest.py`) or the report's (`report/`).
3. brackets (`brackets.py`): which of them are printed, and with what numbers.

`ranking.py` lists further spellings, and `pin.py` checks one that the user chose. Docstrings show bars in the text
notation: `4~ 3:2{ 4 r8 }` is a quarter tied into a triplet of a quarter and an eighth rest.
"""
