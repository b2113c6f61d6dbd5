"""From an identifier in any spelling to the subjects that a store holds."""

import re
from contextlib import suppress
from functools import lru_cache
from urllib.parse import unquote

from kernel_rdf.catalog.backend import View
from kernel_rdf.catalog.search.words import words_in
from kernel_rdf.catalog.stored_records import entries_about
from kernel_rdf.errors import IdentifierError, UsageError
from kernel_rdf.identifiers import isbn, normalize, urn
from kernel_rdf.identifiers.former import former_reading, likely_spellings
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.identifiers.lookup import resolver_of
from kernel_rdf.identifiers.unicode_forms import comparable, forms_of
from kernel_rdf.mapping.derived import STANDARD_NUMBERS
from kernel_rdf.mapping.former_subjects import subject_today
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import IRI, PLAIN, URL

_IDENTIFIER = DCTERMS + "identifier"
_MOST_WORDS = 8
_MOST_DOUBLED = 4


def subjects_of(view: View, identifier: str) -> list[str]:
    """The subjects that are this identifier or, failing that, those that list it."""
    found = (
        subjects_spelled_as(view, identifier)
        or _listing(view, identifier)
        or _listing_in_any_spelling(view, identifier)
    )
    if not found and (uri := _normal_form(identifier)) and (whole := urn.whole_of(uri)) != uri:
        # RFC 8141 makes the two equivalent, but a part with a record of its own comes first.
        return subjects_of(view, whole)
    return found


def subjects_named(view: View, identifier: str) -> list[str]:
    """Only the subjects that are this identifier, or whose records would all get it if they were loaded today."""
    if found := subjects_spelled_as(view, identifier):
        return found
    uri = _normal_form(identifier)
    for subject in _listing_in_any_spelling(view, identifier):
        today = [subject_today(entry) for entry in entries_about(view, [subject])]
        if _is_spelling(subject, uri) or (today and all(_is_spelling(it, uri) for it in today)):
            found.append(subject)
    return found


def subjects_spelled_as(view: View, identifier: str) -> list[str]:
    """The subjects that are a usual spelling of this identifier or, failing that, a rarer one. This takes no search."""
    if not isinstance(identifier, str):
        raise UsageError(f"an identifier is text, not {type(identifier).__name__}")
    return _held(view, _usual_spellings(identifier)) or _held(view, _rarer_spellings(identifier))


def _held(view: View, forms: list[str]) -> list[str]:
    iris = [form for form in forms if is_iri(form)]
    held = view.held(iris) if iris else set()
    return [iri for iri in iris if iri in held]


@lru_cache(maxsize=8)
def _normal_form(identifier: str) -> str:
    with suppress(IdentifierError):
        return normalize(identifier)
    return ""


def _is_spelling(text: str, uri: str) -> bool:
    """Unlike `equivalent`, this keeps the parts of one work apart."""
    return comparable(_normal_form(text)) == comparable(uri)


def _as_typed(identifier: str) -> str:
    return identifier.strip().removeprefix("<").removesuffix(">")


@lru_cache(maxsize=8)
def _usual_spellings(identifier: str) -> list[str]:
    """The identifier as typed, its normal form today and in release 1.0, and other people's forms of that."""
    forms = [_as_typed(identifier), *_with_foreign_forms(_normal_form(identifier))]
    if former := former_reading(identifier):
        forms += _with_foreign_forms(former.info or former.urn or former.iri or "")
    return [form for form in dict.fromkeys(forms) if form]


def _with_foreign_forms(uri: str) -> list[str]:
    """A URI, and the forms that other people's RDF gives to such a subject."""
    forms = [uri]
    if url := resolver_of(uri):
        forms += [url, url.replace("https:", "http:", 1)]
    if uri.startswith("info:"):
        namespace, _, rest = uri.removeprefix("info:").partition("/")
        forms.append(f"{namespace}:{rest}")
        if namespace == "ark":
            forms += [f"{start}ark:/{rest}" for start in ("", "https://n2t.net/", "http://n2t.net/")]
        elif namespace == "doi":
            forms += [f"{scheme}://dx.doi.org/{rest}" for scheme in ("http", "https")]
            forms += [form.lower() for form in forms]
    elif uri[:9] in STANDARD_NUMBERS:
        forms.append(uri[:9].lower() + uri[9:])
    return forms


