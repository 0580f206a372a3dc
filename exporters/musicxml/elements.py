"""Small elements in MusicXML's syntax."""


def wrapped(tag: str, content: str) -> str:
    """An element that would be empty is left out."""
    if not content:
        return ""
    return f"<{tag}>{content}</{tag}>"


def backup(duration: int) -> str:
    return f"<backup><duration>{duration}</duration></backup>\n"


def forward(duration: int) -> str:
    return f"<forward><duration>{duration}</duration></forward>\n"
