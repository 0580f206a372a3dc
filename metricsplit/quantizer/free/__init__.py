"""Free time: the lightest notation in which no note moves more than it may.

It takes times on a fixed clock and a bound, and decides where each note starts and ends. No player is assumed, so
nothing here weighs what is likely: the engine says what a notation costs, and the smaller error settles a tie.

    bounded.py     a Performance, on its clock (clock.py), to a Piece and a report
    written.py     the same for written durations, whose events only change their lengths (retiming.py)
    placer.py      for both: the window of each time, the errors, and the message if there is no way
    tuplets.py     written music without the tuplets that the user forbids, by the same search
    restraints.py  the settings that keep the engine to those that are allowed
    edges.py       the starts and ends of one voice, each with the window in which it may fall
    voice.py       a voice through its bars
    bar.py         the cheapest way through one bar, by plain values and brackets
    rulers.py      the places that a bar or a bracket offers
    prices.py      what the engine charges for them
"""
