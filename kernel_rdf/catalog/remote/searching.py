"""Search with standard SPARQL: the server finds likely subjects, and their records are checked here."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.syntax import term
from kernel_rdf.catalog.results import Counts
from kernel_rdf.catalog.search.criteria import FAR, Criteria, Word
from kernel_rdf.catalog.search.facets import facets_of_records
from kernel_rdf.catalog.search.fields import TITLE, WHO, Fields, facet_key, fields_in
from kernel_rdf.catalog.search.ordering import Sort, sort_key
from kernel_rdf.catalog.search.words import APOSTROPHES
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.catalog.stored_records import Graph, entries_about, in_lists
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import DC, DCTERMS
from kernel_rdf.model.statement import EARLIEST_YEAR, LATEST_YEAR

# So many records are read in order to rank and count them. Of more, so many are a sample.
MOST_READ = 500
# Each word is another pass over the graph, and the longest few leave little to check.
_WORDS_SENT = 3
_SUBJECTS_IN_A_PAGE = 2000
_FEWEST_CHECKED_AT_ONCE = 25
# Servers disagree on the lower case of a final sigma and of a dotted capital I.
_UNSURE = re.compile("[σς\u0307]")
_ACCENTS = "This store is searched with standard SPARQL, so accents must be typed as the records have them."
_UNRANKED = "This store cannot rank so many matches, so they are in the order of their identifiers."


class Search:
    """One search. Few matches are ranked and counted as in a directory; for many, the result says what is missing."""

    def __init__(self, endpoint: Endpoint, graph: Graph, name: str, criteria: Criteria) -> None:
        self._endpoint = endpoint
        self._graph = graph
        self._name = name
        self._criteria = criteria
        self._pattern = f"{_pattern_for(criteria, name)} FILTER(isIRI(?s))"

    def run(self, sort: Sort, offset: int, count: int, with_facets: bool) -> tuple[list[Entry], Counts]:
        """A stretch of the records that match, and the counts of them all."""
        notes = [_ACCENTS] if self._criteria.words or self._criteria.who else []
        subjects = self._subjects("?s", self._pattern)
        first = list(islice(subjects, MOST_READ + 1))
        if len(first) <= MOST_READ:
            found = sorted(self._checked(first, MOST_READ), key=lambda it: sort_key(self._criteria, sort, it[1]))
            facets = facets_of_records(fields for _, fields in found) if with_facets else None
            counts = Counts(len(found), facets=facets, notes=tuple(notes))
            return [entry for entry, _ in found[offset : offset + count]], counts
        notes += [_UNRANKED] if sort == "relevance" and self._criteria.words else []
        ordered = chain(first, subjects) if sort == "relevance" else self._sorted_by(sort)
        matches = self._checked(ordered, max(_FEWEST_CHECKED_AT_ONCE, offset + count))
        read = [entry for entry, _ in islice(matches, offset + count)]
        counts = self._estimated() if with_facets else Counts(None, total_is_exact=False)
        if len(read) < offset + count:
            counts = counts._replace(total=len(read), total_is_exact=True)
        elif counts.total is not None:
            counts = counts._replace(total=max(counts.total, len(read)))
        return read[offset:], counts._replace(notes=(*notes, *counts.notes))

    def _subjects(self, variables: str, pattern: str) -> Iterator[str]:
        seen = set()
        for row in chain.from_iterable(self._endpoint.pages(variables, pattern, _SUBJECTS_IN_A_PAGE)):
            if (subject := text_of(row[-1])) not in seen:
                seen.add(subject)
                yield subject

    def _checked(self, subjects: Iterable[str], at_once: int) -> Iterator[tuple[Entry, Fields]]:
        for some in in_lists(subjects, at_once):
            for entry in entries_about(self._graph, some):
                if self._criteria.accept(fields := fields_in(entry)):
                    yield entry, fields

    def _sorted_by(self, sort: Sort) -> Iterator[str]:
        """The subjects that have a year or a title, in the server's order of those, and then the others."""
        if sort == "title":
            valued = f"GRAPH <{self._name}> {{ ?s <{TITLE}> ?title }} BIND(LCASE(STR(?title)) AS ?key)"
        else:
            valued = f"GRAPH <{self._name}> {{ ?s ?end ?key FILTER(?end IN (<{EARLIEST_YEAR}>, <{LATEST_YEAR}>)) }}"
        seen = set()
        for subject in self._subjects("?key ?s", f"{self._pattern} {valued}"):
            seen.add(subject)
            yield subject
        yield from (subject for subject in self._subjects("?s", self._pattern) if subject not in seen)

    def _estimated(self) -> Counts:
        """A digest of the subject picks a sample that has nothing to do with what the records say."""
        likely = self._endpoint.count(self._pattern, "DISTINCT ?s")
        below = f"{min(16**8 - 1, 16**8 * MOST_READ // max(likely, 1)):08x}"
        sample = list(self._subjects("?s", f'{self._pattern} FILTER(MD5(STR(?s)) < "{below}")'))
        if not sample:
            return Counts(None, total_is_exact=False, notes=("This store cannot count so many matches.",))
        found, scale = [fields for _, fields in self._checked(sample, MOST_READ)], likely / len(sample)
        note = f"This store cannot count so many matches, so the counts are estimated from {len(sample):,} records."
        return Counts(round(len(found) * scale), False, facets_of_records(found, scale), False, (note,))


