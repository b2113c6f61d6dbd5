"""The limits on one record, for the readers that do not have it as one text."""

from collections.abc import Iterable

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.model.value import Peers, atoms


def is_too_long(text: str) -> bool:
    """Whether a text is larger, in UTF-8, than a whole record may be."""
    return len(text) > limits.RECORD_BYTES // 4 and _bytes_in(text) > limits.RECORD_BYTES


def _bytes_in(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode(errors="replace"))


def check_count(count: int) -> None:
    """Refuse a record that has, or is about to have, too many elements or values."""
    if count > limits.RECORD_VALUES:
        raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")


class Size:
    """Adds up a record while it is made, and refuses it as soon as it is past a limit."""

    def __init__(self) -> None:
        self._count = self._bytes = 0

    def add(self, count: int, size: int) -> None:
        """Count some values, and their bytes."""
        self._count += count
        self._bytes += size
        if self._bytes > limits.RECORD_BYTES:
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        check_count(self._count)

    def add_values(self, elements: Iterable[Peers]) -> None:
        """Count the values of some elements."""
        for values in elements:
            for value in atoms(values):
                self.add(len(value.codes) or 1, _bytes_in(value.text))
