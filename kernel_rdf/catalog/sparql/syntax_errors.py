"""The parser's complaints, with a place that a person can find."""

import re

from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES, Token, declared_prefixes, form_of, tokens_of
from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import excerpt, printable

_POSITION = re.compile(r"error at (\d+):(\d+): (.*)", re.S)
# Most of what the parser expects is a list of its own rules, which misleads. A sentence is worth passing on.
_SENTENCE = re.compile(r"\b[A-Z][A-Za-z]*(?: [A-Za-z*-]+){3,}")


def syntax_error(error: SyntaxError, text: str) -> InputError:
    """The parser gives the furthest place that it tried, which is at the fault or a few characters after it."""
    found = _POSITION.search(str(error))
    if not found:
        return InputError(f"this is not valid SPARQL: {printable(str(error), 200)}", "sparql-syntax", "query")
    offset = sum(len(line) + 1 for line in text.split("\n")[: int(found[1]) - 1]) + int(found[2]) - 1
    offset, cause = _explained(text, tokens_of(text), offset, found[3])
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(
        f"this is not valid SPARQL: {cause} (line {line}, column {column})", "sparql-syntax", "query", line
    )


def _explained(text: str, tokens: list[Token], offset: int, expected: str) -> tuple[int, str]:
    if not form_of(tokens):
        return tokens[0].start if tokens else 0, "it has no SELECT, ASK, CONSTRUCT or DESCRIBE, nor an update's keyword"
    known = {"_", *KNOWN_PREFIXES, *declared_prefixes(tokens)}
    for token in tokens:
        if token.kind == "name" and token.start <= offset and (prefix := token.text.partition(":")[0]) not in known:
            return token.start, f"the prefix {excerpt(prefix + ':')} is not declared"
    if sentence := _SENTENCE.search(expected):
        return offset, sentence[0]
    if offset >= tokens[-1].end and sum((token.text == "{") - (token.text == "}") for token in tokens) > 0:
        return tokens[-1].end, 'a "{" is not closed'
    earliest = max(text.rfind("\n", 0, offset) + 1, offset - 30)
    near = [token for token in tokens if earliest <= token.start <= offset]
    before = text[near[0].start : near[-1].end] if near else text[earliest:offset].strip()
    return offset, f"the fault is in or just before {excerpt(before or tokens[-1].text)}"
