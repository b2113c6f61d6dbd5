"""Keeping the control characters in a record from driving a terminal."""

import io
import re
import sys
from typing import Any

# All but the tab and line ends, in UTF-8.
_CONTROL = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]|\r(?!\n)|\xc2[\x80-\x9f]")


class _Visible(io.BufferedIOBase):
    def __init__(self, terminal: Any) -> None:
        self._terminal = terminal

    def write(self, data: Any) -> int:
        self._terminal.write(_CONTROL.sub(lambda found: b"\\x%02x" % found[0][-1], data))
        self._terminal.flush()
        return len(data)

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._terminal.fileno())


def guard_standard_output() -> None:
    """On a terminal, spell control characters out, as in `\\x1b`. A file or a pipe gets them as they are."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.isatty() and not isinstance(sys.stdout.buffer, _Visible):
        visible: Any = _Visible(sys.stdout.buffer)
        sys.stdout = io.TextIOWrapper(visible, "utf-8", "backslashreplace", "\n", write_through=True)
