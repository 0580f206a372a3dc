"""From a Piece to a Score: every notational decision is made here.

`staves.py` leads. Each voice is cut into bars (`slices.py`), each bar is spelled (`split/`) and beamed (`beam/`), and
the voices meet on their staff, where they get stems and accidentals.
"""
