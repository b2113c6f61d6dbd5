"""The ARK that EZID pairs with a DOI, and that people have cited in its place."""

import re
from urllib.parse import unquote

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.lookup import subjects_spelled_as
from kernel_rdf.catalog.stored_records import entries_about
from kernel_rdf.library.records import Record, record_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.statement import PLAIN
from kernel_rdf.model.terms import SHADOW_IDENTIFIER
from kernel_rdf.web.views.summary import ark_in

_STATED_BY = (SHADOW_IDENTIFIER.iri, LABEL + "_shadowedby")
# EZID's rule: the prefix 10.5072 becomes b5072, 10.15072 becomes c5072, and 10.25072 becomes d5072.
_FIRST_DIGIT = {"b": "", "c": "1", "d": "2"}
_BY_RULE = re.compile(r"ark:/([bcd])([0-9]{4})/(.+)")


def records_shadowed_by(catalog: Catalog, identifier: str) -> list[Record]:
    """The records that state this shadow ARK, or else that of the DOI which EZID's rule makes of it."""
    if not (ark := ark_in(identifier)):
        return []
    spellings = filter(str.isprintable, {identifier, ark, ark.replace("ark:/", "ark:", 1)})
    with backend_of(catalog).view() as view:
        subjects = sorted(view.subjects_with([(name, it, PLAIN) for it in spellings for name in _STATED_BY]))
        # In an ARK a hyphen counts for nothing, but in a DOI it does, so the ARK is tried as it was typed too.
        for found in filter(None, map(_BY_RULE.fullmatch, (re.sub("(?i)^ark:/?", "ark:/", identifier), ark))):
            doi = f"doi:10.{_FIRST_DIGIT[found[1]]}{found[2]}/{unquote(found[3])}"
            subjects = subjects or subjects_spelled_as(view, doi)
        return list(map(record_of, entries_about(view, subjects)))
