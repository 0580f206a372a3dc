"""Meters and their metric trees.

It takes a time signature or an MTS, decides how its bar divides, and gives a tree whose nodes know their places
and written values: 6/8 is two dotted quarters of three eighths each.
"""
