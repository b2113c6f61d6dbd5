"""From entries to a document."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from kernel_rdf import formats
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl import blocks
from kernel_rdf.formats.anvl.ezid_upload import write_upload
from kernel_rdf.formats.anvl.origin_comments import with_origin
from kernel_rdf.formats.rdf.jsonld import JsonLdWriter
from kernel_rdf.formats.rdf.rdfxml import RdfXmlWriter
from kernel_rdf.formats.rdf.turtle import NTriplesWriter, TurtleWriter
from kernel_rdf.formats.rdf.writer import Writer
from kernel_rdf.mapping.to_triples import describe_with_repeats, subject_for
from kernel_rdf.model.entry import Entry
from kernel_rdf.pipeline.options import Writing
from kernel_rdf.pipeline.reading import rewritten
from kernel_rdf.syntax.canonical import write_entry

_WRITERS: dict[formats.Format, Callable[[str | None], Writer]] = {
    formats.TURTLE: TurtleWriter,
    formats.N_TRIPLES: NTriplesWriter,
    formats.JSON_LD: JsonLdWriter,
    formats.RDF_XML: RdfXmlWriter,
}
_CHARACTERS_IN_A_WRITE = 2**16


@lru_cache(maxsize=16)
def _writer_for(writing: Writing) -> Writer | None:
    """The writer of an RDF syntax, kept for the sake of its templates. ANVL needs none."""
    if writing.format == formats.JSON_LD and writing.context_json:
        from kernel_rdf.formats.rdf.contexts import CompactingWriter

        return CompactingWriter(json.loads(writing.context_json))
    return _WRITERS[writing.format](writing.label_namespace) if writing.format in _WRITERS else None


def render(entries: Iterable[Entry], writing: Writing, reporter: Reporter) -> Iterator[str]:
    """The text of each record. One that the syntax cannot hold is refused; one with no triples gives ""."""
    writer = _writer_for(writing)
    if writing.format == formats.EZID_UPLOAD:
        for entry in entries:
            yield write_upload(entry, rewritten(entry, "ezid", reporter), subject_for(entry), reporter)
        return
    if writer is None:
        for entry in entries:
            text = write_entry(entry := rewritten(entry, writing.dialect, reporter))
            yield with_origin(text, entry) if writing.with_origins else text
        return
    profile, namespace = writing.profile, writing.label_namespace
    for entry in entries:
        subject, statements = describe_with_repeats(entry, profile, namespace, reporter)
        try:
            text = writer.write(subject, statements) if statements else ""
        except RecordError as error:
            line = entry.line_of()
            message = error.message if line else f"<{printable(subject, 100)}>: {error.message}"
            reporter.refuse(RecordError(message, error.code, entry.source, line))
        else:
            yield text


def joined(texts: Iterable[str], writing: Writing) -> bytes:
    """A run of records as it stands in a document."""
    writer = _writer_for(writing)
    return (writer.separator.join if writer else blocks.joined)(filter(None, texts)).encode()


class Document:
    """Puts the head, separators and tail around runs of records. Nothing is written before the first run."""

    def __init__(self, writing: Writing, write: Callable[[bytes], object]) -> None:
        writer = _writer_for(writing)
        self.writing = writing
        self.records = 0
        self._write = write
        self._head, self._separator, self._tail = (
            (writer.head, writer.separator, writer.tail) if writer else ("", "\n", "")
        )
        self._started = False
        self._last = ""

    def add(self, run: bytes, records: int) -> None:
        """Write a run that `joined` has made."""
        self.records += records
        if run:
            separator = self._separator
            if self.writing.format == formats.ANVL:
                first = run.partition(b"\n\n")[0].decode()
                separator = blocks.joined([first], self._last).removesuffix(first)
                self._last = run.rpartition(b"\n\n")[2].decode().lstrip("\n")
            self._write((separator if self._started else self._head).encode() + run)
            self._started = True

    def add_entries(
        self, entries: Iterable[Entry], reporter: Reporter, on_run: Callable[[], object] | None = None
    ) -> None:
        """Render records here and now, a few hundred to a write."""
        held: list[str] = []
        size = 0
        for text in render(entries, self.writing, reporter):
            held.append(text)
            size += len(text) + 1
            if size > _CHARACTERS_IN_A_WRITE:
                self.add(joined(held, self.writing), len(held))
                held, size = [], 0
                if on_run:
                    on_run()
        self.add(joined(held, self.writing), len(held))

    def finish(self) -> None:
        """Close the document, which is valid even with no record in it."""
        self._write(((self._head if not self._started else "") + self._tail).encode())
