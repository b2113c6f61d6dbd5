"""How far a long run has come."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Progress:
    """Records done and bytes read so far. The total is known only when every input is an ordinary file."""

    records: int
    bytes_read: int
    total_bytes: int | None


class Meter:
    """Adds up what a run has done, and tells the caller."""

    def __init__(self, on_progress: Callable[[Progress], object] | None) -> None:
        self.total_bytes: int | None = None
        self._on_progress = on_progress
        self._records = self._bytes = 0

    def expect(self, sources: Iterable[object]) -> None:
        """Note the size of the input, if it is known."""
        sizes = [_size_of(source) for source in sources]
        self.total_bytes = None if None in sizes else sum(filter(None, sizes))

    def add_bytes(self, count: int) -> None:
        """Note that more of the input has been read."""
        self._bytes += count
        self.add_records(0)

    def add_records(self, count: int) -> None:
        """Note that more records are done."""
        self._records += count
        if self._on_progress:
            self._on_progress(Progress(self._records, self._bytes, self.total_bytes))


def _size_of(source: object) -> int | None:
    is_file = isinstance(source, str | os.PathLike) and source != "-" and os.path.isfile(source)
    return os.path.getsize(source) if is_file else None  # type: ignore[arg-type]
