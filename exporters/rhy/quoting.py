"""Users' text, in quotes unless it reads back without."""

import re

REST_OF_LINE = r'[^\s"]([^\r\n\t]*\S)?|'
SYLLABLE = r'(?![_/]$)[^\s"-]+'
ONE_WORD = r"[A-Za-z0-9][A-Za-z0-9#/+.-]*"
TEMPO_WORDS = r"[A-Za-zÀ-Öà-ö]+([ ,.']+[A-Za-zÀ-Öà-ö]+)*\.?"


def text(value: str, plain: str = REST_OF_LINE) -> str:
    return value if re.fullmatch(plain, value) else quoted(value)


def quoted(value: str) -> str:
    value = re.sub(r"\r\n?", "\n", value)
    escaped = value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t")
    return f'"{escaped}"'
