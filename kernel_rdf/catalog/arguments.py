"""Checking what callers give to a catalogue."""

import os
import re

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers.iri import is_iri

_URL = re.compile(r"\s*(?:[A-Za-z][A-Za-z0-9+.-]+://|https?:)", re.I)
_HOST = re.compile(r"[\w.-]+:[0-9]+/|[^/\\:]{2,}:[^/\\]*@")


def is_url(store: str) -> bool:
    """Whether a store is meant as a server's address, even a mistyped one."""
    return _URL.match(store) is not None


def checked_store(store: str | os.PathLike[str]) -> str:
    """A wrong one is not repeated in the message, since it may hold a password."""
    text = os.fspath(store) if isinstance(store, os.PathLike) else store
    if not isinstance(text, str) or not text or "\0" in text:
        raise UsageError("a store is the path of a directory or the URL of a SPARQL endpoint")
    if _HOST.match(text) and not is_url(text) and not os.path.exists(text):
        raise UsageError("the store looks like a server's address, which must start with http:// or https://")
    return text


def checked_graph(graph: str) -> str:
    """Refuse what cannot name a graph."""
    if not (isinstance(graph, str) and is_iri(graph)):
        raise UsageError(f"the graph {excerpt(str(graph))} is not an absolute IRI, such as https://example.org/books")
    return str(graph)


def checked_count(count: int, what: str) -> int:
    """Refuse what is no count, and keep a huge one within what SQLite takes."""
    if not (isinstance(count, int) and count >= 0):
        raise UsageError(f"{what} is a number from 0 up, not {count!r}")
    return min(count, 2**60)
