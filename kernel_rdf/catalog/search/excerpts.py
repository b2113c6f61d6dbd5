"""Why a record matches: the elements in which a search's words stand."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kernel_rdf.catalog.search.criteria import Criteria, Span, Word
from kernel_rdf.catalog.search.fields import IN_WHO, IN_XML, searched_texts
from kernel_rdf.catalog.search.words import APOSTROPHES, folded, is_word_character
from kernel_rdf.mapping.kernel import OWN_PREDICATES, predicate_of
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.namespaces import DCTERMS, LABEL

_BEFORE, _LONGEST = 40, 140


class Match(NamedTuple):
    """An element's label, an excerpt of its value, and the start and end in that of each thing that matched."""

    label: str
    text: str
    spans: tuple[Span, ...]


def matches_in(entry: Entry, criteria: Criteria) -> tuple[Match, ...]:
    """As few excerpts as show every word, and then the date if years were asked for."""
    wanted = [(word, False) for word in criteria.words] + [(word, True) for word in criteria.who]
    unseen = set(wanted)
    namespace = entry.label_namespace or LABEL
    labels = {iri: term.label for iri, term in OWN_PREDICATES.items()}
    labels |= {predicate_of(it.term, namespace): it.name for it in entry.outline.fields if not it.is_header}
    statements = describe(entry)[1]
    texts = [(place, it[0], text) for it in statements for place, text in searched_texts(it)]
    matches = []
    for place, predicate, text in sorted(texts, key=lambda it: (it[0] == IN_XML, it[0])):
        text = " ".join(text.split())
        found = {it: sorted(_spans(it[0], text)) for it in wanted if unseen and (place == IN_WHO or not it[1])}
        label = labels.get(predicate) or re.split("[/#]", predicate)[-1]
        while firsts := [spans[0] for it, spans in found.items() if spans and it in unseen]:
            start, end = _window(text, min(firsts))
            shown = {it: [span for span in spans if start <= span[0] and span[1] <= end] for it, spans in found.items()}
            unseen -= {it for it, spans in shown.items() if spans}
            matches.append(_excerpt(label, text, start, end, [span for spans in shown.values() for span in spans]))
    if criteria.years:
        dates = [
            (term.label, "; ".join(map(str, values))) for term, values, _ in groups_of(entry) if term.kind == "date"
        ]
        dates = dates or [("date", text) for predicate, text, _ in statements if predicate == DCTERMS + "date"]
        matches += [Match(label, text[:_LONGEST], ((0, len(text[:_LONGEST])),)) for label, text in dates]
    return tuple(dict.fromkeys(matches))


def _spans(word: Word, text: str) -> Iterator[Span]:
    """Where a word stands in text that is not folded."""
    pattern = word.pattern()
    # Apostrophes part words, join them, or join all but a final 's.
    views = [text]
    if any(it in text for it in APOSTROPHES):
        views += [re.sub(f"[{APOSTROPHES}]{unless}", "\xad", text) for unless in ("", r"(?!s\b)")]
    for view in filter(lambda it: pattern.search(folded(it)), views):
        pieces = list(map(folded, view))
        places = [index for index, piece in enumerate(pieces) for _ in piece]
        for found in pattern.finditer("".join(pieces)):
            end = places[found.end() - 1] + 1
            while end < len(text) and not pieces[end] and is_word_character(text[end]):
                end += 1
            yield places[found.start()], end


def _window(text: str, span: Span) -> Span:
    """A stretch around a span, cut between words where there are any."""
    start = max(0, min(span[0] - _BEFORE, len(text) - _LONGEST))
    end = max(start + _LONGEST, span[1])
    if start:
        start = text.find(" ", start, span[0]) + 1 or start
    if end < len(text) and (space := text.rfind(" ", span[1], end + 1)) > 0:
        end = space
    return start, end


def _excerpt(label: str, text: str, start: int, end: int, spans: list[Span]) -> Match:
    merged: list[Span] = []
    for first, last in sorted(spans):
        if merged and first <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(last, merged[-1][1])
        else:
            merged.append((first, last))
    before, after = "…" * (start > 0), "…" * (end < len(text))
    shift = len(before) - start
    return Match(
        label, before + text[start:end] + after, tuple((first + shift, last + shift) for first, last in merged)
    )
