"""From a Piece to a Score: every notational decision is made here.

`staves.py` leads. The bars of all parts are laid out and grouped (`bars.py`, `grouping.py`). Each voice is cut into
them (`slices.py`), each bar is spelled (`split/`) and beamed (`beam/`), and the voices meet on their staff
(`parts.py`), where they get stems and accidentals.
"""
