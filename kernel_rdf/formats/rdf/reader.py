"""The records of an RDF document. Any triple may belong to any record, so a document is one piece."""

import json
import re
from collections.abc import Iterator
from functools import partial

import pyoxigraph as ox

from kernel_rdf.errors import InputError, limits
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats import JSON_LD, RDF_XML
from kernel_rdf.formats.base import Input, Piece, Reading
from kernel_rdf.formats.rdf.jsonld_parsing import read_json_ld
from kernel_rdf.formats.rdf.nesting import guard_turtle
from kernel_rdf.formats.rdf.parsing import parse_with, syntax_error
from kernel_rdf.formats.rdf.xml_filter import XmlFilter
from kernel_rdf.mapping.from_triples import entries_of
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.statement import Triple

_XML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.S)
_ROOT = re.compile(r"<([^\s<>/?!]+)([^<>]*)")


def pieces_of(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Piece]:
    """Refuse at once the XML and JSON in an archive that shows no sign of RDF, so that it can be skipped."""
    if found.is_member and not reading.format and (other := _other_use_of(found)):
        raise InputError(f"this seems to be {other}, not RDF", "unknown-format", found.name)
    return iter([Piece(partial(_read, found, reading))])


def _read(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Entry]:
    take = partial(
        entries_of, source=found.name, reporter=reporter, namespace=reading.label_namespace, label_map=reading.map
    )
    if found.format is JSON_LD:
        return read_json_ld(found.text, found.name, json.loads(reading.context_json or "null"), take, reporter)
    return take(_read_triples(found, reporter))


def _read_triples(found: Input, reporter: Reporter) -> Iterator[Triple]:
    pieces, form, source = found.text, found.format, found.name
    xml = XmlFilter(pieces, source) if form is RDF_XML else None
    syntax = ox.RdfFormat.from_media_type(form.media_type) or ox.RdfFormat.TURTLE
    try:
        yield from parse_with(xml or guard_turtle(pieces, source, reporter), syntax)
    except SyntaxError as error:
        raise syntax_error(error, form, source, xml.line if xml else None) from None
    except MemoryError:
        raise InputError(limits.RECORD_TOO_LARGE, "record-too-large", source) from None


def _other_use_of(found: Input) -> str | None:
    if found.format is RDF_XML:
        root = _ROOT.search(_XML_COMMENT.sub("", found.start))
        is_rdf = root and (root[1].rpartition(":")[2] in ("RDF", "Description") or ":about" in root[2])
        return f'XML with the root "{printable(root[1])}"' if root and not is_rdf else None
    return "plain JSON" if found.format is JSON_LD and '"@' not in found.start else None
