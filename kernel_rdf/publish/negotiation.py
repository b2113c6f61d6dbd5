"""Content negotiation, as patterns that Apache and nginx share.

This follows recipes 3 (hash names) and 4 (slash names) of the W3C's "Best Practice Recipes for Publishing RDF
Vocabularies": a name answers 303 See Other, with RDF/XML as the default. Unlike the recipes, it heeds q-values.
"""

import re
from typing import NamedTuple

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.publish.credits import VERSION
from kernel_rdf.publish.documents import JSON_LD, PAGE, RDF_XML, TURTLE
from kernel_rdf.publish.edition import Edition
from kernel_rdf.publish.kernel_terms import PUBLISHED_TERMS

DEFAULT, SECOND_DEFAULT = RDF_XML, TURTLE
MEDIA_TYPES = {
    PAGE: r"text/html|application/xhtml\+xml",
    TURTLE: "text/turtle|application/x-turtle|text/n3",
    JSON_LD: r"application/ld\+json|application/json",
    RDF_XML: r"application/rdf\+xml",
}

_OTHER_PARAMETERS = r"(?>\s*;(?!\s*q=)[^;,]*)*+\s*"
_OFFER = rf"(?:^|,)\s*(?<kernel_offer>{'|'.join(MEDIA_TYPES.values())}){_OTHER_PARAMETERS}"
# Neither server can compare numbers, so there is a pattern for each tenth of q, lowest first. The last one that
# matches the Accept header has captured the type that the client likes best. The capture has a name because nginx
# percent-encodes numbered ones.
PREFERENCES = (
    _OFFER + r";\s*q=0?\.00?[1-9]",
    *(_OFFER + rf";\s*q=0?\.{tenth}" for tenth in range(1, 10)),
    _OFFER + r"(?:;\s*q=1|,|$)",
)
DEFAULT_REFUSED = rf"{MEDIA_TYPES[DEFAULT]}{_OTHER_PARAMETERS};\s*q=0(?:\.0*)?\s*(?:[;,]|$)"

_SIMPLE_PATH = re.compile(r"(?:[\w~-][\w.~-]*/)*(?:(?:[\w~-][\w.~-]*)?#)?", re.ASCII)


class Route(NamedTuple):
    """Paths below the site's folder that are negotiated. With `to_anchor`, the last segment is an id on the page."""

    pattern: str
    to_anchor: bool = False

    @property
    def depth(self) -> int:
        """How many folders deep the paths lie."""
        return self.pattern.replace("[^/]", "").count("/")


def literal(text: bytes) -> str:
    r"""A pattern for exactly these bytes, with no character that either server's syntax would act on.

    >>> print(literal(b"/a b/$1.0"))
    /a\x20b/\x241\.0
    """
    escaped = re.sub(rb"[^\w/~.-]", lambda found: b"\\x" + found[0].hex().encode(), text)
    return escaped.decode().replace(".", r"\.")


def routes_of(edition: Edition, reporter: Reporter) -> list[Route]:
    """The site itself, its version, the documents of kr: and label:, each h-number, and a namespace below the base."""
    routes = [
        Route(f"(?:|terms|label|{literal(VERSION.encode())})"),
        Route(f"h(?:{'|'.join(term.synonym[1:] for term in PUBLISHED_TERMS)})", to_anchor=True),
    ]
    for namespace in sorted({label.namespace for label in edition.labels}):
        if not (edition.base and namespace.startswith(edition.base)):
            continue
        path = namespace.removeprefix(edition.base)
        if not _SIMPLE_PATH.fullmatch(path):
            message = (
                f"the server settings do not answer for the label namespace {excerpt(namespace)}: below the base URL, "
                "use only ASCII letters, digits and . _ ~ - in its path"
            )
            reporter.notice("unserved-namespace", message)
            continue
        pattern = literal(path.removesuffix("#").encode())
        if path not in ("", "#", "label#", "terms#"):
            routes.append(Route(pattern))
        if not path.endswith("#"):
            routes.append(Route(pattern + "[^/]+", to_anchor=True))
    return routes
