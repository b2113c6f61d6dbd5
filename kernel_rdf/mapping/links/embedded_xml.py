"""What the DataCite or Crossref XML of an EZID record says beyond its citation."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from kernel_rdf.mapping.xml_records.kinds import first_draft
from kernel_rdf.mapping.xml_records.spelling import agent_address, labelled
from kernel_rdf.mapping.xml_records.trees import UnreadableXml, parse, text_of, without_prefixes
from kernel_rdf.model.terms import BY_LABEL
from kernel_rdf.model.value import Peers, atom

_STATED = {
    label: BY_LABEL[label].dublin_core
    for label in ("about-what", "about-where", "about-how", "contributor", "language", "rights")
}
_LINKED = {"who": "creator", "where": "identifier", "identifier": "identifier", "in": "isPartOf"}
_DATES = {
    "Accepted": "dateAccepted", "Available": "available", "Collected": "temporal", "Copyrighted": "dateCopyrighted",
    "Coverage": "temporal", "Created": "created", "Issued": "issued", "Submitted": "dateSubmitted",
    "Updated": "modified", "Valid": "valid",
}  # fmt: skip
_RELATIONS = {"IsPartOf": "isPartOf", "IsPublishedIn": "isPartOf", "IsDerivedFrom": "source"}

# A DCMI term, its values, and whether they give that term's own triples as well as links.
Found = tuple[str, Peers, bool]


def further_values(xml: str) -> Iterator[Found]:
    """Raises UnreadableXml as `read_citation` does."""
    tree = without_prefixes(parse(xml.strip()))
    is_datacite = tree.tag == "resource"
    related: set[str] = set()
    if is_datacite:
        for name, values, is_stated in _datacite_details(tree):
            related.add(values[0].text)
            yield name, values, is_stated
    if draft := first_draft(tree, "datacite" if is_datacite else "crossref"):
        for item in draft.items():
            if item.name in _STATED:
                yield _STATED[item.name], item.values, True
            elif item.name == "who" and is_datacite and "creator" not in draft.agents:
                yield "contributor", item.values, False
            elif item.name in _LINKED:
                yield _LINKED[item.name], item.values, False
            elif item.name == "type" and not is_datacite:
                yield "type", item.values, False
            elif item.name == "relation" and item.values[0].text not in related:
                yield "relation", item.values, False


def creators_in(xml: str) -> list[Peers]:
    """The creators, with their identifiers as alternates. XML that cannot be read has none."""
    try:
        return [values for name, values, _ in further_values(xml) if name == "creator"]
    except UnreadableXml:
        return []


def _datacite_details(resource: Element) -> Iterator[Found]:
    """What an ERC has no place for."""
    for date in resource.iterfind("dates/date"):
        if (name := _DATES.get(date.get("dateType", ""))) and (text := text_of(date)):
            yield name, (atom(text),), True
    for subject in resource.iterfind("subjects/subject[@valueURI]"):
        yield "subject", (atom(subject.get("valueURI", "")),), False
    for publisher in resource.iterfind("publisher[@publisherIdentifier]"):
        number, scheme = (publisher.get(name, "") for name in ("publisherIdentifier", "publisherIdentifierScheme"))
        yield "publisher", (atom(agent_address(number.strip(), scheme)),), False
    for other in resource.iterfind("relatedIdentifiers/relatedIdentifier"):
        if (name := _RELATIONS.get(other.get("relationType", ""))) and (text := text_of(other)):
            yield name, (atom(labelled(text, other.get("relatedIdentifierType", ""))),), False
