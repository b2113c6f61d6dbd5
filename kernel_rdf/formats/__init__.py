"""The table of formats. Adding one takes a module and a row."""

from pathlib import PurePath

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.formats import signatures
from kernel_rdf.formats.base import Format
from kernel_rdf.formats.marc.signatures import is_marc
from kernel_rdf.formats.xml.signatures import is_xml_records

_RDF = "rdf.reader:pieces_of"
_TABLE = "tables.reader:pieces_of"

# fmt: off
ANVL = Format(
    "anvl", "ANVL", "text/anvl", (".anvl", ".erc"), ("erc",), None, "anvl.opening:pieces_of", "anvl.writer:AnvlWriter",
    becomes="turtle", reads_dialect=True, has_comments=True, own_mark="")
TURTLE = Format(
    "turtle", "Turtle", "text/turtle", (".ttl", ".n3"), ("ttl", "n3"), None, _RDF, "rdf.turtle:TurtleWriter",
    family="turtle", has_comments=True)
JSON_LD = Format(
    "json-ld", "JSON-LD", "application/ld+json", (".jsonld", ".json", ".json-ld"), ("jsonld",), signatures.is_json,
    _RDF, "rdf.jsonld:writer_for")
RDF_XML = Format(
    "rdf-xml", "RDF/XML", "application/rdf+xml", (".rdf", ".xml", ".owl"), ("xml", "rdfxml", "pretty-xml"),
    signatures.is_xml, _RDF, "rdf.rdfxml:RdfXmlWriter")
XML_RECORDS = Format("xml-records", "XML", "application/xml", (), (), is_xml_records, "xml.reader:pieces_of")
MARC = Format(
    "marc", "MARC 21", "application/marc", (".mrc", ".marc"), ("marc21",), is_marc, "marc.reader:pieces_of",
    reads_bytes=True)
N_TRIPLES = Format(
    "ntriples", "N-Triples", "application/n-triples", (".nt",), ("nt", "nt11", "n-triples"), None,
    _RDF, "rdf.turtle:NTriplesWriter", family="turtle", has_comments=True)
N_QUADS = Format(
    "nquads", "N-Quads", "application/n-quads", (".nq",), ("nq", "n-quads"), signatures.is_quads, _RDF, family="turtle")
# TriG includes Turtle and N-Triples, and so reads whichever of them has no name to go by.
TRIG = Format("trig", "TriG", "application/trig", (".trig",), (), signatures.is_turtle, _RDF, family="turtle")
EZID_UPLOAD = Format(
    "ezid-upload", "EZID upload", "text/plain", (), writer="anvl.ezid_upload:UploadWriter", keeps_all=False)
CSV = Format(
    "csv", "CSV", "text/csv", (".csv",), (), None, _TABLE, "tables.writers:CsvWriter", becomes="turtle",
    family="table", own_mark="kernel_rdf")
TSV = CSV._replace(
    name="tsv", title="TSV", media_type="text/tab-separated-values", extensions=(".tsv", ".tab"),
    writer="tables.writers:TsvWriter")
JSON_LINES = Format(
    "jsonl", "JSON Lines", "application/jsonl", (".jsonl", ".ndjson"), ("ndjson",), None, "tables.objects:pieces_of",
    "tables.writers:JsonLinesWriter", becomes="turtle", own_mark="kernel_rdf")
XLSX = Format(
    "xlsx", "an Excel workbook", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    (".xlsx",), (), None, _TABLE, "tables.writers:XlsxWriter", becomes="turtle", reads_bytes=True)
XLS = Format(
    "xls", "an Excel 97 workbook", "application/vnd.ms-excel", (".xls",), (), signatures.is_compound_file, _TABLE,
    becomes="turtle", reads_bytes=True)
ODS = Format(
    "ods", "an OpenDocument workbook", "application/vnd.oasis.opendocument.spreadsheet", (".ods",), (), None, _TABLE,
    becomes="turtle", reads_bytes=True)
# fmt: on

# The first format that recognises a text reads it. If none does, it is taken for ANVL.
ALL = (
    ANVL,
    TURTLE,
    JSON_LD,
    XML_RECORDS,
    RDF_XML,
    MARC,
    N_TRIPLES,
    N_QUADS,
    TRIG,
    EZID_UPLOAD,
    CSV,
    TSV,
    JSON_LINES,
    XLSX,
    XLS,
    ODS,
)
READ = tuple(form for form in ALL if form.reader)
WRITTEN = tuple(form for form in ALL if form.writer)
# What a query's triples can be written in, and what the server offers a record in.
RDF_SYNTAXES = (TURTLE, JSON_LD, RDF_XML, N_TRIPLES)
SERVED = (ANVL, *RDF_SYNTAXES)


def by_name(name: str, among: tuple[Format, ...]) -> Format:
    """The format with this name, rdflib name or media type."""
    for form in among:
        if name.lower() in (form.name, form.media_type, *form.other_names):
            return form
    verb = "read" if among is READ else "written"
    hint = f", and --dialect {name} for that kind of ANVL" if name in ("ezid", "plain") else ""
    raise UsageError(
        f"{excerpt(name)} is not a format that is {verb}; use {', '.join(form.name for form in among)}{hint}"
    )


def by_file_name(name: str) -> Format | None:
    """The format that a file's extension shows, behind any `.gz`."""
    extension = PurePath(name.lower().removesuffix(".gz")).suffix
    return next((form for form in READ if extension in form.extensions), None)
