"""The records of one subject, which a server stores or rejects together."""

from collections.abc import Iterable
from typing import TypeAlias

import pyoxigraph as ox

from kernel_rdf.catalog.parcels import TURTLE_HEAD, Parcel
from kernel_rdf.model.statement import Triple
from kernel_rdf.rdf.parsing import triples_of

Group: TypeAlias = list[Parcel]


def turtle_of(parcels: Iterable[Parcel]) -> bytes:
    """A whole Turtle document."""
    return TURTLE_HEAD + b"".join(parcel.turtle for parcel in parcels)


def triples_in(group: Group) -> list[Triple]:
    """The distinct triples of the records."""
    return list(dict.fromkeys(triples_of(ox.parse(turtle_of(group), ox.RdfFormat.TURTLE, lenient=True))))
