"""The citation inside the DataCite or Crossref XML of an EZID record."""

from kernel_rdf.mapping.xml_records import datacite
from kernel_rdf.mapping.xml_records.draft import Draft
from kernel_rdf.mapping.xml_records.kinds import first_draft, items_of_xml
from kernel_rdf.mapping.xml_records.trees import UnreadableXml, parse, without_prefixes

__all__ = ["UnreadableXml", "items_of_xml", "read_citation"]


def read_citation(xml: str) -> list[tuple[str, str, str]]:
    """Each Dublin Core property, with its text and its `xml:lang`. DataCite's texts are as they were written."""
    tree = without_prefixes(parse(xml.strip()))
    if tree.tag != "resource" and (draft := first_draft(tree, "crossref")):
        return _citation_of(draft)
    return datacite.citation_of(tree)


def _citation_of(draft: Draft) -> list[tuple[str, str, str]]:
    texts = {
        "creator": [value.text for value in draft.who().values()],
        "title": [title for title in draft.titles if title][:1],
        "publisher": draft.texts("publisher"),
        "date": [draft.date],
    }
    return [(name, text, "") for name, found in texts.items() for text in found if text]
