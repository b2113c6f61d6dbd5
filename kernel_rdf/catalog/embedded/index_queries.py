"""Criteria as FTS5 expressions. A folded word holds no quotation mark, so inside two it is never syntax."""

from collections.abc import Iterable

from kernel_rdf.catalog.embedded.index_files import decade_tags
from kernel_rdf.catalog.search.criteria import Criteria, Word
from kernel_rdf.catalog.search.fields import TAG


def expression_for(criteria: Criteria) -> str:
    """What every match meets. Years are only narrowed down to decades."""
    terms = [*map(_term, criteria.words), *(_term(word, "who joined_who") for word in criteria.who)]
    return " AND ".join([*terms, *_narrowing(criteria)])


def _narrowing(criteria: Criteria) -> list[str]:
    decades = [_any(f'"{tag}"' for tag in (TAG, *decade_tags(*span))) for span in criteria.years]
    return [*(f'"{tag}"' for tag in criteria.tags), *decades]


def tiers_for(criteria: Criteria) -> list[str]:
    """What the better matches meet, the best first: exact words before other forms, and who or what before the rest."""
    who = [_term(word, "who") for word in criteria.who]
    exact = [*who, *(_term(word, "who what rest", exact=True) for word in criteria.words)]
    in_heading = [_term(word, "who what", exact=True) for word in criteria.words]
    tiers = [[*who, *in_heading]]
    if len(in_heading) > 1:
        tiers.append([*exact, _any(in_heading)])
    if in_heading:
        tiers += [exact, [_term(word, "who what joined_who") for word in criteria.words]]
    narrowing = _narrowing(criteria)
    return [" AND ".join([*terms, *narrowing]) for terms in tiers if terms]


def _term(word: Word, columns: str = "", exact: bool = False) -> str:
    forms = _any(f'"{form}"' + "*" * word.is_prefix for form in word.forms[: 1 if exact else None])
    return f"{{{columns}}}: {forms}" if columns else forms


def _any(terms: Iterable[str]) -> str:
    return f"({' OR '.join(terms)})"
