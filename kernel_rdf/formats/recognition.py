"""From a stream of bytes to an input whose format is known."""

import re
from itertools import chain, islice

from kernel_rdf import formats
from kernel_rdf.errors import InputError
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.decoding import choose_encoding, decode
from kernel_rdf.files.opening import Stream
from kernel_rdf.formats import signatures
from kernel_rdf.formats.base import Format, Input, Reading, Sample
from kernel_rdf.formats.xml.signatures import has_known_root

_COMMENTS = re.compile(r"(?:\s*#[^\r\n]*){0,2000}\s*")


def recognize(stream: Stream, reading: Reading, reporter: Reporter) -> Input:
    """The caller's word decides, or else the content and the file's name. Text is decoded as it is read."""
    name, first = stream.name, next(stream.blocks, b"")
    blocks = chain([first], stream.blocks)
    if stream.workbook:
        workbook = formats.by_name(stream.workbook, formats.READ)
        if reading.format and not (reading.format.reads_bytes or reading.format.family == "table"):
            raise InputError(f"this seems to be {workbook.title}, not {reading.format.title}", "unknown-format", name)
        return Input(name, workbook, "", iter(()), blocks, stream.is_member, stream.in_folder)
    if (form := reading.format or _by_content(Sample(first, ""), reads_bytes=True)) and form.reads_bytes:
        return Input(name, form, "", iter(()), blocks, stream.is_member, stream.in_folder)
    encoding = "utf-8" if stream.was_text else choose_encoding(first, reading.encoding, name)
    if not stream.was_text and (kind := signatures.binary_kind(first, encoding)):
        raise InputError(f"this seems to be {kind}, not a file of records", "unknown-format", name)
    text = decode(blocks, encoding, name, reporter)
    # A last line without a line end comes as a stretch of its own.
    start = "".join(islice(text, 2))
    if form is formats.RDF_XML and has_known_root(start):
        # `--from xml` names RDF/XML, but whoever gives it for MODS means MODS.
        form = formats.XML_RECORDS
    if not form:
        form = format_of(start, name)
        # Plain keys are JSON-LD when a context comes with them.
        if form is formats.JSON_LINES and reading.context_json and "\n" not in start.strip():
            form = formats.by_file_name(name or "") or formats.JSON_LD
    return Input(name, form, start, chain([start], text), iter(()), stream.is_member, stream.in_folder)


def format_of(start: str, name: str | None) -> Format:
    """The format of a text. Its content decides where that is clear, and its file's name where it is not."""
    sample = Sample(b"", start[_COMMENTS.match(start).end() :])  # type: ignore[union-attr]
    if signatures.is_html(sample):
        raise InputError("this seems to be a web page, not a file of records", "unknown-format", name)
    named, seen = formats.by_file_name(name or ""), _by_content(sample, reads_bytes=False)
    if seen is formats.TRIG:
        seen = seen._replace(title="Turtle")
    elif seen is formats.JSON_LD:
        if named is formats.JSON_LINES or signatures.is_json_lines(sample, may_be_one_line=named is None):
            seen = formats.JSON_LINES
    elif not seen and signatures.opens_a_record(sample):
        named = None if named and named.family == "table" else named
    elif not seen and (not named or named.reads_bytes or named is formats.ANVL):
        seen = _table_in(start)
    if named is formats.ANVL and seen:
        message = f"this seems to be {seen.title}, not ANVL; rename the file, or name the format with --from"
        raise InputError(message, "unknown-format", name)
    if named and not named.reads_bytes and (not seen or (named.family and named.family == seen.family)):
        return named
    return seen or formats.ANVL


def _table_in(start: str) -> Format | None:
    from kernel_rdf.formats.tables.delimited import is_table, style_of

    style = style_of(start)
    return None if not is_table(start, style) else formats.TSV if style.delimiter == "\t" else formats.CSV


def _by_content(sample: Sample, reads_bytes: bool) -> Format | None:
    candidates = (form for form in formats.READ if form.reads_bytes == reads_bytes)
    return next((form for form in candidates if form.recognizes and form.recognizes(sample)), None)