def _pattern_for(criteria: Criteria, name: str) -> str:
    """A pattern that every matching subject meets, and few others do."""
    among_who = f"?p IN ({', '.join(f'<{predicate}>' for predicate in (*WHO, DC + 'creator'))})"
    tests = [f"isLiteral(?o) && {_may_have(word)}" for word in _longest(criteria.words)]
    tests += [f"{among_who} && {_may_have(word)}" for word in _longest(criteria.who)]
    tests += [
        f"?p IN (<{DCTERMS}{facet}>, <{DC}{facet}>) && {contains(facet_key(value))}"
        for facet, value in criteria.facets[:_WORDS_SENT]
    ]
    patterns = [f"?s ?p ?o FILTER({test})" for test in tests]
    if criteria.years:
        first, last = max(-FAR, *(it[0] for it in criteria.years)), min(FAR, *(it[1] for it in criteria.years))
        patterns.append(f"""?s ?p ?o FILTER(?p IN (<{EARLIEST_YEAR}>, <{LATEST_YEAR}>))
            FILTER NOT EXISTS {{ ?s <{EARLIEST_YEAR}> ?from FILTER(?from > {last:d}) }}
            FILTER NOT EXISTS {{ ?s <{LATEST_YEAR}> ?to FILTER(?to < {first:d}) }}""")
    return " ".join(
        f"{{ SELECT DISTINCT ?s WHERE {{ GRAPH <{name}> {{ {pattern} }} }} }}" for pattern in patterns or ["?s ?p ?o"]
    )


def _longest(words: Sequence[Word]) -> list[Word]:
    return sorted(words, key=lambda word: len(word.typed), reverse=True)[:_WORDS_SENT]


def _may_have(word: Word) -> str:
    """A test that `?o` passes if it has any form of the word, or has it with an apostrophe inside."""
    typed = word.typed.lower()
    shared = min(sum(a == b for a, b in zip(word.forms[0], form, strict=False)) for form in word.forms)
    stem = typed[: len(typed) - len(word.forms[0]) + shared]
    bare = "LCASE(STR(?o))"
    for apostrophe in APOSTROPHES:
        bare = f'REPLACE({bare}, {term(apostrophe)}, "")'
    has_one = " || ".join(f"CONTAINS(STR(?o), {term(apostrophe)})" for apostrophe in APOSTROPHES)
    return f"({contains(stem)} || (({has_one}) && CONTAINS({bare}, {term(stem)})))"


def contains(word: str) -> str:
    """A test that `?o` passes if it has the word in any case."""
    sure = max(_UNSURE.split(word.lower()), key=len)
    forms = dict.fromkeys([sure, unicodedata.normalize("NFD", sure)])
    return "(" + " || ".join(f"CONTAINS(LCASE(STR(?o)), {term(form)})" for form in forms) + ")"
