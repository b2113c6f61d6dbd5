"""Giving stored records their origin on the way out, and finding them by it on the way in."""

from collections.abc import Iterable, Iterator
from functools import reduce
from hashlib import blake2b
from operator import xor

from kernel_rdf.mapping.to_triples import named_subject
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.origin import DIGEST_BYTES, Origin
from kernel_rdf.syntax.canonical import write_entry


def text_digest(entry: Entry) -> int:
    """What tells a record from the others of its subject."""
    return int.from_bytes(blake2b(write_entry(entry).encode(), digest_size=DIGEST_BYTES).digest())


def combined(digests: Iterable[int]) -> int:
    """One number for a set of digests. Combining it with a member takes that member out."""
    return reduce(xor, set(digests), 0)


def told_apart(entries: list[Entry]) -> list[Entry]:
    """The stored records of one subject, each with its origin if there are several."""
    if len(entries) < 2:
        return entries
    digests = list(map(text_digest, entries))
    total = combined(digests)
    return [
        entry._replace(origin=Origin(str(entry.subject), digest, total ^ digest, keeps_subject=True))
        for entry, digest in zip(entries, digests, strict=True)
    ]


def for_export(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Stored records, with the origin that their text needs.

    One that has a DOI, an ARK or the like to itself needs none: with another identifier it is another record.
    """
    for entry in entries:
        subject, named = str(entry.subject), named_subject(entry)
        is_plain = entry.outline.dialect == "plain"
        if entry.origin or is_plain or named != subject or not subject.startswith("info:"):
            is_chosen = named != subject and not (named is None and subject.startswith("urn:uuid:"))
            origin = entry.origin or Origin(subject, text_digest(entry))
            entry = entry._replace(origin=origin._replace(keeps_subject=is_chosen))
        yield entry
