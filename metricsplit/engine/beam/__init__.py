"""Beams, in the phases of "Beam It Up!" (Lepper and Trancón y Widemann).

It takes the symbols of a bar and their metric tree, decides how many beams cross the joint between each two of them,
and gives every stem its `StemEnd`: flags, beams and beamlets. `pipeline.py` chains the phases:

1. `genuine.py` reads the joints from the tree, or `shifted.py` from another meter's.
2. `conventional.py`, or the `rules.py` of the style, join and part groups; then the user's marks do (`external.py`).
3. `rests.py` says which symbols have stems, and `cut.py` gives each stem the beams that it can carry.
4. `local.py` tidies the beamlets of each stem, and `feather.py` fans beams out under a tempo curve.

Docstrings show bars in the text notation, with [ and ] around each beam.
"""
