"""From the caller's sources to text whose format is known."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple, TypeAlias

from kernel_rdf import formats
from kernel_rdf.errors import InputError, RecordError
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.files.decoding import choose_encoding, decode
from kernel_rdf.files.opening import Source, Stream, name_of, streams_of
from kernel_rdf.formats import Format, signatures
from kernel_rdf.formats.anvl.blocks import blocks_of
from kernel_rdf.model.outline import Dialect
from kernel_rdf.pipeline.options import Reading
from kernel_rdf.syntax.lines import read_lines

Sources: TypeAlias = Source | Iterable[Source]

_BAGIT_TAG_FILES = ("bag-info.txt", "bagit.txt", "package-info.txt")


class Input(NamedTuple):
    """One file, or one member of an archive. It must be read before the next is asked for."""

    name: str | None
    format: Format
    dialect: Dialect | None
    pieces: Iterator[str]
    is_one_record: bool


def listed(sources: Sources) -> list[Source]:
    """One source or several, as a list."""
    if (
        isinstance(sources, Iterable)
        and not isinstance(sources, str | bytes | os.PathLike)
        and not hasattr(sources, "read")
    ):
        return list(sources)
    return [sources]  # type: ignore[list-item]


def inputs_of(
    sources: Sources, reading: Reading, reporter: Reporter, on_read: Callable[[int], object] | None = None
) -> Iterator[Input]:
    """Open, unpack, decode and recognise each source in turn."""
    sources = listed(sources)
    for later in sources[1:]:
        # Better known before the first is written out. It is often the output, with its -o forgotten.
        if isinstance(later, str | os.PathLike) and later != "-" and not os.path.exists(later):
            raise InputError("cannot open it: there is no such file to read", "unreadable-input", name_of(later))
    for source in sources:
        for stream in streams_of(source, on_read):
            try:
                found = _recognize(stream, reading, reporter)
            except InputError as error:
                if not (stream.is_member and error.code == "unknown-format"):
                    raise
                reporter.notice("skipped-member", f"{error.message}; it is skipped", stream.name)
            else:
                yield found


def _recognize(stream: Stream, reading: Reading, reporter: Reporter) -> Input:
    name = stream.name
    first = next(stream.blocks, b"")
    encoding = "utf-8" if stream.was_text else choose_encoding(first, reading.encoding, name)
    if not stream.was_text and (kind := signatures.binary_kind(first, encoding)):
        raise InputError(f"this seems to be {kind}, not ANVL or RDF", "unknown-format", name)
    pieces = decode(chain([first], stream.blocks), encoding, name, reporter)
    # A last line without a line end comes as a piece of its own.
    start = "".join(islice(pieces, 2))
    form = reading.format or signatures.format_of(start, formats.by_file_name(name or ""), name)
    if form is formats.ANVL and (signatures.is_table(start) or _has_text_but_no_element(start)):
        message = f'this seems to be {signatures.describe_text(start)}: it has no "label: value" line of ANVL'
        raise InputError(message, "unknown-format", name)
    if stream.is_member and not reading.format and (other := signatures.other_use_of(start, form)):
        raise InputError(f"this seems to be {other}, not RDF", "unknown-format", name)
    is_bagit = os.path.basename((name or "").lower().removesuffix(".gz")) in _BAGIT_TAG_FILES
    return Input(name, form, reading.dialect or ("plain" if is_bagit else None), chain([start], pieces), is_bagit)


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
