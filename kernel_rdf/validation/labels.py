"""Labels that probably do not mean what their author thinks."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model import label
from kernel_rdf.model.outline import Outline
from kernel_rdf.model.terms import BY_LABEL
from kernel_rdf.syntax.dialects import DIALECTS


class Fault(NamedTuple):
    """What is wrong with one element, and what to write instead."""

    element: int
    code: str
    message: str
    suggestion: str | None = None


_KNOWN = [name for name in label.NAMED_TERMS if not name[1:].isdigit() and len(name) > 2]
_LONGEST = max(map(len, _KNOWN)) + 1
# Real words that are one slip from a term, and that people use as labels on purpose.
_INTENDED = frozenset(
    {"name", "data", "rate", "notes", "node", "vote", "time", "tape", "weight", "wheel", "whose", "ark", "src", "era"}
)


def label_faults(outline: Outline) -> Iterator[Fault]:
    """Synonyms that contradict their labels, and probable typos."""
    is_kernel = DIALECTS[outline.dialect].has_value_syntax
    for index, field in enumerate(outline.fields):
        if field.is_header:
            continue
        term, base, has_synonym = label.resolve(field.name)
        if has_synonym and base in BY_LABEL and BY_LABEL[base] is not term:
            message = f'{excerpt(field.name)} is read as "{term.label}", which is {term.synonym}'
            yield Fault(index, "synonym-conflict", f'{message}; "{base}" is {BY_LABEL[base].synonym}')
        elif not term.iri and is_kernel and len(base) <= _LONGEST and (meant := _probably(base)):
            message = f'{excerpt(field.name)} is not a Kernel label; did you mean "{meant}"?'
            prefix = field.name[: -len(base)] if field.name.lower().endswith(base) else ""
            yield Fault(index, "probable-typo", message, prefix + meant)


@lru_cache(maxsize=1024)
def _probably(name: str) -> str | None:
    if name in _INTENDED or name.startswith(("_", "!")):
        return None
    return closest(name, _KNOWN)


def closest(word: str, known: list[str]) -> str | None:
    """The known word that one slip of the fingers explains. Likeliest are swapped letters, then a dropped one."""
    swaps = {word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1)}
    near = [other for other in known if other in swaps or _one_edit_apart(word, other)]
    return min(near, key=lambda other: (other not in swaps, -len(other)), default=None)


def _one_edit_apart(word: str, other: str) -> bool:
    if len(word) < 3 or abs(len(word) - len(other)) > 1:
        return False
    same = next(
        (at for at, (one, two) in enumerate(zip(word, other, strict=False)) if one != two), min(len(word), len(other))
    )
    return word[same + (len(word) >= len(other)) :] == other[same + (len(other) >= len(word)) :]