def _rarer_spellings(identifier: str) -> list[str]:
    """The other Unicode forms, and subjects that release 1.0 gave to other spellings."""
    uri = _normal_form(identifier)
    formers = likely_spellings(uri)
    if uri.startswith("info:ark/"):
        formers += [form for it in (uri, *formers) for form in _with_a_separator_doubled(it)]
    return list(dict.fromkeys(_unicode_spellings(identifier) + formers))


@lru_cache(maxsize=8)
def _unicode_spellings(identifier: str) -> list[str]:
    forms = [form for uri in forms_of(_normal_form(identifier)) for form in _with_foreign_forms(uri)]
    typed = _as_typed(identifier)
    # A subject may have a scheme that nobody else knows, and a listed identifier none at all.
    return forms if typed.startswith("info:") else forms + forms_of(typed)


def _with_a_separator_doubled(ark: str) -> list[str]:
    ends = [found.end() for found in re.finditer("[./]", ark.partition("#")[0])]
    return [ark[:end] + ark[end - 1 :] for end in ends[1 : 1 + _MOST_DOUBLED]]


def _listing(view: View, identifier: str) -> list[str]:
    forms = list(dict.fromkeys(_usual_spellings(identifier) + _unicode_spellings(identifier)))
    statements = [(_IDENTIFIER, form, PLAIN) for form in forms if form.isprintable()]
    statements += [(URL, form, IRI) for form in forms if form.startswith("http") and is_iri(form)]
    numbers = [form for form in forms if form[:9] in STANDARD_NUMBERS and is_iri(form)]
    statements += [(STANDARD_NUMBERS[form[:9]], form[9:], PLAIN) for form in numbers]
    return sorted(view.subjects_with(statements)) if statements else []


def _listing_in_any_spelling(view: View, identifier: str) -> list[str]:
    """An ARK may stand behind any host, a DOI be in any case and anything in quotes, so not all can be tried."""
    uri = _normal_form(identifier)
    for words in _searches_for(uri, identifier) if uri else []:
        candidates = sorted(view.subjects_mentioning(words))
        triples = view.triples(candidates) if candidates else []
        names = {(subject, text) for subject, (name, text, _) in triples if name == _IDENTIFIER}
        names.update((subject, subject) for subject in candidates)
        if found := sorted({subject for subject, text in names if _is_spelling(text, uri)}):
            return found
    return []


def _searches_for(uri: str, typed: str) -> list[list[str]]:
    """Sets of words, one of which a record's spelling of the identifier is likely to have."""
    name = uri.partition("/" if uri.startswith("info:") else ":")[2]
    if uri.startswith(isbn.URN_PREFIX) and isbn.is_valid(uri):
        from stdnum.isbn import split, to_isbn10

        digits = uri.removeprefix(isbn.URN_PREFIX)
        texts = [digits, " ".join(split(digits)[1:-1]), digits[3:], to_isbn10(digits) if digits[2] == "8" else ""]
    elif uri[:9] in STANDARD_NUMBERS:
        texts = [uri[9:], uri[9:].replace("-", "")]
    else:
        name = name.removeprefix("uuid:")
        texts = [unquote(name), name, *(form.partition(":")[2] for form in forms_of(f"x:{name}"))]
    searches: list[list[str]] = []
    for text in (*texts, typed):
        words = words_in(text.lower())
        # More words than an earlier search had can find nothing new.
        if words and not any(set(earlier) <= set(words) for earlier in searches):
            searches.append(words[-_MOST_WORDS:])
    return searches
