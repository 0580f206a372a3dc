"""Ghostscript stamps each PDF with the time and with random identifiers. Fixed ones make its bytes repeatable."""

import re

# These keep their length, so that the offsets of what follows them stay right.
STAMPS = {
    rb"(?<=Date\(D:)\d{14}": b"19700101000000",
    rb"(?<=Date>)\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d": b"1970-01-01T00:00:00",
    rb"(?<=uuid:)[0-9a-f-]{36}": b"00000000-0000-0000-0000-000000000000",
}
# Two strings: in hexadecimal, or as text where that happens to be shorter. No offset points past them.
FILE_ID = rb"(?s)(?<=/ID \[)(<[0-9A-F]{32}>|\((\\.|[^\\)])*\)){2}(?=\])"
FIXED_ID = (b"<" + b"0" * 32 + b">") * 2


def without_stamps(pdf: bytes) -> bytes:
    for stamp, fixed in STAMPS.items():
        pdf = re.sub(stamp, fixed, pdf)
    return re.sub(FILE_ID, FIXED_ID, pdf)
