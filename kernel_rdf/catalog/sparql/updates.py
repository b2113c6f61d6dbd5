"""Aiming an update at the catalogue's graph. The protocol can do that for a WHERE clause, but not for the rest."""

from collections.abc import Iterator

from kernel_rdf.catalog.sparql.tokens import QUERY_FORMS, Token, form_of, tokens_of, with_depths
from kernel_rdf.errors import UsageError

# Where a stretch of the text starts and ends, and what takes its place.
_Edit = tuple[int, int, str]


def aimed_at(text: str, graph: str) -> str:
    """The update, naming `graph` wherever it meant the default graph. No line moves."""
    tokens = tokens_of(text)
    if form_of(tokens) in QUERY_FORMS:
        raise UsageError("this is a query, not an update")
    pieces, done = [], 0
    for operation in operations_in(tokens):
        for start, end, replacement in _edits(operation, f"<{graph}>"):
            pieces += [text[done:start], replacement]
            done = end
    return "".join(pieces) + text[done:]


def operations_in(tokens: list[Token]) -> Iterator[list[Token]]:
    """The operations, each without its declarations."""
    operation: list[Token] = []
    for depth, token in with_depths(tokens):
        if depth == 0 and token.text == ";":
            yield operation
            operation = []
        elif operation or token.keyword not in ("", "PREFIX", "BASE", "VERSION"):
            operation.append(token)
    yield operation


def _edits(operation: list[Token], graph: str) -> Iterator[_Edit]:
    outer = [token.keyword or token.text for depth, token in with_depths(operation) if depth == 0]
    if not outer:
        return
    verb = outer[0]
    if verb in ("INSERTDATA", "DELETEDATA", "DELETEWHERE") or (len(outer) == 4 and outer[1] in ("DATA", "WHERE")):
        for run in _bare_triples(operation):
            yield run[0].start, run[0].start, f"GRAPH {graph} {{ "
            yield run[-1].end, run[-1].end, " }"
    elif verb in ("INSERT", "DELETE"):
        yield operation[0].start, operation[0].start, f"WITH {graph} "
    elif verb == "LOAD" and "INTO" not in outer:
        yield operation[-1].end, operation[-1].end, f" INTO GRAPH {graph}"
    else:
        yield from ((token.start, token.end, f"GRAPH {graph}") for token in operation if token.keyword == "DEFAULT")


def _bare_triples(operation: list[Token]) -> Iterator[list[Token]]:
    """The runs of triples in a block that stand outside any GRAPH."""
    run: list[Token] = []
    in_graph = False
    for depth, token in with_depths(operation):
        if depth == 0 or (depth == 1 and token.keyword == "GRAPH"):
            if run:
                yield run
            run, in_graph = [], depth == 1
        elif in_graph:
            in_graph = not (depth == 1 and token.text == "}")
        elif run or token.text != ".":
            run.append(token)
