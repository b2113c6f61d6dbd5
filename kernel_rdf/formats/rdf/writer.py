"""What the streaming writers share.

Most records of a file have the same predicates and kinds of object, so each such shape is laid out once, as a
template with a gap for the subject and for each object's text.
"""

import re
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.writing import Writer
from kernel_rdf.mapping.to_triples import describe_with_repeats
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import LABEL, PREFIXES
from kernel_rdf.model.statement import TYPE, Statement

GAP = "\0"
# Each predicate, with the kinds of its objects.
Shape = dict[str, list[str]]

_SHORT_ESCAPES = (("\\", "\\\\"), ('"', '\\"'), ("\t", "\\t"), ("\n", "\\n"), ("\r", "\\r"))
# Beyond what the grammars ask, whatever some line-based tool would take for a line end is escaped too.
_RARE = re.compile("[\x01-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
# In UTF-8, each of those has one of these bytes.
_RARE_BYTES = bytes(range(1, 0x20)) + b"\x7f\xc2\xe2\xef"
_COMMON_BYTES = bytes(set(range(256)) - set(_RARE_BYTES))
_MOST_STATEMENTS_CACHED = 30_000
# The pieces and, if a predicate occurs twice or there is a type, what puts the objects in order.
_Template = tuple[list[str], Callable[[Sequence[str]], Sequence[str]] | None]


def escape_string(text: str) -> str:
    """Text between the quotation marks of Turtle or JSON, which take the same escapes."""
    for character, escape in _SHORT_ESCAPES:
        text = text.replace(character, escape)
    if text.encode().translate(None, _COMMON_BYTES):
        text = _RARE.sub(lambda found: f"\\u{ord(found[0]):04X}", text)
    return text


class RdfWriter(Writer):
    """A block for each record. One with no triples has none."""

    repeats_subject = False
    # The printable ASCII characters that need an escape.
    special = b'"\\'

    def __init__(self, writing: Writing) -> None:
        super().__init__(writing)
        self.prefixes = PREFIXES | {"label": writing.label_namespace or LABEL}
        self._zero_if_special = bytes(0 if byte in self.special + _RARE_BYTES else 1 for byte in range(256))
        self._cached_statements = 0
        self._templates: dict[tuple[tuple[str, ...], tuple[str, ...]], _Template] = {}

    def render(self, entries: Iterable[Entry], reporter: Reporter) -> Iterator[str]:
        profile, namespace = self.writing.profile, self.writing.label_namespace
        # Records that are still to be read may have problems of their own, which come first.
        for some in [entries] if isinstance(entries, list) else ([entry] for entry in entries):
            described = describe_with_repeats(some, profile, namespace, reporter)
            for entry, (subject, statements) in zip(some, described, strict=True):
                try:
                    text = self.block(subject, statements) if statements else ""
                except RecordError as error:
                    line = entry.line_of()
                    message = error.message if line else f"<{printable(subject, 100)}>: {error.message}"
                    reporter.refuse(RecordError(message, error.code, entry.source, line))
                else:
                    yield text

    @abstractmethod
    def lay_out(self, shape: Shape) -> str:
        """A record's text, with a `GAP` for each mention of the subject and for each object."""

    def escape(self, text: str) -> str:
        """Escape the texts of a record, which come joined by `GAP`."""
        return escape_string(text)

    def block(self, subject: str, statements: list[Statement]) -> str:
        """One record. A statement that is repeated is written once."""
        texts: Sequence[str]
        predicates, texts, kinds = zip(*statements)  # noqa: B905 (strict= slows the hottest loop)
        pieces, reorder = self._templates.get((predicates, kinds)) or self._make_template(predicates, kinds)
        if reorder:
            distinct = dict.fromkeys(statements)
            if len(distinct) < len(statements):
                return self.block(subject, list(distinct))
            texts = reorder(texts)
        pieces = pieces.copy()
        texts = (subject, *texts)
        data = "".join(texts).encode()
        if 0 in data.translate(self._zero_if_special) or len(data) > limits.RECORD_BYTES:
            texts = self.escape(GAP.join(texts)).split(GAP)
        if self.repeats_subject:
            pieces[1::4], pieces[3::4] = [texts[0]] * len(statements), texts[1:]
        else:
            pieces[1::2] = texts
        return "".join(pieces)

    def _make_template(self, predicates: tuple[str, ...], kinds: tuple[str, ...]) -> _Template:
        # Readers expect a subject's type first.
        places: dict[str, list[int]] = {TYPE: []} if TYPE in predicates else {}
        for index, predicate in enumerate(predicates):
            places.setdefault(predicate, []).append(index)
        order = [index for indexes in places.values() for index in indexes]
        fixed = self.lay_out({name: [kinds[index] for index in indexes] for name, indexes in places.items()}).split(GAP)
        pieces = [""] * (2 * len(fixed) - 1)
        pieces[::2] = fixed
        template = pieces, itemgetter(*order) if len(places) < len(order) or order[0] else None
        if self._cached_statements > _MOST_STATEMENTS_CACHED:
            self._templates.clear()
            self._cached_statements = 0
        self._templates[predicates, kinds] = template
        self._cached_statements += len(order)
        return template

    def split(self, iri: str) -> tuple[str | None, str, str]:
        """The prefix, if there is one, the namespace and the local name of a predicate or datatype."""
        cut = max(iri.rfind("#"), iri.rfind("/")) + 1
        namespace, name = iri[:cut], iri[cut:]
        return next((prefix for prefix, known in self.prefixes.items() if known == namespace), None), namespace, name
