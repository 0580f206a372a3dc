"""The search planner: of all the ways to cover a bar with plain stretches and brackets, the least costly.

It takes a tree and a `Rhythm`, and gives `Plan`s in the order of their `cost.py`. `planner.py` walks the bar, and
`options.py` offers it brackets: each of the `spans.py`, by each of the `divisions.py`, priced by `placement.py`.
"""
