"""Beams, in the phases of "Beam It Up!" (Lepper and Trancón y Widemann). `pipeline.py` chains them."""
