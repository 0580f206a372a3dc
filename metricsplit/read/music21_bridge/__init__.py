"""The bridge to music21: it takes a stream down as a Transcript, and has music21 read a Score's MusicXML."""
