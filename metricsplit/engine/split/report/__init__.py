"""The fixed rules of the metricSplit report, where the search and the fewest symbols would weigh alternatives.

`divide.py` adds divisions to a tree until it has every onset, and `merge.py` makes notes of an event's nodes.
"""
