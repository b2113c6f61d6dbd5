"""What the writers of all formats have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any

from kernel_rdf.errors import KernelError, OutputError
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Writing, loaded
from kernel_rdf.model.entry import Entry

_CHARACTERS_IN_A_WRITE = 2**16


class Writer(ABC):
    """Records are rendered one by one, in any process, and then written in order by one."""

    head = separator = tail = ""

    def __init__(self, writing: Writing) -> None:
        self.writing = writing

    @abstractmethod
    def render(self, entries: Iterable[Entry], reporter: Reporter) -> Iterator[Any]:
        """One item for each record that is not refused: its text, unless `write` is overridden too."""

    def joined(self, texts: list[str], before: str) -> str:
        """Texts with what stands between them, and before the first if that follows another."""
        return self.separator * bool(before) + self.separator.join(texts)

    def write(self, rendered: Iterable[Any], sink: Callable[[bytes], object], reporter: Reporter) -> int:
        """Write a whole document, which is valid even with no record in it, and count the records."""
        held: list[str] = []
        last, size, count = "", 0, 0

        def flush() -> None:
            nonlocal last
            if texts := list(filter(None, held)):
                sink((self.head * (not last) + self.joined(texts, last)).encode())
                last = texts[-1]
            held.clear()

        try:
            for count, text in enumerate(rendered, 1):  # noqa: B007
                held.append(text)
                if (size := size + len(text) + 1) > _CHARACTERS_IN_A_WRITE:
                    size = 0
                    flush()
        except KernelError as error:
            # A pipe gets the records that came before a fault.
            if not isinstance(error, OutputError):
                flush()
            raise
        flush()
        sink((self.head * (not last) + self.tail).encode())
        return count


@lru_cache(maxsize=16)
def writer_for(writing: Writing) -> Writer:
    """Writers are kept for the sake of their templates."""
    writer: Writer = loaded(writing.format.writer)(writing)
    return writer


def render(writing: Writing, entries: Iterable[Entry], reporter: Reporter) -> Iterator[Any]:
    """`Writer.render`, in a form that can be sent to another process."""
    return writer_for(writing).render(entries, reporter)
