"""What stands between `{` and `}`: grace notes, each like `D5`, or in full like `(1/16:D5+F5!accent!slashed`."""

import re

from ...errors import MetricsplitError
from ...music.marks import KINDS, Goes, parse_mark
from ...music.payload import Grace, Payload, in_order
from ...music.pitch import Key, parse_chord
from ...text import limits
from .marks import kind_of, marked, word_of
from .slurs import SlurEnd, Slurs

_WORD = re.compile(r'!?(?:"(?:[^"\\]|\\.)*"|[^\s,()!"])+|[()!]')
_LOGS = {"2": -1, "1": 0} | {f"1/{2**log}": log for log in range(1, 11)}
_SLASHES = {"slashed": True, "unslashed": False}


def slurs_opened(token: str) -> int:
    words = _WORD.findall(token[1:-1])
    return words.count("(") - words.count(")")


def with_graces(before: tuple[Grace, ...], token: str, offset: int, key: Key, slurs: Slurs, event: int) -> list[Grace]:
    """Those `before`, and then the token's. They lead to the event with this index."""
    graces, ahead = list(before), []
    for word in _WORD.findall(token[1:-1]) or ["x"]:
        if word == "(":
            ahead.append(slurs.start(SlurEnd(event, len(graces)), offset))
        elif word[0] not in "!)":
            graces.append(_grace(word, key)._replace(marks=in_order(*ahead)))
            ahead = []
        elif len(graces) == len(before):
            raise MetricsplitError(f"'{word[:40]}' must follow a grace note", remedy="Write it like {D5!accent}.")
        else:
            graces[-1] = _marked(graces[-1], word, key, slurs, SlurEnd(event, len(graces) - 1), offset)
    if ahead:
        raise MetricsplitError("no grace note follows this '('", remedy="Write it like {(D5} 1/4:C5).")
    limits.EVENTS_IN_BAR.check(len(graces))
    return graces


def _grace(word: str, key: Key) -> Grace:
    value, colon, chord = word.rpartition(":")
    if not colon and "/" in word:
        value, chord = word, "x"
    if (value or colon) and value not in _LOGS:
        raise MetricsplitError(f"a grace note cannot have the value '{value[:40]}'", remedy="Use 1/4, 1/8, 1/16 or so.")
    return Grace(() if chord.lower() == "x" else parse_chord(chord, key), _LOGS.get(value))


def _marked(grace: Grace, sign: str, key: Key, slurs: Slurs, end: SlurEnd, offset: int) -> Grace:
    if sign == ")":
        return grace._replace(marks=in_order(*grace.marks, slurs.stop(end)))
    word = word_of(sign) if sign != "!" else ""
    if word in _SLASHES:
        return grace._replace(slashed=_SLASHES[word])
    kind = KINDS.get(kind_of(word))
    if word in ("", "up", "down") or (kind and kind.goes is Goes.IN_TIME):
        raise MetricsplitError(f"a grace note cannot take '{sign[:40]}'", remedy="Move it to the main note.")
    if kind and kind.family == "slur":
        slurs.follow(parse_mark(word), end, offset)
    payload = marked(Payload(grace.pitches, grace.marks, staff=grace.staff), word, False, key)
    return grace._replace(marks=payload.marks, staff=payload.staff)
