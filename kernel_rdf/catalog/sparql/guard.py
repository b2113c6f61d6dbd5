"""Telling whether SPARQL would change data or open a connection, by asking the engine's own parser.

That parser needs no space around a keyword and reads `<` by its context, so no tokeniser is sure to agree with it.
Instead the keyword is misspelled wherever it occurs. In a name, a string or a comment that does no harm; the text
stops parsing only if it really used the keyword.
"""

import re
import string
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import pyoxigraph as ox

from kernel_rdf.catalog.sparql.syntax_errors import syntax_error
from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES, is_update, steps_in, tokens_of
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import printable

# The engine recurses once for each link of a chain, and a stack overflow would end the process.
_MOST_STEPS = 1500
_CODEPOINT = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U(00(?:0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4})")
# Binding a variable that the query lacks fails after parsing and before evaluation.
_ABSENT = ox.Variable("kernel_rdf_parses_only")


def check_read_only(text: str) -> None:
    """Refuse all but a standard query that stays inside its store, whichever engine is to run it.

    Raises `UsageError` with the code `update-refused`, `service-refused`, `query-too-large` or `query-failed` (for an
    extension function, which on some servers can do anything), or `InputError` with `sparql-syntax` or `too-deep`.
    """
    # Some engines decode codepoint escapes before they parse, and others only inside strings and IRIs.
    decoded = _CODEPOINT.sub(lambda found: chr(int(found[1] or found[2], 16)), text)
    for reading in dict.fromkeys([decoded, text]):
        tokens = tokens_of(reading)
        if is_update(tokens):
            raise UsageError("this is an update, and only queries are run here", "update-refused")
        if any(token.keyword == "SERVICE" for token in tokens):
            raise _refusal("service")
        refuse_connections(reading, as_update=False)
    with explaining_faults(text):
        _parse(text, as_update=False)


def refuse_connections(text: str, as_update: bool) -> None:
    """Refuse SERVICE and, in an update, LOAD; and first, whatever the engine could not parse without crashing."""
    if steps_in(tokens_of(text)) > _MOST_STEPS:
        message = f"this has more than the limit of {_MOST_STEPS:,} patterns and operators; put long lists in VALUES"
        raise UsageError(message, "query-too-large", "query")
    keywords = [word for word in (("service", "load") if as_update else ("service",)) if word in text.lower()]
    if not keywords:
        return
    disarmed = text
    for keyword in keywords:
        disarmed = _misspelled(disarmed, keyword)
    try:
        with suppress(RuntimeError):
            _parse(disarmed, as_update)
    except SyntaxError as error:
        used = next((keyword for keyword in keywords if _seems_to_use(text, keyword)), None)
        raise _refusal(used) if used else syntax_error(error, text) from None


def check_syntax(text: str, as_update: bool) -> None:
    """Raise if a text is not standard SPARQL. One that might open a connection here is let pass unread."""
    with explaining_faults(text), suppress(RuntimeError, UsageError):
        refuse_connections(text, as_update)
        _parse(text, as_update)


@contextmanager
def explaining_faults(text: str) -> Iterator[None]:
    """Turn the engine's complaints about a query or an update into ours."""
    try:
        yield
    except SyntaxError as error:
        raise syntax_error(error, text) from None
    except RuntimeError as error:
        if str(_ABSENT) not in str(error):
            raise UsageError(f"this cannot be run: {printable(str(error), 200)}", "query-failed", "query") from None


def _refusal(keyword: str) -> UsageError:
    return UsageError(f"{keyword.upper()} would open a connection, which is not allowed here", f"{keyword}-refused")


def _parse(text: str, as_update: bool) -> None:
    """An update cannot be parsed without being run, so it is run on an empty store in memory."""
    if as_update:
        ox.Store().update(text, prefixes=KNOWN_PREFIXES)
        return
    absent = ox.Variable(_ABSENT.value + "_" * len(text) * (_ABSENT.value in text))
    ox.Store().query(text, prefixes=KNOWN_PREFIXES, substitutions={absent: ox.Literal("")})


def _misspelled(text: str, keyword: str) -> str:
    """Change the keyword's second letter, to one that makes no two names alike."""
    lowered = text.lower()
    letter = next((it for it in string.ascii_lowercase if keyword[0] + it + keyword[2:] not in lowered), None)
    if letter is None:
        raise _refusal(keyword)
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
