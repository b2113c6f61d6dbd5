"""Whatever a caller has, as parts for the road: records, or the paths and files that hold them."""

from collections.abc import Iterable
from itertools import chain, islice
from typing import Any, TypeAlias

from kernel_rdf.files.opening import Source
from kernel_rdf.formats.base import Piece
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.pipeline.road import Part, Road, listed

RecordSource: TypeAlias = Source | Iterable[Source] | Record | Iterable[Record]


def parts_from(given: RecordSource, road: Road) -> Iterable[Part]:
    """The first item tells records from files."""
    items = iter(listed(given))
    first = list(islice(items, 1))
    everything: Any = chain(first, items)
    if first and isinstance(first[0], Record | tuple):
        return [Part(None, [Piece(lambda _: entries_in(everything))])]
    return road.parts(everything)
