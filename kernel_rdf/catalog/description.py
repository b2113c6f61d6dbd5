"""What a catalogue says of itself: an ERC that is kept with it, and is none of its records.

docs/serving.md defines where it is kept, and every later release must find it there. A directory has it in a file,
since a second graph would make `load --replace` delete triple by triple what it can otherwise just leave behind.
"""

import os
import re
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from kernel_rdf.catalog.arguments import is_url
from kernel_rdf.catalog.backend import Backend, Dataset
from kernel_rdf.catalog.embedded.directory import Directory, sync
from kernel_rdf.catalog.remote.syntax import term
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.errors import CatalogError, KernelError, UsageError
from kernel_rdf.errors.problems import printable
from kernel_rdf.library.reading_and_writing import parse
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.mapping.retelling import as_erc
from kernel_rdf.model.namespaces import RDF
from kernel_rdf.syntax.dialects import write_entry

_GRAPH = "https://w3id.org/kernel-rdf/graph/about"
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


class Description(NamedTuple):
    """The parts that a site shows. One that was not given is empty."""

    title: str = ""
    summary: str = ""
    publisher: str = ""
    contact: str = ""
    license: str = ""
    home: str = ""


def description_in(record: Record) -> Description:
    """Each part from the first of its labels that has a value."""

    def first(*labels: str) -> str:
        for label in labels:
            values = [it for it in record.get(label) if it.text or it.subvalues if set(it.codes) <= {"at"}]
            if values:
                return _CONTROLS.sub(" ", split_language("; ".join(it.natural for it in values))[0])
        return ""

    return Description(
        first("what", "title"),
        first("description", "about-how"),
        first("publisher", "who"),
        first("contact"),
        first("license", "licence", "rights"),
        next((it.text for it in record.where if it.text.startswith(("http://", "https://"))), ""),
    )


def read_description(backend: Backend, graph: str) -> Record | None:
    """The ERC about a graph, if it has one."""
    try:
        text = _read(backend, graph)
        return _parsed(text) if text else None
    except CatalogError:
        raise
    except (KernelError, OSError, ValueError) as error:
        cause = printable(getattr(error, "strerror", None) or str(error), 200)
        message = f"cannot read the catalogue's description: {cause}; give it again with describe"
        raise CatalogError(message, "unreadable-catalog", backend.name) from None


def write_description(backend: Backend, graph: str, record: Record | None) -> None:
    """Keep an ERC about a graph in place of any other, or with None keep none."""
    text = ""
    if record is not None:
        (entry,) = entries_in(record)
        text = write_entry(entry if record.dialect == "erc" else as_erc(entry))
        if not description_in(_parsed(text)).title:
            raise UsageError("a catalogue's description needs a title; give it as what")
    if is_url(backend.address):
        start = f"GRAPH <{_GRAPH}> {{ <{graph}> <{RDF}value>"
        insertion = f" ; INSERT DATA {{ {start} {term(text)} }} }}" if text else ""
        backend.update(f"DELETE WHERE {{ {start} ?old }} }}{insertion}")
    else:
        _write_file(backend, _path_of(backend.address, graph), text)


@lru_cache(maxsize=4)
def _parsed(text: str) -> Record:
    (record,) = parse(text, "anvl", dialect="erc")
    return record


@lru_cache(maxsize=4)
def _path_of(directory: str, graph: str) -> Path:
    return Path(directory, f"about-{sha256(graph.encode()).hexdigest()[:16]}.anvl")


def _read(backend: Backend, graph: str) -> str:
    if is_url(backend.address):
        with backend.view() as view:
            found = view.query(f"SELECT ?erc WHERE {{ <{graph}> <{RDF}value> ?erc }}", Dataset([_GRAPH], []), None)
        return min((text_of(row[0]) for row in found._rows), default="")
    try:
        return _path_of(backend.address, graph).read_bytes().decode()
    except (FileNotFoundError, NotADirectoryError):
        return ""


def _write_file(backend: Backend, path: Path, text: str) -> None:
    Directory(backend.address).existing()
    draft = path.with_suffix(f".{os.urandom(4).hex()}.new")
    try:
        if text:
            draft.write_bytes(text.encode())
            sync(draft)
            draft.replace(path)
        else:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise CatalogError(
            f"cannot write the catalogue, so it is as it was: {error.strerror}", "unwritable-catalog", backend.name
        ) from None
    finally:
        if draft.exists():
            draft.unlink()
