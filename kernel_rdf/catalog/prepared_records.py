"""A record made ready for a store."""

import re
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import NamedTuple

from kernel_rdf import formats
from kernel_rdf.catalog.search.fields import Fields, fields_of
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf.turtle import TurtleWriter
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import Entry, is_public
from kernel_rdf.model.statement import LAYOUT, Statement

_BYTES_IN_A_BATCH = 500_000
_LOCAL_LABEL = re.compile(rb"\n    (?:label:[^_]|<)")
_WRITER = TurtleWriter(Writing(formats.TURTLE))
TURTLE_HEAD = _WRITER.head.encode()


class Prepared(NamedTuple):
    """A record's triples as Turtle that follows `TURTLE_HEAD`, and what an index keeps of it."""

    subject: str
    key: int
    turtle: bytes
    is_public: bool
    fields: Fields


def digest_of(data: bytes) -> int:
    """A digest that fits an SQLite integer."""
    return int.from_bytes(blake2b(data, digest_size=8).digest(), signed=True)


def key_of(statements: list[Statement]) -> int:
    """What tells a record from others with the same subject: its layout, which has a digest of every value."""
    return digest_of(next(text for predicate, text, _ in reversed(statements) if predicate == LAYOUT).encode())


def prepare(entry: Entry, namespace: str | None, reporter: Reporter) -> Prepared | None:
    """Map a record to triples. One that a store could not read back is refused."""
    subject, statements = describe(entry, "full", namespace, reporter)
    try:
        turtle = _WRITER.block(subject, statements).encode()
    except RecordError as error:
        reporter.refuse(RecordError(error.message, error.code, entry.source, entry.line_of()))
        return None
    return Prepared(subject, key_of(statements), turtle, is_public(entry), fields_of(statements))


def has_unmapped_labels(record: Prepared) -> bool:
    """Whether a record has a local label, other than EZID's, and no map has given any a meaning."""
    return bool(_LOCAL_LABEL.search(record.turtle)) and b'\n    kr:layout "v1 ' in record.turtle


def prepare_all(entries: Iterable[Entry], namespace: str | None, reporter: Reporter) -> Iterator[Prepared]:
    """The records of the records that are not refused."""
    return filter(None, (prepare(entry, namespace, reporter) for entry in entries))


def batched(records: Iterable[Prepared]) -> Iterator[list[Prepared]]:
    """Records in lists of a bounded size."""
    batch: list[Prepared] = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record.turtle)
        if size >= _BYTES_IN_A_BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
