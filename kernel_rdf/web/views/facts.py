"""A record's derived layer, as pages, headers and citations read it."""

import re
from collections.abc import Iterator

from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import groups_of
from kernel_rdf.model.namespaces import DCTERMS, RDF, SCHEMA
from kernel_rdf.model.statement import IRI
from kernel_rdf.model.value import Value
from kernel_rdf.syntax.lines import XML_LABELS
from kernel_rdf.web.views.wording import web_address

_WORD = re.compile(r"\w+")
_AGENT_IN_XML = re.compile(r"</?(?:\w+:)?(?:creator|contributor|publisher|person_name|affiliation)\b")
# An address that follows a name as a value of its own belongs to that name.
_BETWEEN_AGENTS = re.compile("(?i)\0(?! *(?:https?://|orcid))")
_MOST_PAIRED = 400


class Facts:
    """Texts are asked for by their Dublin Core names, and addresses by their schema.org ones."""

    def __init__(self, record: Record) -> None:
        (entry,) = entries_in(record)
        self._entry = entry
        self._texts: dict[str, dict[str, None]] = {}
        self._iris: dict[str, list[str]] = {}
        for predicate, text, kind in describe(entry, "dc")[1]:
            if kind != IRI:
                self._texts.setdefault(predicate, {})[text] = None
            elif text.startswith(("http://", "https://")):
                self._iris.setdefault(predicate, []).append(text)

    def texts(self, name: str, namespace: str = DCTERMS) -> list[str]:
        """The literals of a property."""
        return list(self._texts.get(namespace + name, ()))

    def addresses(self, name: str) -> list[str]:
        """The http(s) IRIs of a property. A licence may also be given as a map's `dcterms:license`."""
        found = self._iris.get(SCHEMA + name, [])
        if name == "license":
            found = found + self._iris.get(DCTERMS + name, []) + [*filter(None, map(web_address, self.texts(name)))]
        return list(dict.fromkeys(found))

    def agents(self, role: str) -> list[tuple[str, str]]:
        """Names and addresses, either of which may be "". Two are paired only if the record gives them together."""
        names, addresses = self.texts(role), self.addresses(role)
        if not (names and addresses) or len(names) + len(addresses) > _MOST_PAIRED:
            return [(name, "") for name in names] + [("", address) for address in addresses]
        mentions = [(text.lower().replace(" ", ""), set(_WORD.findall(text.lower()))) for text in self._mentions(role)]
        words_of = {name: set(_WORD.findall(name.lower())) for name in names}
        found: dict[str, str] = {}
        for address in addresses:
            key = address.rstrip("/").rpartition("/")[2].lower()
            named = {name for text, words in mentions if key in text for name in names if words_of[name] <= words}
            found[address] = named.pop() if len(named) == 1 else ""
        first = {name: address for address, name in reversed(found.items())}
        return [(name, first.get(name, "")) for name in names] + [("", it) for it in addresses if not found[it]]

    def _mentions(self, role: str) -> Iterator[str]:
        """Each stretch of the record that is about one agent."""
        for term, values, _ in groups_of(self._entry):
            if term.label in XML_LABELS:
                yield from _AGENT_IN_XML.split("; ".join(value.text for value in values))
            elif term.dublin_core == role:
                yield from _BETWEEN_AGENTS.split("\0".join(map(_all_text, values)))

    @property
    def kind(self) -> str:
        """The name of the record's schema.org class."""
        classes = (it.removeprefix(SCHEMA) for it in self._iris.get(RDF + "type", ()) if it.startswith(SCHEMA))
        return next(classes, "CreativeWork")


def _all_text(value: Value) -> str:
    inner = [*value.alternates, *(it for part in value.subvalues for it in part)]
    return " ".join([value.text, *map(_all_text, inner)])
