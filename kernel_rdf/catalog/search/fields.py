"""What a record offers to a search."""

import re
from functools import lru_cache
from html import unescape
from typing import NamedTuple

from kernel_rdf.catalog.search.words import folded
from kernel_rdf.model.namespaces import DCTERMS, ERC
from kernel_rdf.model.statement import EARLIEST_YEAR, IRI, LATEST_YEAR, LAYOUT, OWN_TERM, Statement
from kernel_rdf.syntax.lines import XML_LABELS

WHO = (ERC + "h1", DCTERMS + "creator")
_WHAT = (ERC + "h2", DCTERMS + "title", DCTERMS + "alternative")
_TAG = re.compile("<[^<>]*>")
_WHO, _TITLE, _REST, _EARLIEST, _LATEST, _XML, _UNSEARCHED = range(7)


class Fields(NamedTuple):
    """A record's words, and its years. An open end is None, and so are both ends of an undated record."""

    who: str
    what: str
    rest: str
    earliest: int | None
    latest: int | None


@lru_cache(maxsize=4096)
def _field_of(predicate: str) -> int:
    name = predicate.replace("#", "/").rpartition("/")[2]
    is_bookkeeping = name.startswith("_") and not name.startswith(("_target", "_x"))
    if predicate == LAYOUT or is_bookkeeping:
        return _UNSEARCHED
    if name in XML_LABELS:
        return _XML
    years = {EARLIEST_YEAR: _EARLIEST, LATEST_YEAR: _LATEST}
    return _WHO if predicate in WHO else _TITLE if predicate in _WHAT else years.get(predicate, _REST)


def fields_of(statements: list[Statement]) -> Fields:
    """Gather a record's text. A value that both layers hold counts once."""
    texts: tuple[dict[str, None], ...] = ({}, {}, {}, {}, {}, {}, {})
    for predicate, text, kind in statements:
        if kind != IRI and kind != OWN_TERM:
            texts[_field_of(predicate)][text] = None
    who, what, rest, earliest, latest, xml, _ = texts
    for document in xml:
        # Its text is the record's, but its tags are not.
        rest[unescape(_TAG.sub(" ", document))] = None
    return Fields(
        folded(" ".join(who)),
        folded(" ".join(what)),
        folded(" ".join(rest)),
        int(next(iter(earliest))) if earliest else None,
        int(next(iter(latest))) if latest else None,
    )
