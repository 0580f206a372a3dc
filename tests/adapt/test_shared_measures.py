from support import score_of

from metricsplit.adapt.shared_measures import shared_measures
from metricsplit.notation.shorthand import to_text


def test_notes_are_tied_over_the_bar_lines_of_other_parts():
    staves = shared_measures(score_of("part: A;time: 3/4;2*3/4;part: B;time: 2/4;3*1/2"))
    assert [[to_text(bar.voices[0]) for measure in staff for bar in measure.bars] for staff in staves] == [
        ["2~", "4", "4~", "2"],
        ["2", "4~", "4", "2"],
    ]
