"""Notes, rests and parts that a Python program has built.

Messages point into a listing with one line for each item, so that a line's number is the item's place in its list.
"""
