"""What the streaming writers share.

Most records of a file have the same predicates and kinds of object, so each such shape is laid out once, as a
template with a gap for the subject and for each object's text.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from operator import itemgetter

from kernel_rdf import limits
from kernel_rdf.errors import RecordError
from kernel_rdf.model.namespaces import LABEL, PREFIXES
from kernel_rdf.model.statement import Statement

GAP = "\0"
# Each predicate, with the kinds of its objects.
Shape = dict[str, list[str]]

_MOST_SHAPES = 2048
_MOST_STATEMENTS_CACHED = 200
_Template = tuple[list[str], Callable[[Sequence[str]], Sequence[str]] | None]


class Writer(ABC):
    """A document is `head`, then the records with `separator` between them, then `tail`."""

    head = ""
    separator = ""
    tail = ""
    # Printable characters that need an escape. All the others that do are unprintable.
    special: tuple[str, ...] = ('"', "\\")

    def __init__(self, label_namespace: str | None = None) -> None:
        self.prefixes = PREFIXES | {"label": label_namespace or LABEL}
        self._templates: dict[tuple[tuple[str, ...], tuple[str, ...]], _Template] = {}

    @abstractmethod
    def lay_out(self, shape: Shape) -> str:
        """A record's text, with a `GAP` for the subject and then for each object."""

    @abstractmethod
    def escape(self, text: str) -> str:
        """A text or an IRI as it stands in a gap."""

    def write(self, subject: str, statements: list[Statement]) -> str:
        """One record."""
        texts: Sequence[str]
        predicates, texts, kinds = zip(*statements)  # noqa: B905 (strict= slows the hottest loop)
        pieces, reorder = self._templates.get((predicates, kinds)) or self._make_template(predicates, kinds)
        if reorder:
            texts = reorder(texts)
        pieces = pieces.copy()
        pieces[1] = subject if self._is_plain(subject) else self.escape(subject)
        pieces[3::2] = texts if self._is_plain("".join(texts)) else self._escape_all(texts)
        return "".join(pieces)

    def _is_plain(self, text: str) -> bool:
        for character in self.special:
            if character in text:
                return False
        return text.isprintable()

    def _escape_all(self, texts: Sequence[str]) -> list[str]:
        return [text if self._is_plain(text) else self.escape(text) for text in texts]

    def _make_template(self, predicates: tuple[str, ...], kinds: tuple[str, ...]) -> _Template:
        places: dict[str, list[int]] = {}
        for index, predicate in enumerate(predicates):
            places.setdefault(predicate, []).append(index)
        order = [index for indexes in places.values() for index in indexes]
        fixed = self.lay_out({name: [kinds[index] for index in indexes] for name, indexes in places.items()}).split(GAP)
        pieces = [""] * (2 * len(fixed) - 1)
        pieces[::2] = fixed
        template = pieces, itemgetter(*order) if order != sorted(order) else None
        if len(order) <= _MOST_STATEMENTS_CACHED:
            if len(self._templates) >= _MOST_SHAPES:
                self._templates.clear()
            self._templates[predicates, kinds] = template
        return template

    def split(self, iri: str) -> tuple[str | None, str, str]:
        """The prefix, if there is one, the namespace and the local name of a predicate or datatype."""
        cut = max(iri.rfind("#"), iri.rfind("/")) + 1
        namespace, name = iri[:cut], iri[cut:]
        return next((prefix for prefix, known in self.prefixes.items() if known == namespace), None), namespace, name


def checked_length(escaped: str) -> str:
    """Refuse a literal that its escapes have made too long for a parser to take back."""
    if len(escaped) > limits.RECORD_BYTES // 4 and len(escaped.encode()) > limits.RECORD_BYTES - 1024:
        raise RecordError(f"with its escapes, {limits.RECORD_TOO_LARGE}", "record-too-large")
    return escaped
