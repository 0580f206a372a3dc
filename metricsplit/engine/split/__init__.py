"""Splitting one bar into symbols, in the phases of the metricSplit report. `bar.py` chains them."""
