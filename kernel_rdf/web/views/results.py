"""What a search found, for a page and for a program."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import pairwise
from typing import NamedTuple

from kernel_rdf.catalog import FacetValue, Match, SearchPage
from kernel_rdf.catalog.search.fields import facet_key
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.searches import FACETS, Search
from kernel_rdf.web.views.summary import Summary, summary_of

_HEADINGS = {"creator": "Creators", "subject": "Subjects", "type": "Types", "decade": "Decades"}
_LONGEST_TITLE = 200
_BARS = 16


class Choice(NamedTuple):
    """A facet's value, and the search that it leads to. That is "" if the search has it already."""

    text: str
    records: int
    link: str


class Facet(NamedTuple):
    """One of the ways to narrow a search."""

    name: str
    heading: str
    choices: list[Choice]

    @property
    def most(self) -> int:
        """The count of the longest bar."""
        return max(choice.records for choice in self.choices)

    @property
    def stretches(self) -> tuple[list[Choice], list[Choice], list[Choice]]:
        """The decades before the fullest run that a chart has room for, that run, and those after it."""
        starts = range(max(1, len(self.choices) - _BARS + 1))
        start = max(starts, key=lambda at: sum(it.records for it in self.choices[at : at + _BARS]))
        return self.choices[:start], self.choices[start : start + _BARS], self.choices[start + _BARS :]


class Hit(NamedTuple):
    """A record in a list. A reason is a label, and a text in pieces, of which every second one matched."""

    summary: Summary
    title: str
    words_in_title: list[str]
    reasons: list[tuple[str, list[str]]]


def value_in_words(name: str, value: str | int) -> str:
    """A facet's value as a page shows it.

    >>> value_in_words("decade", 1950), value_in_words("decade", "-50"), value_in_words("type", "1950")
    ('1950s', '51 to 42 BCE', '1950')
    """
    digits = str(value).strip().removesuffix("s")
    if name != "decade" or not (digits.removeprefix("-").isdecimal() and len(digits) < 12):
        return str(value)
    return f"{digits}s" if (year := int(digits)) >= 0 else f"{1 - year} to {-8 - year} BCE"


def facets_of(found: SearchPage, search: Search, here: Addresses) -> list[Facet]:
    """The facets that have any values."""
    chosen = {(name, facet_key(value_in_words(name, value))) for name, value in search.narrowing}

    def choices(name: str, values: Sequence[FacetValue]) -> Iterator[Choice]:
        for it in values:
            text = value_in_words(name, it.value)
            is_chosen = (name, facet_key(text)) in chosen
            yield Choice(text, it.count, "" if is_chosen else here.of_search(search.adding(name, it.value).fields))

    return [
        Facet(name, _HEADINGS[name], [*choices(name, found.facets[name])]) for name in FACETS if found.facets.get(name)
    ]


def hits_of(found: SearchPage) -> Iterator[Hit]:
    """Every hit shows its title and its date, so a match in those is not quoted again."""
    for record in found:
        summary = summary_of(record)
        title = " ".join((summary.citation.title or "Untitled record").split())
        title = title if len(title) <= _LONGEST_TITLE else title[:_LONGEST_TITLE].rsplit(" ", 1)[0] + "…"
        in_title, reasons = [], []
        for match in found.why(record):
            if match.label in ("what", "title") and match.text.strip("…") in title:
                in_title += _pieces(match)[1::2]
            elif match.label not in ("when", "date") or match.spans != ((0, len(match.text)),):
                reasons.append((match.label, _pieces(match)))
        yield Hit(summary, title, list(dict.fromkeys(in_title)), reasons)


def _pieces(match: Match) -> list[str]:
    cuts = [0, *(end for span in match.spans for end in span), len(match.text)]
    return [match.text[start:end] for start, end in pairwise(cuts)]


def as_json(found: SearchPage, number: int, next_page: str | None, here: Addresses) -> dict[str, object]:
    """The answer to `format=json`. docs/serving.md describes it."""
    results = []
    for record in found:
        summary = summary_of(record)
        results.append(
            {
                "subject": summary.subject,
                "identifier": summary.identifier,
                "url": here.in_full(here.of_record(summary.subject)),
                "title": summary.citation.title,
                "creators": summary.citation.creators,
                "dates": summary.citation.dates,
                "years": summary.citation.years,
                "locations": () if summary.withdrawal else summary.citation.locations,
                "is_public": summary.is_public,
                "matches": [match._asdict() for match in found.why(record)],
            }
        )
    return {
        "total": found.total,
        "total_is_exact": found.total_is_exact,
        "page": number,
        "next": next_page and here.in_full(next_page),
        "results": results,
        "facets": {name: [asdict(it) for it in values] for name, values in found.facets.items()},
        "facets_are_exact": found.facets_are_exact,
        "notes": found.notes,
    }
