"""Output formats. Each only serializes a Score, and is found through its entry point."""
