"""What the reader and the exporter of JSON scores agree on."""

FORMAT = "metricsplit-score"
VERSION = 2
