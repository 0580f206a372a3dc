"""MusicXML as programs write it.

`document` takes the bytes of a file and gives a tree that is safe to walk. `walk` takes a part of that tree and gives
the exact time of everything in its measures. Neither decides anything about the music.
`score` takes the file down as a Transcript, and gives the Piece that is made of it.
"""
