"""From times that were played to exact positions.

It takes a Performance, decides where in the bars each note starts and ends, and gives a Piece with a report of what
it moved. `reading.py` leads.
"""
