"""Making an update note the subjects that it changes, so that only those are indexed again."""

from collections.abc import Iterator
from itertools import pairwise

from kernel_rdf.catalog.sparql.tokens import Token, tokens_of, with_depths
from kernel_rdf.catalog.sparql.updates import operations_in


def noting_subjects(text: str, notes: str) -> str | None:
    """The update, also putting a triple about each subject that it changes into the graph `notes`.

    The notes come from the same solutions as the changes. None if the subjects cannot be known, as for CLEAR.
    """
    tokens = tokens_of(text)
    operations = list(filter(None, operations_in(tokens)))
    if len(operations) > 1 and any(graph.kind == "variable" for graph in _graphs_in(tokens)):
        # A later operation would see the notes of an earlier one.
        return None
    if any(token.kind == "name" and "." in token.text.partition(":")[0] for token in tokens):
        # In `1.ex:a`, the dot ends a triple.
        return None
    pieces, done = [], 0
    for operation in operations:
        if not (insertion := _insertion(text, operation, f"<{notes}>")):
            return None
        pieces += [text[done : insertion[0]], insertion[1]]
        done = insertion[0]
    return "".join(pieces) + text[done:]


def names_only(text: str, graph: str) -> bool:
    """Whether an update whose subjects can be noted names no graph but this one."""
    return all(token.text == f"<{graph}>" for token in _graphs_in(tokens_of(text)))


def _graphs_in(tokens: list[Token]) -> Iterator[Token]:
    return (after for token, after in pairwise(tokens) if token.keyword.startswith(("GRAPH", "WITH")))


def _insertion(text: str, operation: list[Token], notes: str) -> tuple[int, str] | None:
    """What to add to one operation, and where."""
    outer = [token for depth, token in with_depths(operation) if depth == 0]
    outer = outer[2:] if outer[0].keyword == "WITH" else outer
    shape = "".join(token.keyword or token.text for token in outer)
    closings = [token for token in outer if token.text == "}"]

    def noted(end: Token) -> str:
        subjects = dict.fromkeys(_subjects_in([token for token in operation if token.start < end.start]))
        return f" GRAPH {notes} {{ {' '.join(f'{subject} {notes} {notes} .' for subject in subjects)} }} "

    if shape in ("INSERTDATA{}", "DELETEDATA{}"):
        return outer[-1].end, f" ; INSERT DATA {{{noted(outer[-1])}}}"
    if shape == "DELETEWHERE{}" and outer[0].keyword == "DELETE":
        return outer[0].end, f" {text[outer[-2].start : outer[-1].end]} INSERT {{{noted(outer[-1])}}} "
    if shape.startswith(("INSERT{}", "DELETE{}INSERT{}")):
        end = closings[shape.startswith("DELETE")]
        return end.start, noted(end)
    if shape.startswith("DELETE{}"):
        return closings[0].end, f" INSERT {{{noted(closings[0])}}} "
    return None


def _subjects_in(templates: list[Token]) -> Iterator[str]:
    """A new blank node is left out: it matters only to the subject that links to it."""
    for before, token in pairwise(templates):
        is_named = token.kind in ("iri", "name", "variable") and not token.text.startswith("_:")
        if is_named and before.text in ("{", "}", ".", "~"):
            yield token.text
