"""What is wrong with an input, where, and under which stable code."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

_EXCERPT_LENGTH = 60


@dataclass(frozen=True, slots=True)
class Problem:
    """One warning or error. Programs may rely on `code`; the wording of `message` may improve.

    `suggestion` is what to write in place of the faulty value, code or label, where `validate` knows that.
    """

    severity: Literal["warning", "error"]
    code: str
    message: str
    source: str | None = None
    line: int | None = None
    suggestion: str | None = field(default=None, repr=False, compare=False)

    @property
    def place(self) -> str:
        """`file:line`, as far as they are known."""
        if self.line is None:
            return self.source or ""
        return f"{self.source}:{self.line}" if self.source else f"line {self.line}"

    def __str__(self) -> str:
        text = f"{self.severity}: {self.message} [{self.code}]"
        return f"{self.place}: {text}" if self.place else text


ProblemHandler: TypeAlias = Callable[[Problem], object]


def printable(text: str, length: int = _EXCERPT_LENGTH) -> str:
    """Cut a user's text short and spell out its control characters, so that it cannot drive a terminal."""
    shown = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text[:length])
    return shown + "…" if len(text) > length else shown


def excerpt(text: str) -> str:
    """Quote a user's text for a message."""
    return f'"{printable(text)}"'


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number with its noun: `1 record`, `1,200 records`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
