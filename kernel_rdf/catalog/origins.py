"""Giving stored records their origin on the way out, and finding them by it on the way in."""

from collections.abc import Iterable, Iterator
from functools import partial, reduce
from hashlib import blake2b
from operator import xor

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files import output
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.writing import render
from kernel_rdf.mapping.former_subjects import subject_today
from kernel_rdf.mapping.to_triples import named_subject
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.origin import DIGEST_BYTES, Origin
from kernel_rdf.pipeline.documents import write_document
from kernel_rdf.pipeline.road import Part, Road
from kernel_rdf.syntax.dialects import PLAIN_ANVL, write_entry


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


def export_part(road: Road, part: Part, writing: Writing, target: Target) -> int:
    """Write stored records so that they can be edited and loaded again, and count them."""
    # Part of a record must not replace the whole.
    choice = road.reading.choice
    writing = writing._replace(with_origins=not (choice and (choice.labels or choice.as_erc)))
    with output.opened(target) as sink:
        return write_document(road, [part], writing, sink, partial(_render_stored, writing))


def _render_stored(writing: Writing, entries: Iterable[Entry], reporter: Reporter) -> Iterator[object]:
    return render(writing, _for_export(entries), reporter)


def _for_export(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Stored records, with the origin that their text needs.

    One that has a DOI, an ARK or the like to itself needs none: with another identifier it is another record.
    """
    for entry in entries:
        subject, named = str(entry.subject), named_subject(entry)
        is_plain = entry.outline.dialect == PLAIN_ANVL.name
        meanings = entry.outline.used_meanings
        if entry.origin or is_plain or meanings or named != subject or not subject.startswith("info:"):
            is_chosen = named not in (subject, subject_today(entry)) and not (
                named is None and subject.startswith("urn:uuid:")
            )
            origin = entry.origin or Origin(subject, text_digest(entry))
            entry = entry._replace(origin=origin._replace(keeps_subject=is_chosen, meanings=meanings))
        yield entry
