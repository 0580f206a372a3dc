- id: metricsplit-respell
  name: metricsplit respell
  description: Mend the rhythm notation of MusicXML scores, and touch nothing else.
  entry: metricsplit respell --in-place
  language: python
  files: (?i)\.(musicxml|mxl)$
- id: metricsplit-respell-check
  name: metricsplit respell --check
  description: List the bars of MusicXML scores whose rhythm is badly spelled.
  entry: metricsplit respell --check
  language: python
  files: (?i)\.(musicxml|mxl)$
