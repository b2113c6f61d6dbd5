"""A file as lines, of which some are replaced while all others keep their bytes."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

from kernel_rdf.errors import InputError
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.files.decoding import decode

_LINE_END = re.compile(r"((?<!\r)\r*+\n|\r)")
_ESCAPING = "surrogateescape"


class EditedFile:
    """`encoding` is None for UTF-8 in which some lines may be Windows-1252. Lines are counted from 0."""

    def __init__(self, data: bytes, text: str, encoding: str | None, name: str | None) -> None:
        self._encoding, self._codec = encoding, encoding or "utf-8"
        stored = data.decode(self._codec, _ESCAPING)
        if stored.encode(self._codec, _ESCAPING) != data:
            raise InputError(f"{encoding} would not give its bytes back; save it as UTF-8 first", "bad-encoding", name)
        self._mark = stored[: len(stored) - len(stored.lstrip("\ufeff"))]
        pieces = _LINE_END.split(stored[len(self._mark) :])
        self._stored, self._ends = pieces[::2], [*pieces[1::2], ""]
        self.lines: list[str] = _LINE_END.split(text)[::2]
        # The first line of each stretch that is replaced, to the line after it and its new lines as read and as stored.
        self._changes: dict[int, tuple[int, list[str], list[str]]] = {}

    def replace(self, start: int, stop: int, lines: list[str]) -> bool:
        """Put other lines in the place of a record's, unless the file's encoding cannot hold them."""
        changes = {}
        for verb, first, last, new_first, new_last in SequenceMatcher(
            None, self.lines[start:stop], lines, autojunk=False
        ).get_opcodes():
            if verb != "equal":
                first, last, new = start + first, start + last, lines[new_first:new_last]
                if first == len(self.lines):
                    # The last line needs a line end before anything can follow it.
                    first, new = first - 1, [self.lines[-1], *new]
                try:
                    stored = [self._as_stored(line, range(first, last)) for line in new]
                except UnicodeError:
                    return False
                ends = self._ends_for(first, last, len(new))
                changes[first] = last, [*map(str.__add__, new, ends)], [*map(str.__add__, stored, ends)]
        self._changes |= changes
        return True

    def _as_stored(self, line: str, replaced: range) -> str:
        is_windows = any(self._stored[at] != self.lines[at] for at in replaced)
        data = line.encode("cp1252" if is_windows else self._codec)
        if not line.isascii() and "".join(decode([data], self._encoding, None, SILENT)) != line.lstrip("\ufeff"):
            raise UnicodeError
        return data.decode(self._codec, _ESCAPING)

    def _ends_for(self, first: int, last: int, count: int) -> list[str]:
        usual = self._ends[first] or self._ends[first - 1] or "\n"
        old = self._ends[first:last] or [usual]
        return [*[*old[:-1], *[usual] * count][: count - 1], old[-1]][:count]

    def data(self) -> bytes:
        """The whole file as it now is."""
        pieces = [*map(str.__add__, self._stored, self._ends)]
        for first, (last, _, stored) in sorted(self._changes.items(), reverse=True):
            pieces[first:last] = stored
        return (self._mark + "".join(pieces)).encode(self._codec, _ESCAPING)

    def diff(self, name: str) -> str:
        """The changes as a unified diff."""
        old = [*filter(None, map(str.__add__, self.lines, self._ends))]
        new: list[str] = []
        steps, position = [], 0
        for first, (last, lines, _) in [*sorted(self._changes.items()), (len(old), (len(old), [], []))]:
            for verb, start, stop, added in (("equal", position, first, old[position:first]), ("", first, last, lines)):
                if added or stop > start:
                    steps.append((verb or "replace", start, stop, len(new), len(new) + len(added)))
                    new += added
            position = last
        return f"--- {name}\n+++ {name}\n" + "".join(_hunks(old, new, steps)) if self._changes else ""


class _KnownSteps(SequenceMatcher[str]):
    """Groups changes that are known already. Searching a large file for them would take very long."""

    def __init__(self, steps: list[Any]) -> None:
        super().__init__()
        self._steps = steps

    def get_opcodes(self) -> list[Any]:
        return self._steps


def _hunks(old: list[str], new: list[str], steps: list[Any]) -> Iterator[str]:
    for group in _KnownSteps(steps).get_grouped_opcodes():
        (_, start, _, new_start, _), (_, _, stop, _, new_stop) = group[0], group[-1]
        yield f"@@ -{start + 1},{stop - start} +{new_start + 1},{new_stop - new_start} @@\n"
        for verb, first, last, new_first, new_last in group:
            marked = [(" " if verb == "equal" else "-") + line for line in old[first:last]]
            marked += ["+" + line for line in new[new_first:new_last] if verb != "equal"]
            for line in marked:
                is_last = not line.endswith(("\r", "\n"))
                yield line if line.endswith("\n") else line + "\n" + "\\ No newline at end of file\n" * is_last
