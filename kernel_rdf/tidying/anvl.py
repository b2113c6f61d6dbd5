"""Tidying an ANVL file, in which only the mended lines change."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest

from kernel_rdf import formats
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.files.decoding import choose_encoding, decode
from kernel_rdf.files.opening import BLOCK_SIZE, Stream
from kernel_rdf.formats.anvl.blocks import blocks_of
from kernel_rdf.formats.anvl.opening import pieces_of
from kernel_rdf.formats.base import Reading
from kernel_rdf.formats.recognition import recognize
from kernel_rdf.model.entry import Entry
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.tidying.lines import EditedFile
from kernel_rdf.tidying.mender import QUIET, Mender, is_same


def blocks_in(data: bytes) -> Iterator[bytes]:
    """Bytes in the blocks in which a file is read."""
    return (data[at : at + BLOCK_SIZE] for at in range(0, len(data), BLOCK_SIZE))


def tidy_anvl(data: bytes, name: str | None, mender: Mender, reading: Reading, reporter: Reporter) -> EditedFile:
    """The file with its repairs. A record that is refused is reported, and stays as it is."""
    encoding = choose_encoding(data[:BLOCK_SIZE], reading.encoding, name)
    file = EditedFile(data, "".join(decode(blocks_in(data), encoding, name, SILENT)), encoding, name)
    blocks = blocks_of("\n".join(file.lines), 0, reading.dialect and DIALECTS[reading.dialect])
    spans = [(start, start + block.count("\n") + 1) for block, start in blocks]

    def store(start: int, stop: int, text: str) -> bool:
        return file.replace(start, stop, text.split("\n"))

    expected = []
    for entry in _entries(data, name, reading, reporter):
        start, stop = spans[bisect_right(spans, entry.lines[0] - 1, key=lambda span: span[0]) - 1]
        text = "\n".join(file.lines[start:stop])
        expected.append(mender.in_text(entry, text, start + 1, partial(store, start, stop)))
    # Each record has been read again by itself. This shows that none has run into its neighbour.
    for wanted, found in zip_longest(expected, _entries(file.data(), name, reading, QUIET)) if mender.changed else ():
        if not is_same(wanted, found):
            message = "nothing is written, since the mended file would not read back the same from here on"
            raise RecordError(message, "not-mended", name, (wanted or found).line_of())
    return file


def _entries(data: bytes, name: str | None, reading: Reading, reporter: Reporter) -> Iterator[Entry]:
    found = recognize(Stream(name, blocks_in(data)), reading._replace(format=formats.ANVL), reporter)
    for piece in pieces_of(found, reading, reporter):
        yield from piece.read(reporter)
