"""The derived layer: Dublin Core and the few other properties that a catalogue searches."""

import re
from collections.abc import Callable

from kernel_rdf.dates import DateReading, is_placeholder, read_date
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.identifiers.iri import to_iri
from kernel_rdf.identifiers.lookup import resolver_of
from kernel_rdf.identifiers.recognition import find_issn, recognize
from kernel_rdf.mapping import serials
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.mapping.meanings import iri_in
from kernel_rdf.mapping.subject import Candidate, leading
from kernel_rdf.model.codes import BARE_CODES, VALUE_CODES
from kernel_rdf.model.entry import Entry, Group, has_four_hs
from kernel_rdf.model.meaning import Meaning
from kernel_rdf.model.namespaces import BIBO, DCTERMS, short_name
from kernel_rdf.model.properties import role_of
from kernel_rdf.model.statement import (
    COMPLETENESS,
    EARLIEST_YEAR,
    INTEGER,
    IRI,
    ISBN,
    ISSN,
    LATEST_YEAR,
    OWN_TERM,
    PLAIN,
    URL,
    Statement,
)
from kernel_rdf.model.terms import BY_LABEL, HEADER_IDENTIFIER, IDENTIFIER, TERMS, Term
from kernel_rdf.model.value import (
    EMPTY,
    Peers,
    Value,
    changed,
    is_bare,
    natural_text,
    parts_of,
    separator_before,
)
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.ezid_values import read_values
from kernel_rdf.syntax.mapped_values import mapped_values

ALTERNATIVE = DCTERMS + "alternative"
IS_PART_OF = DCTERMS + "isPartOf"
_PROPERTY = {term: DCTERMS + term.dublin_core for term in (*TERMS, HEADER_IDENTIFIER) if term.dublin_core}
_TEXT_PROPERTY = {term: name for term, name in _PROPERTY.items() if term.kind not in ("date", "period", "serial")}
_GAPS = frozenset((code,) for code in VALUE_CODES if code != "at")
_LITERAL_ONLY = ("title", "date", "identifier")
_DATACITE_GIVES = ("creator", "title", "publisher", "date", "type")
_STANDARD_CODES = frozenset(VALUE_CODES)
_OTHER_ADDRESS = re.compile("(?:mailto|file|ftps|sftp|data|geo|tel|s3|rsync):", re.I)
STANDARD_NUMBERS = {"urn:ISSN:": ISSN, "urn:ISBN:": ISBN}
_COMPLETE, _STUB = ((COMPLETENESS, name, OWN_TERM) for name in ("complete", "stub"))


def properties_fed_by(term: Term) -> list[str]:
    """The derived properties that a term's values can give."""
    if term.meaning:
        like, is_element = role_of(term.meaning)
        return [term.meaning.property, *(properties_fed_by(like) if is_element else ())]
    if term.kind == "datacite":
        return [DCTERMS + name for name in _DATACITE_GIVES] + [ALTERNATIVE, EARLIEST_YEAR, LATEST_YEAR]
    further = {
        "title": [ALTERNATIVE],
        "date": [EARLIEST_YEAR, LATEST_YEAR],
        "identifier": [URL, ISSN, ISBN],
        "serial": [IS_PART_OF, *(BIBO + name for name in serials.PROPERTIES)],
    }
    if term.kind == "target":
        return [URL]
    return [_PROPERTY[term], *further.get(term.kind, [])] if term in _PROPERTY else []


def derive(
    entry: Entry, groups: list[Group], candidates: list[Candidate], subject: str, reporter: Reporter
) -> list[Statement]:
    """All the derived statements of a record. They may hold repeats."""
    layer = _Layer(entry, reporter)
    for term, values, index in groups:
        if len(values) == 1:
            # Shortcuts for the two commonest values, which come to the same under every rule for text.
            value = values[0]
            if is_bare(value):
                if term in _TEXT_PROPERTY and (text := value.text)[0] != "(" and text[-1] != ",":
                    layer.statements.append((_TEXT_PROPERTY[term], text, PLAIN))
                    continue
            elif value.codes in _GAPS and not value.alternates and term.kind != "serial":
                continue
        if rule := _Layer.datacite if term.kind == "datacite" else _RULE_OF_TERM.get(term):
            layer.index = index
            rule(layer, term, layer.without_bare_codes(values) if values[0].text in BARE_CODES else values)
        elif term.meaning:
            layer.index = index
            layer.mapped(term.meaning, mapped_values(term, values, entry.outline.dialect))
    layer.locations(candidates, subject)
    if layer.dates:
        layer.years()
    if entry.outline.is_erc:
        layer.statements.append(_COMPLETE if has_four_hs(groups) else _STUB)
    return layer.statements


