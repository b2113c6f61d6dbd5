"""What the calls of a catalogue return."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from kernel_rdf.library.records import Record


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
class SearchPage:
    """Some of the records that a search found, and whether a larger offset would give more."""

    records: tuple[Record, ...]
    has_more: bool

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __getitem__(self, index: int) -> Record:
        return self.records[index]

    def __len__(self) -> int:
        return len(self.records)
