"""What a record offers to a search."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from hashlib import blake2b
from html import unescape
from typing import NamedTuple

from kernel_rdf.catalog.search.missing_values import CODE_DATATYPES, has_code, is_name, remark_in, split_remarks
from kernel_rdf.catalog.search.words import folded, without_apostrophes
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import BIBO, DC, DCTERMS, ERC, FOAF, KR, RDF, RDFS, SCHEMA, SKOS
from kernel_rdf.model.statement import EARLIEST_YEAR, IRI, LATEST_YEAR, LAYOUT, OWN_TERM, Statement
from kernel_rdf.syntax.lines import XML_LABELS

WHO = (ERC + "h1", DCTERMS + "creator")
TITLE = DCTERMS + "title"
# Each is the name of a Dublin Core property, and is known in a field by its first letter.
TEXT_FACETS = ("creator", "subject", "type")
# No folded word holds this character, so a token that starts with it meets no search word.
TAG = "§"
SEPARATOR = "\0"
IN_WHO, IN_WHAT, IN_REST, IN_XML, _EARLIEST, _LATEST, _UNSEARCHED = range(7)
_WHAT = (ERC + "h2", TITLE, DCTERMS + "alternative")
_VOCABULARIES = (ERC, DCTERMS, KR, SCHEMA, BIBO, RDF, RDFS, DC, FOAF, SKOS)
_MARKUP = re.compile("<[^<>]*>")
_LOCAL, _HEADING = "local", "heading"
_KEPT_AS = {TITLE: _HEADING} | {DCTERMS + name: name[0] for name in TEXT_FACETS}
_NOT_TEXT = (IRI, OWN_TERM)
_SORTED_CHARACTERS = 80


class Fields(NamedTuple):
    """A record's folded words, its years and its facets. An open end is None, as are both of an undated record."""

    who: str
    what: str
    rest: str
    earliest: int | None
    latest: int | None
    joined_who: str  # words that had an apostrophe, without it
    joined_rest: str
    title: str  # as it is sorted
    facets: str  # each value after its facet's letter, with `SEPARATOR` between them
    tags: str  # a token for each of those
    labels: str  # the predicates of local labels, with spaces between them


def is_local(predicate: str) -> bool:
    """Whether a predicate belongs to none of the vocabularies that records are mapped to."""
    return not predicate.startswith(_VOCABULARIES)


def facet_key(value: str) -> str:
    """What the spellings of one facet value share."""
    return unicodedata.normalize("NFC", value).lower()


@lru_cache(maxsize=1024)
def tag_of(lettered: str) -> str:
    """The token of a facet's letter and value."""
    return TAG + blake2b(facet_key(lettered).encode(errors="replace"), digest_size=8).hexdigest()


@lru_cache(maxsize=4096)
def _role_of(predicate: str) -> tuple[int, str | None]:
    """Where a predicate's words go, and what else is kept of it."""
    name = predicate.replace("#", "/").rpartition("/")[2]
    kept_as = _LOCAL if is_local(predicate) else _KEPT_AS.get(predicate)
    is_bookkeeping = name.startswith("_") and not name.startswith(("_target", "_x"))
    if predicate == LAYOUT or is_bookkeeping:
        return _UNSEARCHED, kept_as
    if name in XML_LABELS:
        return IN_XML, kept_as
    years = {EARLIEST_YEAR: _EARLIEST, LATEST_YEAR: _LATEST}
    return IN_WHO if predicate in WHO else IN_WHAT if predicate in _WHAT else years.get(predicate, IN_REST), kept_as


def searched_texts(statement: Statement) -> Iterator[tuple[int, str]]:
    """The texts of a statement that are searched, each with its place."""
    predicate, text, kind = statement
    place = _role_of(predicate)[0]
    if kind in _NOT_TEXT or place > IN_XML:
        return
    if place == IN_XML:
        # Its text is the record's, but its tags are not.
        text = unescape(_MARKUP.sub("\n", text))
    text, remark = ("", remark_in(text)) if kind in CODE_DATATYPES else split_remarks(text)
    if text:
        yield place, text
    if remark:
        yield IN_WHO if place == IN_WHO and is_name(remark) else IN_REST, remark


def fields_in(entry: Entry) -> Fields:
    """The fields of a record that is not yet statements."""
    return fields_of(describe(entry)[1])


def fields_of(statements: list[Statement]) -> Fields:
    """Gather a record's text. A value that both layers hold counts once."""
    texts: tuple[dict[str, None], ...] = ({}, {}, {}, {}, {}, {}, {})
    facets: list[str] = []
    labels: dict[str, None] = {}
    title = ""
    for predicate, text, kind in statements:
        place, kept_as = _role_of(predicate)
        if kept_as:
            if kept_as is _HEADING:
                title = title or text
            elif kept_as is _LOCAL:
                labels[predicate] = None
            else:
                facets.append(kept_as + text)
        if kind and (kind in _NOT_TEXT or (kind in CODE_DATATYPES and not remark_in(text))):
            continue
        if place > IN_XML or not (place == IN_XML or kind in CODE_DATATYPES or (":" in text and has_code(text))):
            texts[place][text] = None
        else:
            for found_in, searched in searched_texts((predicate, text, kind)):
                texts[min(found_in, IN_REST)][searched] = None
    who, what, rest = " ".join(texts[IN_WHO]), " ".join(texts[IN_WHAT]), " ".join(texts[IN_REST])
    earliest, latest, folded_what = texts[_EARLIEST], texts[_LATEST], folded(what)
    return Fields(
        folded(who),
        folded_what,
        folded(rest),
        int(next(iter(earliest))) if earliest else None,
        int(next(iter(latest))) if latest else None,
        without_apostrophes(who),
        without_apostrophes(f"{what} {rest}"),
        " ".join((folded_what if title == what else folded(title))[:_SORTED_CHARACTERS].split()),
        SEPARATOR.join(facets),
        " ".join(map(tag_of, facets)),
        " ".join(labels),
    )
