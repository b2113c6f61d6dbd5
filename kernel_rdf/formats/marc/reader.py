"""Binary MARC, cut at its record terminators, so that a wrong length spoils no other record."""

from collections.abc import Iterable, Iterator
from functools import partial

from kernel_rdf.errors import InputError, RecordError, limits
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.formats.base import Input, Piece, Reading, Sample
from kernel_rdf.formats.marc.decoding import decode
from kernel_rdf.formats.marc.signatures import is_marc
from kernel_rdf.mapping.xml_records.draft import Leftovers
from kernel_rdf.mapping.xml_records.marc import drafts_of_fields
from kernel_rdf.model.entry import Entry

_RECORD_END = b"\x1d"
_PADDING = b"\r\n\t\0\x1a\xef\xbb\xbf"
_PIECE_BYTES = 500_000


def pieces_of(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Piece]:
    held: list[bytes] = []
    size, number = 0, 1
    for data in _records_in(found.blocks):
        held.append(data)
        if (size := size + len(data)) >= _PIECE_BYTES:
            yield Piece(partial(_read, held, number, found.name, reading.encoding), size // 2)
            held, size, number = [], 0, number + len(held)
    if number == 1 and len(held) == 1 and not is_marc(Sample(held[0], "")):
        raise InputError("this is not binary MARC; MARCXML is read without --from", "unknown-format", found.name)
    yield Piece(partial(_read, held, number, found.name, reading.encoding), size // 2)


def _records_in(blocks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        first, *others = block.split(_RECORD_END)
        # Past the limit, enough is kept to show that.
        *whole, rest = rest if len(rest) > limits.RECORD_BYTES else rest + first, *others
        yield from (data.lstrip(_PADDING) for data in whole if data.strip(_PADDING + b" "))
    if rest.strip(_PADDING + b" "):
        yield rest.lstrip(_PADDING)


def _read(
    records: list[bytes], first: int, source: str | None, encoding: str | None, reporter: Reporter
) -> Iterator[Entry]:
    """MARC has no lines, so problems name a record by its number in the file."""
    leftovers = Leftovers.none()
    for number, data in enumerate(records, first):
        try:
            if len(data) > limits.RECORD_BYTES:
                raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
            leader, fields, repairs = decode(data, encoding)
            for repair in repairs:
                reporter.fault("damaged-marc", f"record {number:,}: {repair}", source)
            entries = [draft.entry(source, None) for draft in drafts_of_fields(leader, fields, leftovers)]
        except StrictStop:
            raise
        except RecordError as error:
            reporter.refuse(RecordError(f"record {number:,}: {error.message}", error.code, source))
        else:
            yield from entries
    reporter.tally(leftovers._replace(source=source))
