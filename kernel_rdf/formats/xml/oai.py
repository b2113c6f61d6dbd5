"""A record of OAI-PMH: a header, and metadata of any kind that is known."""

import re
from xml.etree.ElementTree import Element

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.kinds import descriptions_in, drafts_of
from kernel_rdf.mapping.xml_records.trees import local_name, text_of

_HEADER = re.compile(r"<(?:[\w.-]++:)?header\b([^<>]*+)")
_DELETED = re.compile(r"""\bstatus\s*=\s*["']deleted""")


def is_deleted(xml: str) -> bool:
    header = _HEADER.search(xml)
    return bool(header and _DELETED.search(header[1]))


def drafts_in(record: Element, leftovers: Leftovers) -> list[Draft]:
    """What the metadata describes, marked with the header's identifier and datestamp."""
    parts = {local_name(part.tag): part for part in record}
    header = {local_name(it.tag): text_of(it) for it in parts.get("header", ())}
    identifier, metadata = header.get("identifier", ""), parts.get("metadata")
    if metadata is None:
        # Some aggregators save a record without that wrapper.
        metadata = Element("metadata")
        metadata.extend(part for name, part in parts.items() if name not in ("header", "about"))
    if metadata is None or not any(map(len, metadata)):
        raise RecordError(f"the record {excerpt(identifier)} has no metadata", "unknown-metadata")
    if not (found := next(descriptions_in(metadata), None)):
        message = f"the record {excerpt(identifier)} holds XML with the root {excerpt(metadata[0].tag)}"
        raise RecordError(f"{message}, which is of no known kind", "unknown-metadata")
    if "about" in parts:
        leftovers.unplaced["about"] += 1
    drafts = drafts_of(*found, leftovers)
    if len(drafts) == 1 and local_name(metadata[0].tag) == "RDF":
        _add_other_nodes(drafts[0], [it for it in metadata[0] if it is not found[1]], leftovers)
    for draft in drafts:
        draft.harvested_as(identifier, header.get("datestamp", ""), is_alone=len(drafts) == 1)
    return drafts


def _add_other_nodes(draft: Draft, nodes: list[Element], leftovers: Leftovers) -> None:
    """EDM gives the object's address in the aggregation beside it."""
    for node in nodes:
        leftovers.unplaced[node.tag] += 1
        for link in node:
            if local_name(link.tag) == "isShownAt":
                draft.add_identifier(link.get("rdf:resource", "").strip())
