"""The derived layer: Dublin Core and the few other properties that a catalogue searches."""

import re
from collections.abc import Callable

from kernel_rdf.dates import DateReading, is_placeholder, read_date
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.identifiers.agents import may_hold_id
from kernel_rdf.identifiers.iri import to_iri
from kernel_rdf.identifiers.lookup import resolver_of
from kernel_rdf.identifiers.recognition import find_issn, recognize
from kernel_rdf.mapping import links, serials
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.mapping.links.addresses import same_as
from kernel_rdf.mapping.links.agents import split_names
from kernel_rdf.mapping.meanings import iri_in
from kernel_rdf.mapping.subject import Candidate, is_usable, leading
from kernel_rdf.model.codes import BARE_CODES, VALUE_CODES
from kernel_rdf.model.dcmi import TERM_NAMES
from kernel_rdf.model.entry import Entry, Group, has_four_hs
from kernel_rdf.model.meaning import Meaning
from kernel_rdf.model.namespaces import BIBO, DCTERMS, short_name
from kernel_rdf.model.properties import Role, role_of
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
    SAME_AS,
    URL,
    Statement,
)
from kernel_rdf.model.terms import BY_LABEL, HEADER_IDENTIFIER, IDENTIFIER, SHADOW_IDENTIFIER, TERMS, Term
from kernel_rdf.model.value import (
    EMPTY,
    Peers,
    Value,
    atom,
    changed,
    is_bare,
    natural_text,
    parts_of,
    separator_before,
)
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.ezid_values import read_values
from kernel_rdf.syntax.mapped_values import divided, mapped_values

ALTERNATIVE = DCTERMS + "alternative"
IS_PART_OF = DCTERMS + "isPartOf"
_PROPERTY = {term: DCTERMS + term.dublin_core for term in (*TERMS, HEADER_IDENTIFIER) if term.dublin_core}
# The terms that may link. Their identifiers are left to `same_as`.
_LINKED = {
    term: name for term in _PROPERTY if links.predicates_from(name := links.source_name(term)) and name != "identifier"
}
# Any word may be a type, and "PMID 1" is a relation. The other terms link only where `may_hold_id` says so.
_TEXT_PROPERTY = {
    term: name
    for term, name in _PROPERTY.items()
    if term.kind not in ("date", "period") and term.dublin_core not in ("type", "relation", "source")
}
_OTHER_DATE = Role(BY_LABEL["about-when"], False)
_GAPS = frozenset((code,) for code in VALUE_CODES if code != "at")
_LITERAL_ONLY = ("title", "date", "identifier")
_STANDARD_CODES = frozenset(VALUE_CODES)
_OTHER_ADDRESS = re.compile("(?:mailto|file|ftps|sftp|data|geo|tel|s3|rsync):", re.I)
STANDARD_NUMBERS = {"urn:ISSN:": ISSN, "urn:ISBN:": ISBN}
_COMPLETE, _STUB = ((COMPLETENESS, name, OWN_TERM) for name in ("complete", "stub"))


def properties_fed_by(term: Term) -> list[str]:
    """The derived properties that a term's values can give."""
    if meaning := term.meaning or (term.dcmi and _meaning_of(term.dcmi)):
        like, is_element = role_of(meaning)
        own = [meaning.property, *links.predicates_from(meaning.property.removeprefix(DCTERMS))]
        return own + properties_fed_by(like) if is_element else own
    if term.kind == "datacite":
        return [*(DCTERMS + name for name in TERM_NAMES), EARLIEST_YEAR, LATEST_YEAR, *links.PREDICATES]
    if term is SHADOW_IDENTIFIER:
        return [SAME_AS]
    further = {
        "title": [ALTERNATIVE],
        "date": [EARLIEST_YEAR, LATEST_YEAR],
        "identifier": [URL, ISSN, ISBN],
        "serial": [IS_PART_OF, *(BIBO + name for name in serials.PROPERTIES)],
    }
    if term.kind == "target":
        return [URL]
    linked = links.predicates_from(links.source_name(term))
    return [_PROPERTY[term], *further.get(term.kind, []), *linked] if term in _PROPERTY else []


def _meaning_of(dcmi_term: str) -> Meaning:
    return Meaning(dcmi_term, DCTERMS + dcmi_term)


