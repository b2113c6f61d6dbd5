"""What the calls of a catalogue return."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from kernel_rdf.catalog.search.criteria import Criteria
from kernel_rdf.catalog.search.excerpts import Match, matches_in
from kernel_rdf.library.records import Record, entries_in


@dataclass(frozen=True, slots=True)
class Load:
    """How many records had a new subject, how many had one that the catalogue held, and how many were refused.

    `removed` counts the stored records that went with none in their place. It is not printed or compared.
    """

    added: int
    replaced: int
    refused: int
    removed: int = field(default=0, repr=False, compare=False)


@dataclass(frozen=True, slots=True)
class Summary:
    """How many records there are, and how many of them EZID marks as not public."""

    records: int
    not_public: int


@dataclass(frozen=True, slots=True)
class FacetValue:
    """A creator, subject, type or decade, and how many of the records that were found have it."""

    value: str | int
    count: int


Facets: TypeAlias = Mapping[str, tuple[FacetValue, ...]]


class Counts(NamedTuple):
    """What a back end knows of all the records that match. `SearchPage` explains each part."""

    total: int | None
    total_is_exact: bool = True
    facets: Facets | None = None
    facets_are_exact: bool = True
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class SearchPage:
    """Some of the records that a search found, and whether a larger offset would give more.

    `total` is None if a server was not asked to count. `facets` is empty unless it was asked for, and its keys are the
    arguments that narrow a search. `notes` are sentences for the reader about what was estimated or could not be done.
    Only `records` and `has_more` are printed and compared.
    """

    records: tuple[Record, ...]
    has_more: bool
    total: int | None = field(default=None, repr=False, compare=False)
    total_is_exact: bool = field(default=False, repr=False, compare=False)
    facets: Facets = field(default_factory=dict, repr=False, compare=False)
    facets_are_exact: bool = field(default=True, repr=False, compare=False)
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _criteria: Criteria | None = field(default=None, repr=False, compare=False)

    def why(self, record: Record) -> tuple[Match, ...]:
        """Excerpts of the elements in which a record has the words and years that were searched for."""
        (entry,) = entries_in(record)
        return matches_in(entry, self._criteria) if self._criteria else ()

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __getitem__(self, index: int) -> Record:
        return self.records[index]

    def __len__(self) -> int:
        return len(self.records)
