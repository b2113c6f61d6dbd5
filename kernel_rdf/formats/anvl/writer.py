"""Writing records as canonical ANVL."""

from collections.abc import Iterable, Iterator

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl import blocks
from kernel_rdf.formats.anvl.origin_comments import with_origin
from kernel_rdf.formats.writing import Writer
from kernel_rdf.model.entry import Entry
from kernel_rdf.syntax.dialects import write_entry
from kernel_rdf.syntax.editing import in_dialect


class AnvlWriter(Writer):
    """Each record in its own dialect, unless one is asked for."""

    def render(self, entries: Iterable[Entry], reporter: Reporter) -> Iterator[str]:
        for entry in entries:
            text = write_entry(entry := in_dialect(entry, self.writing.dialect, reporter))
            yield with_origin(text, entry) if self.writing.with_origins else text

    def joined(self, texts: list[str], before: str) -> str:
        return blocks.joined(texts, before)
