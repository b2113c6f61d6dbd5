"""From sources to entries."""

import json
from collections.abc import Callable, Iterable, Iterator

from kernel_rdf import formats
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl.chunks import chunks_of
from kernel_rdf.formats.anvl.reader import AnvlReader
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import Dialect
from kernel_rdf.model.statement import Triple
from kernel_rdf.pipeline.inputs import Input, Sources, inputs_of
from kernel_rdf.pipeline.options import Reading
from kernel_rdf.pipeline.selection import Selection
from kernel_rdf.syntax.assembly import in_dialect


def read_entries(
    sources: Sources, reading: Reading, reporter: Reporter, on_read: Callable[[int], object] | None = None
) -> Iterator[Entry]:
    """The records of all the sources, lazily."""
    for found in inputs_of(sources, reading, reporter, on_read):
        yield from entries_of_input(found, reading, reporter)


def entries_of_input(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Entry]:
    """The records of one input."""
    if found.format is not formats.ANVL:
        from kernel_rdf.formats.rdf.parsing import read_triples

        context = json.loads(reading.context_json) if reading.context_json else None
        triples = read_triples(found.pieces, found.format, found.name, context)
        yield from entries_of_triples(triples, found.name, reading, reporter)
        return
    reader = AnvlReader(found.name, reporter, found.dialect, reading.keep_whole)
    selection = Selection(reading, reporter)
    for chunk in chunks_of(found.pieces, found.dialect, found.is_one_record):
        yield from selection.apply(reader.read(chunk))
    selection.report(found.name)


def entries_of_triples(
    triples: Iterable[Triple], source: str | None, reading: Reading, reporter: Reporter
) -> Iterator[Entry]:
    """The records of a graph. Here a dialect is not how to read them, but what they become."""
    from kernel_rdf.mapping.from_triples import entries_of

    selection = Selection(reading, reporter)
    for entry in selection.apply(entries_of(triples, source, reporter, reading.label_namespace)):
        yield rewritten(entry, reading.dialect, reporter)
    selection.report(source)


def rewritten(entry: Entry, dialect: Dialect | None, reporter: Reporter) -> Entry:
    """An entry in the dialect that is asked for, if one is."""
    if dialect is None:
        return entry
    about = f"<{printable(entry.subject, 100)}>: " if entry.subject and not entry.lines else ""

    def warn(code: str, message: str, _: int) -> None:
        reporter.notice(code, about + message, entry.source, entry.line_of())

    return in_dialect(entry, dialect, warn)
