"""The IRI that a record is about."""

import re
from collections.abc import Iterable

from kernel_rdf.errors import IdentifierError, UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.identifiers import info
from kernel_rdf.identifiers.iri import escape_component, is_iri, to_iri
from kernel_rdf.identifiers.recognition import Reading, recognize
from kernel_rdf.model import label
from kernel_rdf.model.codes import BARE_CODES
from kernel_rdf.model.entry import Entry, Group, groups_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, IDENTIFIER, WHERE, Term
from kernel_rdf.model.value import EMPTY, Peers, Value, is_bare
from kernel_rdf.syntax.dialects import write_entry
from kernel_rdf.syntax.mapped_values import mapped_values

NAMING_TERMS = frozenset({HEADER_IDENTIFIER, WHERE, IDENTIFIER})
_NAMING_KINDS = frozenset({"identifier", "target"})
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

# A value that may identify or locate the object, and what it was recognised as.
Candidate = tuple[Term, Reading]


def leading(values: Peers) -> Peers:
    """An element's values; of one with subvalues, the first subvalue."""
    return values[0].subvalues[0] if values[0].subvalues else values


def is_usable(value: Value) -> bool:
    """Whether a value's text is the thing itself or its address, rather than the reason for a gap."""
    return bool(value.text) and value.text not in BARE_CODES and (not value.codes or value.codes == ("at",))


def candidates_of(entry: Entry, groups: Iterable[Group], reporter: Reporter) -> list[Candidate]:
    """Recognise the header, `where`, `identifier` and `_target` values, and warn of the faulty ones."""
    candidates = []
    for term, values, index in groups:
        if term.kind in _NAMING_KINDS:
            if term.meaning:
                term, values = IDENTIFIER, mapped_values(term, values, entry.outline.dialect) or (EMPTY,)
            elif term not in NAMING_TERMS and term.kind != "target":
                continue
            for value in leading(values):
                if is_bare(value) or is_usable(value):
                    reading = _recognize_header(value.text) if term is HEADER_IDENTIFIER else recognize(value.text)
                    if reading.fault:
                        reporter.fault(*reading.fault, entry.source, entry.line_of(index))
                    candidates.append((term, reading))
    return candidates


def _recognize_header(text: str) -> Reading:
    # EZID has a uuid: scheme of its own.
    return recognize("urn:" + text if text[:5].lower() == "uuid:" else text)


def subject_of(entry: Entry, candidates: list[Candidate]) -> str:
    """Apply the subject rules in order."""
    if subject := entry.subject or best_identifier(candidates):
        return subject
    return entry.origin.subject if entry.origin else uuid_of(entry)


def best_identifier(candidates: list[Candidate]) -> str | None:
    """The URI that the rules prefer among a record's own."""
    if candidates:
        term, first = candidates[0]
        if term is HEADER_IDENTIFIER and (uri := first.info or first.urn or first.iri):
            return uri
        if term is WHERE and first.info:
            return first.info
    readings = [reading for wanted in (WHERE, IDENTIFIER) for term, reading in candidates if term is wanted]
    ranked = [it.info for it in readings] + [it.urn for it in readings] + [it.iri for it in readings]
    return next(filter(None, ranked), None)


def uuid_of(entry: Entry) -> str:
    """The subject of a record that has no identifier."""
    from uuid import NAMESPACE_URL, uuid5

    return uuid5(NAMESPACE_URL, write_entry(entry)).urn


class SubjectTemplate:
    """An IRI with `{label}` places, which each record fills with its own values."""

    def __init__(self, template: str) -> None:
        pieces = _PLACEHOLDER.split(template)
        self._fixed, self._names = pieces[::2], pieces[1::2]
        self._terms = [label.resolve(name).term for name in self._names]
        self._is_info = template[:5].lower() == "info:"
        if (
            not all(name.strip() for name in self._names)
            or ":" not in self._fixed[0]
            or not is_iri("1".join(self._fixed))
        ):
            raise UsageError(f"the subject template {excerpt(template)} must be an IRI such as info:ark/{{what}}")

    def apply(self, entry: Entry, reporter: Reporter) -> Entry:
        """Settle an entry's subject, or warn and leave it to the next rule."""
        groups = groups_of(entry)
        filled = self._fixed[0]
        for name, wanted, fixed in zip(self._names, self._terms, self._fixed[1:], strict=True):
            texts = (
                value.text
                for term, values, _ in groups
                if label.same_term(term, wanted)
                for value in leading(values)
                if is_usable(value)
            )
            if (text := next(texts, None)) is None:
                return self._give_up(entry, f"the record has no {excerpt(name)} for the subject template", reporter)
            filled += self._escape(text) + fixed
        if subject := self._normalize(filled):
            return entry._replace(subject=subject)
        return self._give_up(entry, f"the subject template gives {excerpt(filled)}, which is not an IRI", reporter)

    def _escape(self, text: str) -> str:
        # In an info: URI slashes and colons are ordinary, but some parsers would still remove dot segments.
        if not self._is_info or {".", ".."} & set(text.split("/")):
            return escape_component(text)
        return escape_component(text).replace("%2F", "/").replace("%3A", ":")

    def _normalize(self, iri: str) -> str | None:
        try:
            return info.normalize(iri) if self._is_info else to_iri(iri)
        except IdentifierError:
            return to_iri(iri)

    @staticmethod
    def _give_up(entry: Entry, message: str, reporter: Reporter) -> Entry:
        reporter.notice("unfilled-template", f"{message}, so the next rule names it", entry.source, entry.line_of())
        return entry
