"""Bar lines, with their repeat signs and endings."""

from ...music.marks import BAR_SIGNS, Mark, ending_numbers
from ...notation.musicxml_names import BAR_STYLES
from ...score import Bar
from .elements import wrapped

MIDDLE_BAR_LINE = '<barline location="middle"><bar-style>regular</bar-style></barline>\n'


class BarLineWriter:
    """Remembers the ending that is open, since its stop must repeat its numbers. Only the top part shows it."""

    def __init__(self, is_top: bool) -> None:
        self._ending = ""
        self._looks = ""
        if not is_top:
            self._looks = ' print-object="no"'

    def left(self, bar: Bar) -> str:
        signs = _signs(bar)
        style = ending = repeat = ""
        if "ending" in signs:
            self._ending = signs["ending"].text
            label = ", ".join(f"{number}." for number in ending_numbers(self._ending))
            ending = f'<ending number="{self._ending}" type="start"{self._looks}>{label}</ending>'
        if "repeat" in signs:
            style, repeat = "heavy-light", '<repeat direction="forward"/>'
        return _bar_line("left", style, ending + repeat)

    def right(self, bar: Bar, usual: str) -> str:
        """`usual` is the style that it has if no sign stands there."""
        signs = _signs(bar)
        style = next((BAR_STYLES[kind] for kind in signs if kind in BAR_STYLES), usual)
        ending = repeat = ""
        if "repeat_stop" in signs:
            style, repeat = "light-heavy", _backward_repeat(signs["repeat_stop"].text)
        if "ending_stop" in signs and self._ending:
            ending = self._ending_stop(has_hook=style == "light-heavy")
        return _bar_line("right", style, ending + repeat)

    def _ending_stop(self, has_hook: bool) -> str:
        """The bracket stays open where the music goes on."""
        if has_hook:
            return f'<ending number="{self._ending}" type="stop"{self._looks}/>'
        return f'<ending number="{self._ending}" type="discontinue"{self._looks}/>'


def _signs(bar: Bar) -> dict[str, Mark]:
    """Those that open something stand at its start, and the others at its end."""
    return {
        each.mark.kind: each.mark
        for each in bar.directions
        if each.mark.family in BAR_SIGNS and each.mark.closes == (each.at > 0)
    }


def _backward_repeat(times: str) -> str:
    if times:
        return f'<repeat direction="backward" times="{times}"/>'
    return '<repeat direction="backward"/>'


def _bar_line(location: str, style: str, signs: str) -> str:
    if not style and not signs:
        return ""
    return f'<barline location="{location}">{wrapped("bar-style", style)}{signs}</barline>\n'
