"""Keeping a query that has passed the guard to the catalogue's graph. The store may hold, and do, much more."""

import re
from collections.abc import Sequence
from urllib.parse import urljoin

from kernel_rdf.catalog.sparql.guard import check_read_only
from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES, Token, declared_prefixes, tokens_of
from kernel_rdf.errors import InputError
from kernel_rdf.web.errors import RequestError

# To a server, no graph at all means every graph.
_EMPTY_GRAPH = "urn:uuid:6f1d3c0e-5a52-4d0b-9b0e-0c8f4f2a7e11"
# Virtuoso and Jena run code for IRIs of these schemes, even as predicates.
_PROCEDURE = re.compile(r"(?i)<(?:bif|sql|java):")
_ESCAPED_ASCII = re.compile(r"\\(?:u|U0000)00([0-7][0-9A-Fa-f])")


def confined(text: str, graph: str, default: Sequence[str], named: Sequence[str]) -> tuple[str, list[str], list[str]]:
    """A query without its FROM clauses, and its default and named graphs. Any graph but `graph` is an empty one."""
    text, own_default, own_named = _without_dataset(text)
    if not (default or named):
        default, named = (own_default, own_named) if own_default or own_named else ([graph], [graph])
    return text, [graph if graph in default else _EMPTY_GRAPH], [graph if graph in named else _EMPTY_GRAPH]


def refuse_procedures(text: str) -> None:
    """Refuse the IRIs that are code to a remote server. The guard sees only those that are called as functions."""
    unescaped = _ESCAPED_ASCII.sub(lambda found: chr(int(found[1], 16)), text)
    # A namespace without its colon could be completed to such a scheme.
    namespaces = declared_prefixes(tokens_of(unescaped)).values()
    if _PROCEDURE.search(unescaped) or any(":" not in namespace for namespace in namespaces):
        cause = "it names a procedure of the server, or has a prefix that is not an absolute IRI"
        raise RequestError(400, "query-failed", f"this cannot be run: {cause}")


def _without_dataset(text: str) -> tuple[str, list[str], list[str]]:
    """Some servers add FROM to the protocol's graphs, where the protocol's should prevail."""
    tokens = tokens_of(text)
    prefixes = KNOWN_PREFIXES | declared_prefixes(tokens)
    base = ""
    default: list[str] = []
    named: list[str] = []
    characters = list(text)
    for index, token in enumerate(tokens[:-1]):
        if token.keyword == "BASE":
            base = _iri(tokens[index + 1], base, prefixes)
        elif token.keyword in ("FROM", "FROMNAMED"):
            skips = tokens[index + 1].keyword == "NAMED" and index + 2 < len(tokens)
            name = tokens[index + 1 + skips]
            (named if skips or token.keyword == "FROMNAMED" else default).append(_iri(name, base, prefixes))
            characters[token.start : name.end] = re.sub(r"[^\n]", " ", text[token.start : name.end])
    text = "".join(characters)
    if default or named:
        check_read_only(text)
    if "from" in text.lower():
        # Only the parser can say that no clause is left. Misspelling the word harms no name, string or comment.
        try:
            check_read_only(re.sub("(?ai)(?<=f)r(?=om)", lambda found: "q" if found[0] == "r" else "Q", text))
        except InputError:
            raise RequestError(400, "sparql-syntax", "FROM needs a space before it and after it") from None
    return text, default, named


def _iri(token: Token, base: str, prefixes: dict[str, str]) -> str:
    prefix, _, local = token.text.partition(":")
    iri = token.text[1:-1] if token.kind == "iri" else prefixes.get(prefix, "") + local.replace("\\", "")
    try:
        return urljoin(base, iri)
    except ValueError:
        return iri
