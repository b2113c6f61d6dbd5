"""An ANVL input as pieces that any process can read."""

import os
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from kernel_rdf import formats
from kernel_rdf.errors import InputError, RecordError
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.formats.anvl.blocks import blocks_of
from kernel_rdf.formats.anvl.chunks import Chunk, chunks_of
from kernel_rdf.formats.anvl.headings import is_surely_a_record
from kernel_rdf.formats.anvl.reader import AnvlReader
from kernel_rdf.formats.base import Input, Piece, Reading
from kernel_rdf.formats.recognition import format_of
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label_map import LabelMap, meanings_of
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.lines import read_lines

_BLOCKS_LOOKED_AT = 4
_BAGIT_TAG_FILES = ("bag-info.txt", "bagit.txt", "package-info.txt")
# What an archive holds beside its records. DSpace's lists each item's files in `contents`.
_COMPANION = re.compile(
    r"(?:.*readme|licen[cs]e|copying|changelog|contents|collections|handle)(?:\.txt)?|.*\.(?:md|rst)"
)


def pieces_of(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Piece]:
    """Refuse at once a text that is not ANVL."""
    form = format_of(found.start, None) if reading.format else formats.ANVL
    if form.family == "table" or _has_text_but_no_element(found.start):
        kind = form.title if form is not formats.ANVL else "plain text"
        message = f'this seems to be {kind}: it has no "label: value" line of ANVL'
        raise InputError(message, "unknown-format", found.name)
    name = os.path.basename((found.name or "").lower().removesuffix(".gz"))
    is_bagit = name in _BAGIT_TAG_FILES
    is_doubted = found.in_folder or (found.is_member and _COMPANION.fullmatch(name))
    if is_doubted and not (is_bagit or reading.format or formats.by_file_name(found.name or "")):
        # A folder's README or script has colons too.
        blocks = islice(blocks_of(found.start.replace("\r\n", "\n"), 1, None), _BLOCKS_LOOKED_AT)
        if not any(is_surely_a_record(block) for block, _ in blocks):
            raise InputError("this text does not start like a record", "unknown-format", found.name)
    reading = reading._replace(dialect=reading.dialect or ("plain" if is_bagit else None))
    chunks = chunks_of(found.text, reading.dialect and DIALECTS[reading.dialect], is_one_record=is_bagit)
    return (Piece(partial(_read, it, found.name, reading), len(it.text or ""), it.line) for it in chunks)


def _read(chunk: Chunk, source: str | None, reading: Reading, reporter: Reporter) -> Iterator[Entry]:
    dialect = reading.dialect and DIALECTS[reading.dialect]
    meanings = meanings_of(reading.map or LabelMap())
    return AnvlReader(source, reporter, dialect, reading.keep_whole, meanings).read(chunk)


def _has_text_but_no_element(start: str) -> bool:
    has_text = False
    for block, _ in blocks_of(start.replace("\r", "\n"), 1, None):
        try:
            lines = read_lines(block, 1, None, SILENT, headers=True)
        except RecordError:
            return False
        if lines.names:
            return False
        has_text = has_text or lines.stray is not None
    return has_text
