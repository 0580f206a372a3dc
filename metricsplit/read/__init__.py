"""Readers, one module for each input format. `files.py` picks the one for a file."""
