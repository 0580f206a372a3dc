"""What MuseScore 3 makes of a MIDI file is mended, and opens again with the same notes."""

import musescore
import pytest
from scribbling import respelled
from support import score_of

import metricsplit

BARS = {
    "9*1/12": "3:2{ [ 8 8 8 ] } 3:2{ [ 8 8 8 ] } 3:2{ [ 8 8 8 ] }",
    "3/8 3/8": "4. 8~ 4",
    "1/8 5/16 1/16 1/8 1/8": "[ 8 8~ ] [ 8. 16 ] [ 8 8 ]",
    "1/6 1/12 1/6 1/12 1/6 1/12": "3:2{ 4 8 } 3:2{ 4 8 } 3:2{ 4 8 }",
}


@musescore.VERSIONS
@pytest.mark.filterwarnings("ignore::metricsplit.MetricsplitWarning")
def test_an_imported_midi_file_is_mended(version, tmp_path):
    played, imported, mended, heard = (tmp_path / name for name in ("a.mid", "a.musicxml", "b.musicxml", "b.mid"))
    rhythm = " ".join(f"{word}:G4" for bar in BARS for word in bar.split())
    metricsplit.save(score_of(f"time: 3/4; {rhythm}"), played)
    musescore.convert(3, [(played, imported)])
    result = respelled(imported.read_bytes())
    assert [change.after for change in result.changes] == list(BARS.values())
    mended.write_bytes(result.data)
    musescore.convert(version, [(mended, heard)])
    assert musescore.struck(heard) == musescore.struck(played)
