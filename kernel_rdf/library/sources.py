"""Records from whatever a caller has: records, or the paths and files that hold them."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TypeAlias, cast

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import Source
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.model.entry import Entry
from kernel_rdf.pipeline.options import Reading
from kernel_rdf.pipeline.progress import Meter, Progress
from kernel_rdf.pipeline.reading import read_entries, rewritten
from kernel_rdf.pipeline.selection import Selection

RecordSource: TypeAlias = Source | Iterable[Source] | Record | Iterable[Record]


def entries_from(
    given: RecordSource, reading: Reading, reporter: Reporter, on_progress: Callable[[Progress], object] | None
) -> tuple[Iterator[Entry], Meter]:
    """The entries, lazily, and the meter that counts their bytes."""
    is_single = isinstance(given, str | bytes | os.PathLike) or hasattr(given, "read")
    items: Iterator[object] = iter(given if isinstance(given, Iterable) and not is_single else [given])
    first = next(items, None)
    if isinstance(first, Record | tuple):
        records = cast("Iterable[Record]", chain([first], items))
        return _selected(records, reading, reporter), Meter([None], on_progress)
    sources = cast("list[Source]", [] if first is None and given is not None else [first, *items])
    meter = Meter(sources, on_progress)
    return read_entries(sources, reading, reporter, meter.add_bytes), meter


def _selected(records: Iterable[Record], reading: Reading, reporter: Reporter) -> Iterator[Entry]:
    selection = Selection(reading, reporter)
    for entry in selection.apply(entries_in(records)):
        yield rewritten(entry, reading.dialect, reporter)
    selection.report(None)
