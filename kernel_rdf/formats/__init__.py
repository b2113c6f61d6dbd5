"""The formats, with their names, file extensions and media types."""

from pathlib import PurePath
from typing import NamedTuple

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt


class Format(NamedTuple):
    """One way to write records down."""

    name: str
    title: str
    media_type: str
    extensions: tuple[str, ...]
    other_names: tuple[str, ...] = ()


ANVL = Format("anvl", "ANVL", "text/anvl", (".anvl", ".erc"), ("erc",))
TURTLE = Format("turtle", "Turtle", "text/turtle", (".ttl", ".n3"), ("ttl", "n3"))
JSON_LD = Format("json-ld", "JSON-LD", "application/ld+json", (".jsonld", ".json", ".json-ld"), ("jsonld",))
RDF_XML = Format("rdf-xml", "RDF/XML", "application/rdf+xml", (".rdf", ".xml", ".owl"), ("xml", "rdfxml", "pretty-xml"))
N_TRIPLES = Format("ntriples", "N-Triples", "application/n-triples", (".nt",), ("nt", "nt11", "n-triples"))
N_QUADS = Format("nquads", "N-Quads", "application/n-quads", (".nq",), ("nq", "n-quads"))
TRIG = Format("trig", "TriG", "application/trig", (".trig",))

EZID_UPLOAD = Format("ezid-upload", "EZID upload", "text/plain", ())

WRITTEN = (ANVL, TURTLE, JSON_LD, RDF_XML, N_TRIPLES)
READ = (*WRITTEN, N_QUADS, TRIG)
OUTPUTS = (*WRITTEN, EZID_UPLOAD)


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
