"""From a Score to a file.

An exporter takes a finished Score, decides only how its format says what the Score holds, and gives text or bytes.
It chooses no value, tie, bracket or beam: where a format needs a simpler Score, `adapt` makes it. What a format
cannot hold is an error or a warning. Each exporter is found through its entry point.
"""
