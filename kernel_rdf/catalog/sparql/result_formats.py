"""Writing query results: the four SPARQL formats, a table, and RDF."""

import csv
import io
import json
import re
from collections.abc import Sequence
from typing import Any

import pyoxigraph as ox

from kernel_rdf import formats
from kernel_rdf.catalog.sparql.terms import Row, Term, datatype_of, text_of
from kernel_rdf.catalog.terminal_table import table_of
from kernel_rdf.errors import OutputError, RecordError, UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf.rdfxml import RdfXmlWriter
from kernel_rdf.model.namespaces import PREFIXES, XSD, short_name

TABULAR = ("table", "csv", "tsv")
ROW_FORMATS = (*TABULAR, "json", "xml")

_XML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n'
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_escape_xml = RdfXmlWriter(Writing(formats.RDF_XML)).escape


def boolean_as(name: str, answer: bool) -> str:
    """The answer to ASK."""
    word = json.dumps(answer)
    if _checked(name) == "xml":
        return f"{_XML_START}<head/>\n<boolean>{word}</boolean>\n</sparql>\n"
    return f'{{"head": {{}}, "boolean": {word}}}\n' if name == "json" else f"{word}\n"


def rows_as(name: str, variables: Sequence[str], rows: list[Row], raw: bool) -> str:
    """The rows of SELECT."""
    if _checked(name) == "table":
        return table_of(variables, ([*map(_short_text, row)] for row in rows))
    if name == "csv":
        buffer = io.StringIO()
        cells = ([text_of(term) if raw else _defused(text_of(term)) for term in row] for row in rows)
        csv.writer(buffer).writerows([variables, *cells])
        return buffer.getvalue()
    if name == "tsv":
        lines = ([_tsv_cell(term, raw) for term in row] for row in rows)
        return "".join("\t".join(line) + "\n" for line in ([f"?{it}" for it in variables], *lines))
    bound = ({it: term for it, term in zip(variables, row, strict=True) if term is not None} for row in rows)
    if name == "json":
        listed = ",\n".join(json.dumps({it: _json(row[it]) for it in row}, ensure_ascii=False) for row in bound)
        return f'{{"head": {{"vars": {json.dumps(variables)}}}, "results": {{"bindings": [\n{listed}\n]}}}}\n'
    head = "".join(f'<variable name="{it}"/>' for it in variables)
    results = ("".join(f'<binding name="{it}">{_xml(term)}</binding>' for it, term in row.items()) for row in bound)
    body = "".join(f"<result>{result}</result>\n" for result in results)
    return f"{_XML_START}<head>{head}</head>\n<results>\n{body}</results>\n</sparql>\n"


def triples_as(name: str, rows: list[Row]) -> str:
    """The triples of CONSTRUCT or DESCRIBE."""
    form = formats.by_name("json-ld" if name == "json" else name, formats.SERVED)
    syntax = ox.RdfFormat.from_media_type(form.media_type)
    if syntax is None:
        raise UsageError("a query gives triples, not records; export and search write ANVL")
    terms: list[Any] = rows
    text = "".join(str(term) for row in rows for term in row)
    used = {prefix: namespace for prefix, namespace in PREFIXES.items() if namespace in text}
    try:
        document = (ox.serialize((ox.Triple(*row) for row in terms), format=syntax, prefixes=used) or b"").decode()
    except (OSError, ValueError) as error:
        raise OutputError(f"{form.title} cannot hold this result: {error}", "unwritable-output") from None
    if form is formats.RDF_XML:
        _xml_text(document)
        # A raw CR would be read back as LF.
        document = document.replace("\r", "&#13;")
    return document + "\n" if document[-1:] not in ("", "\n") else document


def _checked(name: str) -> str:
    if name not in ROW_FORMATS:
        raise UsageError(
            f"{excerpt(name)} is not a format for the result of SELECT or ASK; use {', '.join(ROW_FORMATS)}"
        )
    return name


def _short_text(term: Term | None) -> str:
    return short_name(term.value).strip("<>") if isinstance(term, ox.NamedNode) else text_of(term)


def _defused(text: str) -> str:
    """An apostrophe makes a spreadsheet take a cell as text. A negative number is no formula."""
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def _tsv_cell(term: Term | None, raw: bool) -> str:
    if not isinstance(term, ox.Literal):
        return "" if term is None else f"<<( {term} )>>" if isinstance(term, ox.Triple) else str(term)
    datatype = datatype_of(term)
    if datatype == XSD + "integer" and re.fullmatch("-?[0-9]+", term.value):
        return term.value
    # A spreadsheet drops the quotation marks, so they are no protection.
    quoted = str(ox.Literal(term.value if raw else _defused(term.value)))
    return quoted + (f"@{term.language}" if term.language else f"^^<{datatype}>" if datatype else "")


def _json(term: Term) -> dict[str, object]:
    if isinstance(term, ox.Triple):
        parts = {"subject": term.subject, "predicate": term.predicate, "object": term.object}
        return {"type": "triple", "value": {name: _json(part) for name, part in parts.items()}}
    if not isinstance(term, ox.Literal):
        return {"type": "uri" if isinstance(term, ox.NamedNode) else "bnode", "value": term.value}
    further = {"xml:lang": term.language, "datatype": datatype_of(term)}
    return {"type": "literal", "value": term.value} | {key: value for key, value in further.items() if value}


def _xml(term: Term) -> str:
    if isinstance(term, ox.Triple):
        parts = {"subject": term.subject, "predicate": term.predicate, "object": term.object}
        return "<triple>" + "".join(f"<{name}>{_xml(part)}</{name}>" for name, part in parts.items()) + "</triple>"
    if not isinstance(term, ox.Literal):
        tag = "uri" if isinstance(term, ox.NamedNode) else "bnode"
        return f"<{tag}>{_xml_text(term.value)}</{tag}>"
    further = {"xml:lang": term.language, "datatype": datatype_of(term)}
    attributes = "".join(f' {key}="{_xml_text(value)}"' for key, value in further.items() if value)
    return f"<literal{attributes}>{_xml_text(term.value)}</literal>"


def _xml_text(text: str) -> str:
    try:
        return _escape_xml(text)
    except RecordError as error:
        raise OutputError(error.message, error.code) from None