def derive(
    entry: Entry,
    groups: list[Group],
    candidates: list[Candidate],
    subject: str,
    reporter: Reporter,
    linked: bool = True,
) -> list[Statement]:
    """All the derived statements of a record. They may hold repeats.

    Unless `linked`, they are those that release 1.0 had rules for: no links, and identifiers stay in names.
    """
    layer = _Layer(entry, reporter, linked)
    later: tuple[Group, ...] = ()
    for term, values, index in groups:
        if len(values) == 1:
            # Shortcuts for the two commonest values, which come to the same under every rule for text.
            value = values[0]
            if is_bare(value):
                if (
                    term in _TEXT_PROPERTY
                    and (text := value.text)[0] != "("
                    and text[-1] != ","
                    and not (term in _LINKED and may_hold_id(text))
                ):
                    layer.statements.append((_TEXT_PROPERTY[term], text, PLAIN))
                    continue
            elif value.codes in _GAPS and not value.alternates and term.kind != "serial":
                continue
        if rule := _Layer.datacite if term.kind == "datacite" else _RULE_OF_TERM.get(term):
            layer.index = index
            if term in _LINKED and not (values := layer.link(_LINKED[term], values)):
                continue
            rule(layer, term, layer.without_bare_codes(values) if values[0].text in BARE_CODES else values)
        elif term.meaning:
            layer.index = index
            layer.mapped(term.meaning, mapped_values(term, values, entry.outline.dialect), role_of(term.meaning))
        elif term.dcmi or term is SHADOW_IDENTIFIER:
            later += ((term, values, index),)
    if later and linked:
        layer.further_terms(later)
    layer.locations(candidates, subject)
    if linked:
        layer.statements += same_as(candidates, subject)
        layer.statements += layer.links
    if layer.dates:
        layer.years()
    if entry.outline.is_erc:
        layer.statements.append(_COMPLETE if has_four_hs(groups) else _STUB)
    return layer.statements


class _Layer:
    """Collects one record's statements. There is one rule for each kind of term."""

    __slots__ = ("dates", "entry", "index", "is_plain", "linked", "links", "reporter", "statements")

    def __init__(self, entry: Entry, reporter: Reporter, linked: bool) -> None:
        self.entry = entry
        self.linked = linked
        self.links: list[Statement] = []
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

    def link(self, name: str, values: Peers) -> Peers:
        """Take the links from the values of a Dublin Core property, and give back what is left for that property."""
        if not self.linked:
            return values
        if name in links.AGENT_LINKS:
            values, identifiers = split_names(values)
            for _, iri, fault in identifiers:
                if fault:
                    message = f"{fault}, so it gives no link"
                    self.reporter.notice("bad-agent-id", message, self.entry.source, self.entry.line_of(self.index))
                else:
                    self.links.append((links.AGENT_LINKS[name], iri, IRI))
        else:
            self.links += links.links_in(name, values)
        return values

    def _also_named(self, values: Peers, other_than: str | None = None) -> None:
        """Link identifiers that have no say in the subject. An ISSN among them may well be the journal's."""
        for value in filter(is_usable, leading(values)):
            if (info := recognize(value.text).info) and not (other_than and info.startswith(other_than)):
                self.links += same_as([], info)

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
            elif names := self.link(name, (atom(text),)):
                self._add(DCTERMS + name, names[0].text, split_language(f"({language}) -")[1])
        if self.linked and citation:
            self._rest_of_xml(xml)

    def _rest_of_xml(self, xml: str) -> None:
        from kernel_rdf.mapping.links.embedded_xml import further_values

        # EZID overwrites the XML's identifier with the header's, so any other of that scheme is a template's.
        header = self.entry.values[0] if self.entry.outline.has_header else ()
        own = recognize(header[0].text.partition(" ")[0]).info if header else None
        was_plain, self.is_plain = self.is_plain, False
        for name, values, is_stated in further_values(xml):
            if name == "identifier":
                self._also_named(values, own and own.partition("/")[0])
            elif is_stated:
                self._dcmi_term(name, values, is_dated=True)
            else:
                self.link(name, values)
        self.is_plain = was_plain

    def further_terms(self, groups: tuple[Group, ...]) -> None:
        """Labels such as dc.extent. They come last, since they date the object only if nothing else does."""
        is_dated = bool(self.dates)
        for term, values, index in groups:
            self.index = index
            if term.dcmi in ("creator", "contributor") and self.entry.outline.dialect == "ezid":
                values = divided(values, ";", "ezid")
            if term.dcmi:
                self._dcmi_term(term.dcmi, values, is_dated)
            if term.dcmi in ("", "identifier"):
                self._also_named(values)

    def _dcmi_term(self, name: str, values: Peers, is_dated: bool) -> None:
        meaning = _meaning_of(name)
        role = role_of(meaning)
        self.mapped(meaning, values, _OTHER_DATE if is_dated and role.like.kind == "date" else role)

    def mapped(self, meaning: Meaning, values: Peers, role: Role) -> None:
        """Read a local label as the element that it is like, and put the result under its own property."""
        like, is_element = role
        names = self.link(like.dublin_core if is_element else meaning.property.removeprefix(DCTERMS), values)
        values = values if meaning.is_iri else names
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
