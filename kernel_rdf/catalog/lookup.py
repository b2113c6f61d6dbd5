"""From an identifier in any spelling to the subjects that a store holds."""

from contextlib import suppress
from urllib.parse import unquote

from kernel_rdf.catalog.backend import View
from kernel_rdf.catalog.search.words import words_in
from kernel_rdf.errors import IdentifierError, UsageError
from kernel_rdf.identifiers import equivalent, normalize, resolver_url
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.derived import STANDARD_NUMBERS
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import IRI, PLAIN, URL

_IDENTIFIER = DCTERMS + "identifier"
_MOST_WORDS = 8


def _spellings_of(identifier: str) -> list[str]:
    """The identifier as typed, its normal form, and the forms that other people's RDF gives to subjects."""
    if not isinstance(identifier, str):
        raise UsageError(f"an identifier is text, not {type(identifier).__name__}")
    typed = identifier.strip()
    forms = [typed.removeprefix("<").removesuffix(">")]
    with suppress(IdentifierError):
        uri = normalize(typed)
        forms.append(uri)
        if url := resolver_url(uri):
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
    return [form for form in dict.fromkeys(forms) if form]


def subjects_of(view: View, identifier: str) -> list[str]:
    """The subjects that are this identifier or, failing that, those that list it."""
    return (
        subjects_spelled_as(view, identifier)
        or _listing(view, identifier)
        or _listing_in_any_spelling(view, identifier)
    )


def subjects_named(view: View, identifier: str) -> list[str]:
    """Only the subjects that are this identifier."""
    return subjects_spelled_as(view, identifier) or [
        subject for subject in _listing_in_any_spelling(view, identifier) if equivalent(subject, identifier)
    ]


def subjects_spelled_as(view: View, identifier: str) -> list[str]:
    """The subjects that are a usual spelling of this identifier. This takes no search."""
    iris = [form for form in _spellings_of(identifier) if is_iri(form)]
    held = view.held(iris)
    return [iri for iri in iris if iri in held]


def _listing(view: View, identifier: str) -> list[str]:
    forms = _spellings_of(identifier)
    statements = [(_IDENTIFIER, form, PLAIN) for form in forms if form.isprintable()]
    statements += [(URL, form, IRI) for form in forms if form.startswith("http") and is_iri(form)]
    numbers = [form for form in forms if form[:9] in STANDARD_NUMBERS and is_iri(form)]
    statements += [(STANDARD_NUMBERS[form[:9]], form[9:], PLAIN) for form in numbers]
    return sorted(view.subjects_with(statements)) if statements else []


def _listing_in_any_spelling(view: View, identifier: str) -> list[str]:
    """An ARK may stand behind any host and a DOI be in any case, so their spellings cannot all be tried."""
    uri = next((form for form in _spellings_of(identifier)[:2] if form.startswith("info:")), "")
    words = words_in(unquote(uri).partition("/")[2])[-_MOST_WORDS:]
    candidates = sorted(view.subjects_mentioning(words)) if words else []
    triples = view.triples(candidates) if candidates else []
    return sorted({subject for subject, (name, text, _) in triples if name == _IDENTIFIER and equivalent(text, uri)})
