"""Terms as SPARQL text that every engine reads alike."""

import re
from collections.abc import Callable, Iterable
from typing import TypeAlias

from kernel_rdf.model.statement import IRI, PLAIN

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})
_LIKE_A_CODEPOINT = re.compile(r"(?<=\\)[uU]")

# `values` or `spelled`.
Chooser: TypeAlias = Callable[[Iterable[str], str], str]


def term(text: str, kind: str = PLAIN) -> str:
    r"""An IRI, which must be valid, or a literal.

    Some engines decode `\u0022` before they parse, even after another backslash, so that "u" is itself escaped.
    """
    if kind == IRI:
        return f"<{text}>"
    escaped = _LIKE_A_CODEPOINT.sub(lambda found: f"\\u{ord(found[0]):04X}", text.translate(_ESCAPES))
    return f'"{escaped}"' + (kind if kind == PLAIN or kind.startswith("@") else f"^^<{kind}>")


def values(subjects: Iterable[str], variable: str = "?s") -> str:
    """A clause that binds a variable to each of some valid IRIs."""
    return f"VALUES {variable} {{ " + " ".join(f"<{subject}>" for subject in subjects) + " }"


def spelled(subjects: Iterable[str], variable: str) -> str:
    """The same for IRIs that the server does not let a request name. It costs a pass over the graph."""
    return f"FILTER(isIRI({variable}) && STR({variable}) IN ({', '.join(map(term, subjects))}))"
