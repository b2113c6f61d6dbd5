"""SPARQL text as tokens, so that a word in a string, an IRI or a comment is not taken for a keyword."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from kernel_rdf.errors import InputError, UsageError, limits
from kernel_rdf.model.namespaces import DC, FOAF, PREFIXES, RDF, RDFS, SKOS

KNOWN_PREFIXES = PREFIXES | {"rdf": RDF, "rdfs": RDFS, "dc": DC, "foaf": FOAF, "skos": SKOS}
QUERY_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
UPDATE_FORMS = ("INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY")

_NAME = r"[\w\-\u00b7\u0300-\u036f\u203f\u2040]"
_LOCAL = rf"(?:{_NAME}|[:%]|\\[^\s])"
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\r\n]*+)
    |(?P<string>\"\"\"(?>[^"\\]++|\\.|"(?!""))*+(?:\"\"\")?|'''(?>[^'\\]++|\\.|'(?!''))*+(?:''')?
        |"(?>[^"\\\r\n]++|\\.)*+"?|'(?>[^'\\\r\n]++|\\.)*+'?)
    |(?P<iri><[^<>"{{}}|^`\x00-\x20]*+>)
    |(?P<variable>[?$@]\w++)
    |(?P<name>(?:\w(?>\.?{_NAME}){{0,200}}+)?:(?:{_LOCAL}(?>\.*+{_LOCAL})*+)?)
    |(?P<word>[^\W\d]\w*+)
    |(?P<number>[0-9]++)
    |(?P<mark>\S)""",
    re.X | re.S,
)


class Token(NamedTuple):
    """A piece of the text. `kind` is string, iri, variable, name (a prefixed one), word, number or mark."""

    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def keyword(self) -> str:
        """A bare word in upper case; for any other token, nothing."""
        return self.text.upper() if self.kind == "word" else ""


def tokens_of(text: str) -> list[Token]:
    """The tokens, without comments. Text that would overflow the stack of a recursive parser is refused."""
    if not isinstance(text, str):
        raise UsageError(f"SPARQL is text, not {type(text).__name__}")
    return _tokens_of(text)


# Each guard and rewriting of a query starts from its tokens.
@lru_cache(maxsize=2)
def _tokens_of(text: str) -> list[Token]:
    if re.search("[\ud800-\udfff]", text):
        raise InputError("this is not valid SPARQL: it holds bytes that are not UTF-8", "sparql-syntax")
    tokens = [Token(it.lastgroup or "", it[0], it.start()) for it in _TOKEN.finditer(text) if it.lastgroup != "comment"]
    depth = 0
    for token in tokens:
        if token.kind == "mark":
            depth = max(0, depth + (token.text in "{([") - (token.text in "})]"))
            if depth > limits.NESTING:
                raise InputError(limits.TOO_DEEP, "too-deep", "query", text.count("\n", 0, token.start) + 1)
    return tokens


def with_depths(tokens: list[Token]) -> Iterator[tuple[int, Token]]:
    """Each token with the number of braces around it. A brace is outside itself."""
    depth = 0
    for token in tokens:
        depth -= token.text == "}"
        yield depth, token
        depth += token.text == "{"


def form_of(tokens: list[Token]) -> str | None:
    """The keyword that says what kind of query or update this is."""
    forms = QUERY_FORMS + UPDATE_FORMS
    # The grammar needs no space after a keyword.
    return next((form for token in tokens for form in forms if token.keyword.startswith(form)), None)


def is_update(tokens: list[Token]) -> bool:
    """Whether the text starts as an update does."""
    return form_of(tokens) in UPDATE_FORMS


def names_dataset(tokens: list[Token]) -> bool:
    """Whether a query has a FROM clause."""
    return any(token.keyword in ("FROM", "FROMNAMED") for token in tokens)


def columns_of_star(tokens: list[Token]) -> list[str] | None:
    """If a query is `SELECT *`, its variables in the order in which it first names them."""
    words = [token.keyword or token.text for token in tokens if token.keyword not in ("DISTINCT", "REDUCED")]
    if form_of(tokens) != "SELECT" or next((b for a, b in pairwise(words) if a == "SELECT"), None) != "*":
        return None
    return list(dict.fromkeys(token.text[1:] for token in tokens if token.text[0] in "?$"))


def steps_in(tokens: list[Token]) -> int:
    """How many operators and patterns there are, not counting the blocks of VALUES and DATA, which are only lists."""
    steps, depth, is_data = 0, 0, False
    for token in tokens:
        if is_data:
            depth += (token.text == "{") - (token.text == "}")
            is_data = depth > 0 or token.text != "}"
            steps += token.text == "<"
        else:
            is_data = token.keyword in ("VALUES", "DATA")
            steps += token.kind == "mark" and token.text not in ")]}=,"
    return steps


def declared_prefixes(tokens: list[Token]) -> dict[str, str]:
    """The prefixes that the text declares itself."""
    return {
        name.text[:-1]: iri.text[1:-1]
        for word, name, iri in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if word.keyword == "PREFIX"
    }


def with_prefixes(text: str) -> str:
    """Declare the known prefixes that a text uses but does not declare, without moving any line."""
    tokens = tokens_of(text)
    used = {token.text.partition(":")[0] for token in tokens if token.kind == "name"} - set(declared_prefixes(tokens))
    added = "".join(f"PREFIX {prefix}: <{iri}> " for prefix, iri in KNOWN_PREFIXES.items() if prefix in used)
    # Virtuoso wants BASE, and its own DEFINE, before any PREFIX.
    at = next((token.start for token in tokens if form_of([token])), 0)
    return text[:at] + added + text[at:]
