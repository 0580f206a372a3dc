"""Rhythm trees and weighted grammars, after Jacquemard, Ycart and Sakai.

It takes a weighted grammar (`grammar.py`, `weights.py`) and a sequence of durations, decides which of the grammar's
trees have that rhythm (`product.py`), and gives them lightest first (`kbest.py`). Three equal durations are
`3(n,n,n)`, and a dotted figure is `2(n,2(-,n))`. The search planner ranks its brackets with `kbest.py` too.
"""
