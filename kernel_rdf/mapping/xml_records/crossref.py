"""Crossref's deposits and query results. A work comes inside its journal, book or proceedings, which is its `in`."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.roles import role_of
from kernel_rdf.mapping.xml_records.spelling import agent_address, enumeration, labelled, marked, personal_name
from kernel_rdf.mapping.xml_records.trees import text_at, text_of, texts_at

_PARTS = ("journal_article", "content_item", "conference_paper", "dataset")
_TYPES = {
    "journal_article": "journal article", "content_item": "book chapter", "conference_paper": "conference paper",
    "posted_content": "posted content", "peer_review": "peer review", "report-paper": "report",
    "pending_publication": "pending publication", "conference": "proceedings", "sa_component": "component",
}  # fmt: skip
_TITLES = ("titles/title", "full_title", "proceedings_title")
_DATES = (
    "publication_date", "posted_date", "approval_date", "review_date", "database_date/publication_date",
    "database_date/creation_date",
)  # fmt: skip
_PUBLISHERS = ("publisher/publisher_name", "institution/institution_name")
_PLACED = {path.partition("/")[0] for path in (*_TITLES, *_DATES, *_PUBLISHERS)} | {
    "contributors", "person_name", "doi_data", "doi", "abstract", "description", "pages", "isbn", "issn", "program",
    "series_metadata", "journal_volume", "issue",
}  # fmt: skip
# Each part takes its own copy of the whole's title, date and authors.
_MOST_REPEATED = 8 * limits.RECORD_BYTES
_ELEMENT_SIZE = 32


def drafts_of(work: Element, leftovers: Leftovers) -> list[Draft]:
    """The parts if there are any, or else the whole."""
    # The issue comes before its journal.
    wholes = work.findall("journal_issue") + [
        it for it in work if it.tag.endswith("_metadata") and it.tag != "event_metadata"
    ]
    if work.tag == "sa_component":
        return [_draft(it, [], "component", leftovers) for it in work.iterfind("component_list/component")]
    if not (parts := [it for it in work if it.tag in _PARTS]):
        own, *hosts = wholes or [work]
        return [_draft(own, hosts, "journal issue" if own.tag == "journal_issue" else work.tag, leftovers)]
    if len(parts) > 1 and len(parts) * sum(map(_size_of, wholes)) > _MOST_REPEATED:
        message = (
            f"with what its journal or book says repeated for each of its {len(parts):,} parts, the record is larger "
            f"than the limit of {_MOST_REPEATED // 2**20} MiB"
        )
        raise RecordError(message, "record-too-large")
    # A deposit may register a book together with its chapters. A query's result only names the chapter's book.
    is_registered = work.tag == "book" and len(parts) > 1 and wholes and text_at(wholes[0], "doi_data/doi")
    books = [_draft(wholes[0], [], "book", leftovers)] if is_registered else []
    return books + [_draft(part, wholes, part.tag, leftovers) for part in parts]


def _size_of(tree: Element) -> int:
    return sum(_ELEMENT_SIZE + len(it.text or "") + len(it.tail or "") for it in tree.iter())


def _draft(own: Element, hosts: list[Element], kind: str, leftovers: Leftovers) -> Draft:
    draft, levels = Draft(), [own, *hosts]
    leftovers.unplaced.update(it.tag for it in own if it.tag not in _PLACED)
    draft.titles = list(_titles(own))
    # A chapter with no authors of its own is by those of its book.
    for level in (own, *(it for it in hosts if it.tag.startswith("book"))):
        if not draft.agents:
            _add_agents(draft, level)
    draft.date = next(filter(None, map(_date, levels)), "")
    draft.add_identifier(text_at(own, "doi_data/doi") or text_at(own, "doi"), "doi")
    draft.add_identifier(text_at(own, "doi_data/resource"))
    for scheme in ("isbn", "issn"):
        for text in texts_at(own, scheme):
            draft.add_identifier(text, scheme)
    draft.add("type", _TYPES.get(kind, kind))
    for abstract in (*own.iterfind("abstract"), *own.iterfind("description")):
        draft.add("about-how", " ".join(texts_at(abstract, ".//p")) or text_of(abstract), abstract.get("xml:lang"))
    draft.add("publisher", _first(levels, *_PUBLISHERS))
    draft.add("language", next((it.get("language", "").strip() for it in levels if it.get("language")), ""))
    draft.add_all("rights", texts_at(own, "program/license_ref") + texts_at(own, "crossmark//license_ref"))
    draft.add_all("relation", texts_at(own, "program/related_item/*[@relationship-type]"))
    hosts = hosts or own.findall("series_metadata")
    numbers = [labelled(it, scheme) for host in hosts for scheme in ("issn", "isbn") for it in texts_at(host, scheme)]
    volume, issue = _first(levels, "journal_volume/volume", "volume"), _first(levels, "issue")
    pages = text_at(own, "pages/first_page"), text_at(own, "pages/last_page")
    if hosts:
        draft.add_host(_first(hosts[::-1], *_TITLES), numbers, enumeration(volume, issue, *pages))
    return draft


def _first(levels: list[Element], *paths: str) -> str:
    return next((text for level in levels for path in paths if (text := text_at(level, path))), "")


def _titles(own: Element) -> Iterator[str]:
    for titles in own.iterfind("titles"):
        title, subtitle = text_at(titles, "title"), text_at(titles, "subtitle")
        yield f"{title.rstrip(': ')}: {subtitle}" if title and subtitle else title
        for original in titles.iterfind("original_language_title"):
            yield marked(text_of(original), original.get("language"))
    yield _first([own], *_TITLES[1:])


def _add_agents(draft: Draft, level: Element) -> None:
    for agent in (*level.iterfind("contributors/*"), *level.iterfind("person_name")):
        role = role_of([agent.get("contributor_role", "")])
        if agent.tag == "person_name":
            name = personal_name(*(text_at(agent, path) for path in ("surname", "given_name", "suffix")))
            draft.add_agent(role, name, [agent_address(text_at(agent, "ORCID"), "orcid")])
        elif agent.tag == "organization":
            draft.add_agent(role, text_of(agent))


def _date(level: Element) -> str:
    """The earliest, of print and online. A month above 12 is Crossref's code for a season."""
    for path in _DATES:
        dates = []
        for date in level.iterfind(path):
            year, month, day = (text_at(date, name) for name in ("year", "month", "day"))
            if re.fullmatch("0?[1-9]|1[0-2]", month):
                year += f"-{month:0>2}" + f"-{day:0>2}" * day.isdigit()
            dates += [year] * bool(year)
        if dates:
            # Within a year, a full date is taken to say more than the year alone.
            return min(dates, key=lambda text: text + "~")
    return ""
