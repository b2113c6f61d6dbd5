"""From a label as typed to the term it names (Kernel section 7)."""

import re
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.errors import limits
from kernel_rdf.model.dcmi import term_named_by
from kernel_rdf.model.terms import BY_LABEL, BY_SYNONYM, TERMS, Kind, Term

_WHITE_SPACE = re.compile(r"\s+")
_SYNONYM = re.compile(r"\(_?(h[0-9]+)_?\)\Z")
_FORBIDDEN = re.compile("[\x00-\x1f\x7f-\x9f:]|\\A[#<\ufeff]")
_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ufeff]")
_CACHED_LENGTH = 100

# ARK resolvers open a story with these labels, and the bare h's that follow belong to it.
SEGMENTS = {"erc-support": "support-erc", "erc-about": "about-erc", "erc-from": "meta-erc"}

_DATACITE = {"creator": "creator", "title": "title", "publisher": "publisher", "publicationyear": "date"}
_PROFILE_TERMS = {
    **{f"erc.{term.label}": term for term in TERMS if term.kind != "story"},
    **{f"dc.{term.label}": term for term in TERMS if term.story == "dublin-core"},
    **{f"datacite.{name}": BY_LABEL[label] for name, label in (_DATACITE | {"resourcetype": "type"}).items()},
}
NAMED_TERMS = BY_LABEL | BY_SYNONYM | _PROFILE_TERMS | {name: BY_LABEL[story] for name, story in SEGMENTS.items()}
_LOCAL_KINDS: dict[str, Kind] = {"_target": "target", "datacite": "datacite", "crossref": "datacite"}


class Label(NamedTuple):
    """A label's meaning. `base` is its normalised form without synonym or qualifier."""

    term: Term
    base: str
    has_synonym: bool


def tidy(name: str) -> str:
    """A label as it is displayed: case kept, white space reduced."""
    return _WHITE_SPACE.sub(" ", name).strip()


def normalize(name: str) -> str:
    """A label as it is compared.

    >>> normalize(" MARC  856")
    'marc_856'
    """
    return tidy(name).lower().replace(" ", "_")


def from_heading(heading: str) -> str:
    """A heading as a label, which can hold no colon and cannot start with # or <."""
    name = tidy(_UNWRITABLE.sub(" ", heading)).rstrip(": ").replace(":", ".")
    name = f"number {name[1:].strip()}" if name[:1] == "#" else name.lstrip("<# ")
    return tidy(name[: limits.LABEL_LENGTH])


def map_key(name: str) -> str:
    """A label or a heading as a map compares it.

    >>> map_key("Local:Shelf Mark") == map_key("local.shelf_mark")
    True
    """
    return normalize(from_heading(name)) or "_"


def is_mappable(term: Term) -> bool:
    """Whether this is a local label with no meaning of its own, as EZID's `_target` has."""
    return not term.iri and term.label not in _LOCAL_KINDS


def is_writable(name: str) -> bool:
    """Whether a line that starts with this label reads back as the same label."""
    return 0 < len(name) <= limits.LABEL_LENGTH and name == tidy(name) and not _FORBIDDEN.search(name)


def resolve(name: str) -> Label:
    """Find the term by coded synonym, else by normalised label, else by the label before a `/` qualifier.

    >>> [resolve(name).term.label for name in ("wer(h1)", "H2", "when/published", "dc.title", "MARC 856")]
    ['who', 'what', 'when', 'title', 'marc_856']
    """
    return _resolve_cached(name) if len(name) <= _CACHED_LENGTH else _resolve(name)


def _resolve(name: str) -> Label:
    key = normalize(name) or name
    synonym = _SYNONYM.search(key)
    base = (key[: synonym.start()].rstrip("_") if synonym else key).partition("/")[0].rstrip("_")
    if synonym and synonym[1] in BY_SYNONYM:
        return Label(BY_SYNONYM[synonym[1]], base, True)
    if base in NAMED_TERMS:
        return Label(NAMED_TERMS[base], base, base in BY_SYNONYM)
    return Label(Term(key, kind=_LOCAL_KINDS.get(key, "text"), dcmi=term_named_by(base)), key, False)


_resolve_cached = lru_cache(maxsize=4096)(_resolve)


def same_term(one: Term, other: Term) -> bool:
    """Kernel terms are singletons, but a local term is only its label."""
    return one.iri == other.iri and one.label == other.label
