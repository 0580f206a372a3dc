"""Meters and their metric trees."""
