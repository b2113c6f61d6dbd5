"""Search with standard SPARQL: the server finds likely subjects, and their records are checked here."""

import re
import unicodedata
from itertools import islice

from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.syntax import term
from kernel_rdf.catalog.search.criteria import Criteria
from kernel_rdf.catalog.search.fields import WHO, fields_of
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.catalog.stored_records import Graph, entries_about, in_lists
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import DC
from kernel_rdf.model.statement import EARLIEST_YEAR, LATEST_YEAR

# Each word is another pass over the graph, and the longest few leave little to check.
_WORDS_SENT = 3
_SUBJECTS_IN_A_PAGE = 2000
_FEWEST_CHECKED_AT_ONCE = 25
# Servers disagree on the lower case of a final sigma and of a dotted capital I.
_UNSURE = re.compile("[σς\u0307]")


def _pattern_for(criteria: Criteria, name: str) -> str:
    """A pattern that every matching subject meets, and few others do."""
    among_who = f"?p IN ({', '.join(f'<{predicate}>' for predicate in (*WHO, DC + 'creator'))})"
    tests = [f"isLiteral(?o) && {contains(word)}" for word in _longest(criteria.words)]
    tests += [f"{among_who} && {contains(word)}" for word in _longest(criteria.who)]
    patterns = [f"?s ?p ?o FILTER({test})" for test in tests]
    if criteria.years:
        first, last = criteria.years
        patterns.append(f"""?s ?p ?o FILTER(?p IN (<{EARLIEST_YEAR}>, <{LATEST_YEAR}>))
            FILTER NOT EXISTS {{ ?s <{EARLIEST_YEAR}> ?from FILTER(?from > {last:d}) }}
            FILTER NOT EXISTS {{ ?s <{LATEST_YEAR}> ?to FILTER(?to < {first:d}) }}""")
    return " ".join(
        f"{{ SELECT DISTINCT ?s WHERE {{ GRAPH <{name}> {{ {pattern} }} }} }}" for pattern in patterns or ["?s ?p ?o"]
    )


def search(endpoint: Endpoint, graph: Graph, name: str, criteria: Criteria, offset: int, count: int) -> list[Entry]:
    """A stretch of the records that match, in the server's order of subjects."""
    pages = endpoint.pages("?s", f"{_pattern_for(criteria, name)} FILTER(isIRI(?s))", _SUBJECTS_IN_A_PAGE)
    subjects = (text_of(node) for page in pages for (node,) in page)
    lists = in_lists(subjects, max(_FEWEST_CHECKED_AT_ONCE, offset + count))
    entries = (entry for some in lists for entry in entries_about(graph, some))
    return list(islice((it for it in entries if criteria.accept(fields_of(describe(it)[1]))), offset, offset + count))


def _longest(words: list[str]) -> list[str]:
    return sorted(words, key=len, reverse=True)[:_WORDS_SENT]


def contains(word: str) -> str:
    """A test that `?o` passes if it has the word in any case."""
    sure = max(_UNSURE.split(word.lower()), key=len)
    forms = dict.fromkeys([sure, unicodedata.normalize("NFD", sure)])
    return "(" + " || ".join(f"CONTAINS(LCASE(STR(?o)), {term(form)})" for form in forms) + ")"
