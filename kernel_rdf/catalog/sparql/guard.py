"""Telling whether SPARQL would change data or open a connection, by asking the engine's own parser.

That parser needs no space around a keyword and reads `<` by its context, so no tokeniser is sure to agree with it.
Instead the keyword is misspelled wherever it occurs. In a name, a string or a comment that does no harm; the text
stops parsing only if it really used the keyword.
"""

import re
import string
from contextlib import suppress

import pyoxigraph as ox

from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES, is_update, tokens_of
from kernel_rdf.errors import InputError, UsageError
from kernel_rdf.problems import excerpt, printable

_POSITION = re.compile(r"error at (\d+):(\d+): (.*)", re.S)
_CODEPOINT = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U(00(?:0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4})")
# Binding a variable that the query lacks fails after parsing and before evaluation.
_ABSENT = {ox.Variable("kernel_rdf_parses_only"): ox.Literal("")}


def check_read_only(text: str) -> None:
    """Refuse all but a standard query that stays inside its store, whichever engine is to run it.

    Raises `UsageError` with the code `update-refused` or `service-refused`, or `InputError` with `sparql-syntax`.
    """
    # Some engines decode codepoint escapes before they parse, and others only inside strings and IRIs.
    decoded = _CODEPOINT.sub(lambda found: chr(int(found[1] or found[2], 16)), text)
    if is_update(tokens_of(decoded)) or is_update(tokens_of(text)):
        raise UsageError("this is an update, and only queries are run here", "update-refused")
    if decoded != text:
        refuse_connections(decoded, as_update=False)
    refuse_connections(text, as_update=False)
    check_syntax(text, as_update=False)


def refuse_connections(text: str, as_update: bool) -> None:
    """Refuse SERVICE and, in an update, LOAD."""
    keywords = [word for word in ("service", "load")[: 1 + as_update] if word in text.lower()]
    if not keywords:
        return
    disarmed = text
    for keyword in keywords:
        disarmed = _misspelled(disarmed, keyword)
    try:
        _parse(disarmed, as_update)
    except SyntaxError as error:
        for keyword in keywords:
            if _seems_to_use(text, keyword):
                message = f"{keyword.upper()} would open a connection, which is not allowed here"
                raise UsageError(message, f"{keyword}-refused") from None
        raise syntax_error(error, text) from None


def check_syntax(text: str, as_update: bool) -> None:
    """Raise if a text that has passed `refuse_connections` is not standard SPARQL."""
    try:
        _parse(text, as_update)
    except SyntaxError as error:
        raise syntax_error(error, text) from None


def syntax_error(error: SyntaxError, text: str) -> InputError:
    """The parser's complaint in our own form."""
    found = _POSITION.search(str(error))
    if not found:
        return InputError(f"this is not valid SPARQL: {printable(str(error), 200)}", "sparql-syntax", "query")
    line, column, expected = int(found[1]), int(found[2]), found[3]
    lines = text.split("\n")
    offset = sum(len(it) + 1 for it in lines[: line - 1]) + column - 1
    tokens = tokens_of(text)
    declared = {name.text for word, name in zip(tokens, tokens[1:], strict=False) if word.keyword == "PREFIX"}
    for token in tokens:
        prefix = token.text.partition(":")[0]
        if token.kind == "name" and token.start <= offset and not {prefix} & {"_", *KNOWN_PREFIXES}:
            if f"{prefix}:" not in declared:
                offset, cause = token.start, f"the prefix {excerpt(prefix + ':')} is not declared"
                break
    else:
        rest = text[offset:].strip().partition("\n")[0]
        cause = f"it goes wrong at or before {excerpt(rest[:30])}" if rest else "it goes wrong at or before its end"
        # A long list of character classes helps nobody.
        cause += f" ({printable(expected, 160)})" if len(expected) < 160 and "\\u" not in expected else ""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(
        f"this is not valid SPARQL: {cause}, at line {line}, column {column}", "sparql-syntax", "query", line
    )


def _parse(text: str, as_update: bool) -> None:
    with suppress(RuntimeError):
        if as_update:
            ox.Store().update(text, prefixes=KNOWN_PREFIXES)
        else:
            ox.Store().query(text, prefixes=KNOWN_PREFIXES, substitutions={**_ABSENT})


def _misspelled(text: str, keyword: str) -> str:
    """Change the keyword's second letter, to one that makes no two names alike."""
    lowered = text.lower()
    letter = next((it for it in string.ascii_lowercase if keyword[0] + it + keyword[2:] not in lowered), None)
    if letter is None:
        raise UsageError(f"cannot tell whether this uses {keyword.upper()}", f"{keyword}-refused")
    return re.sub(
        keyword,
        lambda found: found[0][0] + (letter if found[0][1].islower() else letter.upper()) + found[0][2:],
        text,
        flags=re.I | re.A,
    )


def _seems_to_use(text: str, keyword: str) -> bool:
    """Only chooses between two messages: the text is refused either way."""
    tokens = tokens_of(text)
    return any(
        keyword in token.text.lower() and (token.kind == "word" or (token.kind == "name" and after.text == "{"))
        for token, after in zip(tokens, [*tokens[1:], *tokens[-1:]], strict=True)
    )
