"""MuseScore's own format, in the version that both MuseScore 3 and 4 open.

Unlike MusicXML, it keeps nested tuplets and our beams there. It takes a Score, as `adapt/for_musescore.py` has fitted
it, and gives an archive. From the outside in: `heading` and `parts`, then `measures`, `voices` and `chords`. `signs`
and `directions` stand between the chords, and `spanners` joins whatever has two ends.
"""

import io
import zipfile
from collections.abc import Iterator

from ...adapt.falls import with_falls
from ...adapt.for_musescore import for_musescore
from ...exporting import Exporter
from ...score import Score
from .directions import OctaveLines
from .heading import first_frame, heading
from .losses import warn_of_losses
from .measures import staff_measures
from .parts import drum_sets, part_elements
from .signs import conductor

NAME = "score.mscx"
CONTAINER = f"""<?xml version="1.0" encoding="UTF-8"?>
<container><rootfiles><rootfile full-path="{NAME}"/></rootfiles></container>
"""
HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<museScore version="3.01"><programVersion>3.2.3</programVersion>
<Score><Division>480</Division>
"""


def write(score: Score) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        # A ZipInfo has a fixed date, so the bytes depend on the score alone.
        archive.writestr(zipfile.ZipInfo("META-INF/container.xml"), CONTAINER, zipfile.ZIP_DEFLATED)
        archive.writestr(zipfile.ZipInfo(NAME), "".join(_document(score)), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _document(given: Score) -> Iterator[str]:
    score, rows = for_musescore(with_falls(given))
    warn_of_losses(given, score, rows)
    drums, common = drum_sets(score), conductor(rows)
    octaves = list(map(OctaveLines, rows))
    yield HEAD + heading(score)
    yield from part_elements(score, drums)
    for index, (staff, measures) in enumerate(zip(score.staves, rows, strict=True)):
        yield f'<Staff id="{index + 1}">\n'
        if index == 0:
            yield first_frame(score)
        top_of_part = index - staff.index
        yield from staff_measures(staff, measures, drums[index], octaves[top_of_part:], common, is_top=index == 0)
        yield "</Staff>\n"
    yield "</Score></museScore>\n"


EXPORTER = Exporter((".mscz",), write)
