"""Respelling takes a MusicXML file, decides which of its bars are badly spelled, and gives the file with those mended.

`bars` and `strands` read each voice of each bar as `figures`. `mending` decides, from those alone, what to write in
their place: it asks the engine through `spelling`, and judges with `value_faults` and `beam_faults`. `editing` changes
the bar's elements, `splicing` puts them back between the file's own bytes, and `sound` checks that nothing moved.
`groupings` chooses how irregular bars are counted, `scores` runs it all, and `log` collects what there is to say.
"""
