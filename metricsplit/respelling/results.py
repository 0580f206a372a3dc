"""What respelling gives back."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Correction:
    """One voice of one bar that was written anew. `before` and `after` are in text notation."""

    bar: str  # its number as printed
    part: str
    voice: str
    faults: tuple[str, ...]
    before: str
    after: str
    # The indices of the part, of the bar in it, and of the voice in that.
    position: tuple[int, int, int] = field(default=(0, 0, 0), repr=False, compare=False)

    @property
    def heading(self) -> str:
        return f"bar {self.bar}, {self.part}, voice {self.voice}: {'; '.join(self.faults)}"

    def __str__(self) -> str:
        return f"{self.heading}: {self.before} -> {self.after}"


@dataclass(frozen=True)
class Respelled:
    """`data` is the whole file. If there are no `changes`, and its format is the same, so are its bytes."""

    data: bytes = field(repr=False)
    changes: tuple[Correction, ...]
