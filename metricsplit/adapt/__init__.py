"""Score to Score, for what a consumer cannot take.

It takes a finished Score, decides how to say the same rhythm with less (no polymeter, no nested brackets), and gives
a form that an exporter only has to serialize. No onset moves.
"""
