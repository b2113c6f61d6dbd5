"""The records of one subject, which a server stores or rejects together."""

from collections.abc import Iterable
from typing import TypeAlias

import pyoxigraph as ox

from kernel_rdf.catalog.prepared_records import TURTLE_HEAD, Prepared
from kernel_rdf.formats.rdf.parsing import triples_of
from kernel_rdf.model.statement import Triple

Group: TypeAlias = list[Prepared]


def turtle_of(records: Iterable[Prepared]) -> bytes:
    """A whole Turtle document."""
    return TURTLE_HEAD + b"".join(record.turtle for record in records)


def triples_in(group: Group) -> list[Triple]:
    """The distinct triples of the records."""
    return list(dict.fromkeys(triples_of(ox.parse(turtle_of(group), ox.RdfFormat.TURTLE, lenient=True))))