class _Layer:
    """Collects one record's statements. There is one rule for each kind of term."""

    __slots__ = ("dates", "entry", "index", "is_plain", "reporter", "statements")

    def __init__(self, entry: Entry, reporter: Reporter) -> None:
        self.entry = entry
        self.reporter = reporter
        self.is_plain = not DIALECTS[entry.outline.dialect].has_value_syntax
        self.statements: list[Statement] = []
        self.dates: list[DateReading] = []
        self.index = 0

    def without_bare_codes(self, values: Peers) -> Peers:
        if self.is_plain:
            return values
        message = f'"{values[0].text}" is taken to mean that there is no value; a code such as (:unav) says so'
        self.reporter.notice("bare-code", message, self.entry.source, self.entry.line_of(self.index))
        return (EMPTY, *values[1:])

    def _stands_in(self, term: Term, value: Value) -> bool:
        """Whether a standard code takes the value's place. Only `(:at)` gives anything: its address."""
        standard = _STANDARD_CODES.intersection(value.codes)
        if standard == {"at"} and value.text:
            reading = recognize(value.text)
            iri = reading.iri or reading.info or reading.urn
            iri = iri or (to_iri(value.text) if _OTHER_ADDRESS.match(value.text) else None)
            if term.dublin_core in _LITERAL_ONLY:
                self._add(_PROPERTY[term], reading.iri or value.text, PLAIN)
            elif iri:
                self._add(_PROPERTY[term], iri, IRI)
        return bool(standard)

    def _add(self, predicate: str, text: str, kind: str) -> None:
        if "\0" in text:
            text = text.replace("\0", "")
        if text:
            self.statements.append((predicate, text, kind))

    def _words(self, term: Term, value: Value) -> tuple[str, str]:
        """A value's text in natural order, and the kind of literal that its language mark makes it."""
        text = value.text
        if value.subvalues:
            parts = [self._prose(term, part) for part in value.subvalues]
            return " | ".join(words for words, _ in parts if words), parts[0][1]
        if self.is_plain or not (value.inverted or text[:1] == "(" or text[-1:] == ","):
            return text, PLAIN
        text, kind = split_language(text)
        return natural_text(changed(value, text=text), term.kind), kind

    def _prose(self, term: Term, values: Peers) -> tuple[str, str]:
        """Values as one text, with the semicolons back in."""
        pieces: list[str] = []
        language = PLAIN
        for value in values:
            if value.codes and self._stands_in(term, value):
                continue
            text, kind = self._words(term, value)
            if not pieces:
                language = kind
            else:
                # A later mark in another language is not the whole literal's, so it stays in the text.
                pieces.append(separator_before(value))
                text = text if kind in (PLAIN, language) else f"({kind[1:]}) {text}"
            pieces.append(text)
        if len(pieces) > 1:
            joined = "".join(pieces).strip(" ")
            return joined if joined.strip("; ") else "", language
        return pieces[0] if pieces else "", language

    def text(self, term: Term, values: Peers) -> None:
        for value in values:
            if not (value.codes and self._stands_in(term, value)):
                self._add(_PROPERTY[term], *self._words(term, value))

    def prose(self, term: Term, values: Peers) -> None:
        self._add(_PROPERTY[term], *self._prose(term, values))

    def title(self, term: Term, values: Peers) -> None:
        self._add(_PROPERTY[term], *self._prose(term, values))
        for part in parts_of(values):
            for value in part:
                for alternate in value.alternates:
                    if _STANDARD_CODES.isdisjoint(alternate.codes):
                        self._add(ALTERNATIVE, *self._words(term, alternate))

    def identifier(self, term: Term, values: Peers) -> None:
        for value in leading(values):
            if not (value.codes and self._stands_in(term, value)):
                self._add(_PROPERTY[term], value.text, PLAIN)

    def date(self, term: Term, values: Peers) -> None:
        for value in leading(values):
            if value.text and not (value.codes and self._stands_in(term, value)):
                reading = read_date(value.text)
                if not reading.datatype and is_placeholder(value.text):
                    continue
                self._add(_PROPERTY[term], reading.lexical, reading.datatype)
                if term.kind == "date":
                    self.dates.append(reading)

    def serial(self, term: Term, values: Peers) -> None:
        self.prose(term, values)
        parts = ["; ".join(value.text for value in part) for part in parts_of(values)]
        reading = find_issn(" | ".join(parts))
        if reading.fault:
            self.reporter.fault(*reading.fault, self.entry.source, self.entry.line_of(self.index))
        if reading.urn:
            self._add(IS_PART_OF, reading.urn, IRI)
        if _STANDARD_CODES.isdisjoint(values[0].codes):
            self.statements += serials.enumeration(parts[1] if len(parts) > 1 else parts[0])

    def datacite(self, term: Term, values: Peers) -> None:
        from kernel_rdf.mapping.datacite import UnreadableXml, read_citation

        xml = "; ".join(value.text for value in values if not value.codes)
        try:
            citation = read_citation(xml) if xml.lstrip().startswith("<") else []
        except UnreadableXml as error:
            schema = "Crossref" if term.label == "crossref" else "DataCite"
            message = f"the {schema} XML is kept, but gives no Dublin Core: {error}"
            self.reporter.fault("bad-datacite", message, self.entry.source, self.entry.line_of(self.index))
            return
        for name, text, language in citation:
            # DataCite takes the same codes for missing values as EZID.
            coded = read_values(text.replace("%", "%25"), listed=False)
            if not coded or not _STANDARD_CODES.isdisjoint(coded[0].codes):
                continue
            if name == "date":
                self.date(BY_LABEL[name], coded)
            else:
                self._add(DCTERMS + name, text, split_language(f"({language}) -")[1])

    def mapped(self, meaning: Meaning, values: Peers) -> None:
        """Read a local label as the element that it is like, and put the result under its own property."""
        like, is_element = role_of(meaning)
        start = len(self.statements)
        # A separator makes several titles of what would be one.
        for some in [(value,) for value in values] if meaning.separator else filter(None, [values]):
            _RULE_OF_TERM[like](self, like, self.without_bare_codes(some) if some[0].text in BARE_CODES else some)
        given = self.statements[start:]
        if meaning.is_iri and like.kind != "identifier":
            given = [self._linked(meaning, statement) for statement in given]
        own = [(meaning.property, text, kind) for predicate, text, kind in given if predicate == _PROPERTY[like]]
        self.statements[start:] = dict.fromkeys(given + own if is_element else own)

    def _linked(self, meaning: Meaning, statement: Statement) -> Statement:
        predicate, text, kind = statement
        if iri := text if kind == IRI else iri_in(text):
            return predicate, iri, IRI
        message = f"{excerpt(text)} is not an IRI, so {short_name(meaning.property)} gets it as text"
        self.reporter.notice("not-an-iri", message, self.entry.source, self.entry.line_of(self.index))
        return statement

    def locations(self, candidates: list[Candidate], subject: str) -> None:
        located = False
        for term, reading in candidates:
            if term is HEADER_IDENTIFIER:
                continue
            if reading.urn and term.kind != "target":
                self._add(STANDARD_NUMBERS[reading.urn[:9]], reading.urn[9:], PLAIN)
            if reading.iri and term is not IDENTIFIER and reading.iri.startswith(("http://", "https://")):
                self.statements.append((URL, reading.iri, IRI))
                located = True
        if not located and (url := resolver_of(subject)):
            self.statements.append((URL, url, IRI))

    def years(self) -> None:
        _, _, earliest, latest, open_start, open_end = self.dates[0]
        for date in self.dates[1:]:
            earliest = min((year for year in (earliest, date.earliest) if year is not None), default=None)
            latest = max((year for year in (latest, date.latest) if year is not None), default=None)
            open_start, open_end = open_start or date.open_start, open_end or date.open_end
        if earliest is not None and not open_start:
            self.statements.append((EARLIEST_YEAR, str(earliest), INTEGER))
        if latest is not None and not open_end:
            self.statements.append((LATEST_YEAR, str(latest), INTEGER))


_RULE_OF_KIND: dict[str, Callable[[_Layer, Term, Peers], None]] = {
    "text": _Layer.text,
    "name": _Layer.text,
    "title": _Layer.title,
    "prose": _Layer.prose,
    "date": _Layer.date,
    "period": _Layer.date,
    "identifier": _Layer.identifier,
    "serial": _Layer.serial,
}
_RULE_OF_TERM = {term: _RULE_OF_KIND[term.kind] for term in _PROPERTY}
