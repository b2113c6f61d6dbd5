"""From an identifier in any spelling to the subjects that a store holds."""

from contextlib import suppress

from kernel_rdf.catalog.reading import Graph
from kernel_rdf.errors import IdentifierError, UsageError
from kernel_rdf.identifiers import normalize, resolver_url
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import IRI, ISBN, ISSN, PLAIN, URL

_STANDARD_NUMBERS = {"urn:ISSN:": ISSN, "urn:ISBN:": ISBN}


def spellings_of(identifier: str) -> list[str]:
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
        elif uri[:9] in _STANDARD_NUMBERS:
            forms.append(uri[:9].lower() + uri[9:])
    return [form for form in dict.fromkeys(forms) if form and form.isprintable()]


def subjects_named(graph: Graph, identifier: str) -> list[str]:
    """The subjects that are this identifier."""
    iris = [form for form in spellings_of(identifier) if is_iri(form)]
    held = graph.held(iris)
    return [iri for iri in iris if iri in held]


def subjects_listing(graph: Graph, identifier: str) -> list[str]:
    """The subjects that have it as a further identifier or as a location."""
    forms = spellings_of(identifier)
    statements = [(DCTERMS + "identifier", form, PLAIN) for form in forms]
    statements += [(URL, form, IRI) for form in forms if form.startswith("http") and is_iri(form)]
    statements += [(_STANDARD_NUMBERS[form[:9]], form[9:], PLAIN) for form in forms if form[:9] in _STANDARD_NUMBERS]
    return sorted(graph.subjects_with(statements)) if statements else []


def subjects_of(graph: Graph, identifier: str) -> list[str]:
    """The subjects that are this identifier, or failing that, those that list it."""
    return subjects_named(graph, identifier) or subjects_listing(graph, identifier)
