"""Many files at once: which inputs go to which outputs, and running them without one stopping another."""
