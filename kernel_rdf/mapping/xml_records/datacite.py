"""DataCite's kernels 2 to 4, and OpenAIRE's records, which borrow their elements."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.roles import Role, role_of
from kernel_rdf.mapping.xml_records.spelling import agent_address, enumeration, labelled, marked, personal_name
from kernel_rdf.mapping.xml_records.trees import text_at, text_of, texts_at

_TEXTS = {
    "publisher": "publisher",
    "language": "language",
    "formats/format": "format",
    "sizes/size": "format",
    "geoLocations/geoLocation/geoLocationPlace": "about-where",
    "description": "about-how",
}
_PLACED = {path.partition("/")[0] for path in _TEXTS} | {
    "identifier", "creators", "titles", "publicationYear", "resourceType", "contributors", "subjects", "descriptions",
    "rights", "rightsList", "alternateIdentifiers", "relatedIdentifiers", "relatedItems",
}  # fmt: skip
_CITED = {"publisher": "publisher", "publicationYear": "date", "resourceType": "type"}
_HOSTS = ("IsPartOf", "IsPublishedIn")


def citation_of(resource: Element) -> list[tuple[str, str, str]]:
    """Each Dublin Core property of the citation, with its text and its `xml:lang`, in the order of the XML."""
    citation = [
        (
            "alternative" if "titleType" in element.attrib else name,
            element.get("resourceTypeGeneral") or " ".join("".join(element.itertext()).split()),
            element.get("xml:lang", ""),
        )
        for name, element in _cited_elements(resource)
    ]
    if not any(name == "title" for name, _, _ in citation):
        citation = [("title" if name == "alternative" else name, text, tag) for name, text, tag in citation]
    return citation


def _cited_elements(resource: Element) -> Iterator[tuple[str, Element]]:
    for child in resource:
        if child.tag == "creators":
            yield from (("creator", name) for name in child.iterfind("creator/creatorName"))
        elif child.tag == "titles":
            yield from (("title", title) for title in child.iterfind("title"))
        elif child.tag in _CITED:
            yield _CITED[child.tag], child


def drafts_of(resource: Element, leftovers: Leftovers) -> list[Draft]:
    draft = Draft()
    leftovers.unplaced.update(it.tag for it in resource if it.tag not in _PLACED)
    for name, text, language in sorted(citation_of(resource), key=lambda it: it[0] == "alternative"):
        if name in ("title", "alternative"):
            draft.titles.append(marked(text, language))
        elif name == "date":
            draft.date = draft.date or text
        elif name == "type":
            draft.add_all("type", [" ".join(text.split()), text_at(resource, "resourceType")])
    draft.date = draft.date or text_at(resource, "dates/date[@dateType='Issued']")
    for creator in resource.iterfind("creators/creator"):
        _add_agent(draft, "creator", creator)
    for contributor in resource.iterfind("contributors/contributor"):
        is_editor = role_of([contributor.get("contributorType", "other")]) == "editor"
        _add_agent(draft, "editor" if is_editor else "associate", contributor)
    for path, label in _TEXTS.items():
        draft.add_all(label, texts_at(resource, path))
    for subject in resource.iterfind("subjects/subject"):
        draft.add("about-what", text_of(subject), subject.get("xml:lang"))
    for description in resource.iterfind("descriptions/description"):
        if description.get("descriptionType") == "SeriesInformation":
            draft.add_host(text_of(description))
        else:
            draft.add("about-how", text_of(description), description.get("xml:lang"))
    for rights in (*resource.iterfind("rightsList/rights"), *resource.iterfind("rights")):
        draft.add_all("rights", [text_of(rights), " ".join(rights.get("rightsURI", "").split())])
    _add_identifiers(draft, resource)
    _add_related_items(draft, resource)
    return [draft]


def _add_agent(draft: Draft, role: Role, agent: Element) -> None:
    name, family, given = (text_at(agent, path) for path in (agent.tag + "Name", "familyName", "givenName"))
    if (family and given and "," not in name) or not name:
        name = personal_name(family, given)
    identifiers = [
        agent_address(text_of(it), it.get("nameIdentifierScheme", "")) for it in agent.iterfind("nameIdentifier")
    ]
    draft.add_agent(role, name, identifiers)


def _add_identifiers(draft: Draft, resource: Element) -> None:
    for element in resource.iterfind("identifier"):
        if not (text := text_of(element)).startswith("(:"):
            draft.add_identifier(text, element.get("identifierType", ""))
    for element in resource.iterfind("alternateIdentifiers/alternateIdentifier"):
        if text := text_of(element):
            scheme = element.get("alternateIdentifierType", "").upper()
            if scheme.endswith("ISSN"):
                draft.add_host("", [labelled(text, "issn")])
            else:
                draft.add_identifier(text, scheme)
    for element in resource.iterfind("relatedIdentifiers/relatedIdentifier"):
        if text := text_of(element):
            scheme = element.get("relatedIdentifierType", "")
            if scheme.endswith("ISSN") and element.get("relationType") in _HOSTS:
                draft.add_host("", [labelled(text, "issn")])
            else:
                draft.add("relation", labelled(text, scheme))


def _add_related_items(draft: Draft, resource: Element) -> None:
    for item in resource.iterfind("relatedItems/relatedItem"):
        title = text_at(item, "titles/title")
        numbers = [
            labelled(text, it.get("relatedItemIdentifierType", ""))
            for it in item.iterfind("relatedItemIdentifier")
            if (text := text_of(it))
        ]
        if item.get("relationType") in _HOSTS:
            parts = (text_at(item, path) for path in ("volume", "issue", "firstPage", "lastPage"))
            draft.add_host(title, numbers, enumeration(*parts))
        else:
            draft.add_all("relation", numbers or [title])
