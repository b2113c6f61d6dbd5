"""Choosing a media type by the Accept header (RFC 9110 section 12.5.1)."""

import re
from collections.abc import Sequence
from functools import lru_cache

from kernel_rdf import formats
from kernel_rdf.web.errors import RequestError

HTML = "text/html"
XHTML = "application/xhtml+xml"
PLAIN_TEXT = "text/plain"
# The registered types, and after them the looser ones that clients also ask for.
RDF_TYPES = {
    **{form.media_type: form for form in formats.RDF_SYNTAXES},
    "application/json": formats.JSON_LD,
    "application/xml": formats.RDF_XML,
    "application/x-turtle": formats.TURTLE,
    "text/n3": formats.TURTLE,
}
CITATION_TYPES = {
    "text/x-bibliography": "citation",
    "application/x-research-info-systems": "ris",
    "application/x-bibtex": "bibtex",
}

# Otherwise a wildcard would let in, under another name, a form that the client has refused.
_ONLY_BY_NAME = {
    XHTML,
    PLAIN_TEXT,
    *CITATION_TYPES,
    *(name for name, form in RDF_TYPES.items() if name != form.media_type),
}
_QUOTED = re.compile(r'"(?>[^"\\]|\\.)*+"?')
_WEIGHT = re.compile(r";\s*+q\s*+=\s*+([0-9]++\.?[0-9]*+|\.[0-9]++)")
_LONGEST_HEADER = 4096


def acceptable(accept: str, offered: Sequence[str]) -> list[str]:
    """The offered types that the client takes, best first.

    At equal weight a type that is named beats one that a wildcard covers, and then the order of the offer decides.

    >>> acceptable("text/*;q=0.5, application/xml, text/html;q=0", ["text/html", "text/turtle", "application/xml"])
    ['application/xml', 'text/turtle']
    """
    weights = _weights(accept[:_LONGEST_HEADER])
    ranks = {}
    for media_type in offered:
        wildcards = [] if media_type in _ONLY_BY_NAME else [media_type.partition("/")[0] + "/*", "*/*"]
        ranges = [media_type, *wildcards]
        matches = ((weights[it], -vagueness) for vagueness, it in enumerate(ranges) if it in weights)
        ranks[media_type] = next(matches, (0.0, 0))
    return sorted((it for it in offered if ranks[it][0] > 0), key=ranks.__getitem__, reverse=True)


def best(accept: str, offered: Sequence[str]) -> str:
    """The offered type that the client likes most."""
    for media_type in acceptable(accept, offered):
        return media_type
    raise not_acceptable(offered)


def not_acceptable(offered: Sequence[str]) -> RequestError:
    """The refusal that lists what there is."""
    return RequestError(406, "not-acceptable", f"the Accept header allows none of {', '.join(offered)}")


def asks_for_page(accept: str) -> bool:
    """Whether the client names HTML among what it likes most, as browsers do and programs do not."""
    weights = _weights(accept[:_LONGEST_HEADER])
    return 0 < weights.get(HTML, 0) == max(weights.values())


@lru_cache(maxsize=64)
def _weights(accept: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in _QUOTED.sub("", accept.lower()).split(","):
        media_range = item.partition(";")[0].strip()
        if media_range:
            given = _WEIGHT.search(item)
            # Java's own HTTP client sends a lone asterisk.
            media_range = "*/*" if media_range == "*" else media_range
            weights[media_range] = max(weights.get(media_range, 0), min(float(given[1]), 1) if given else 1)
    return weights or {"*/*": 1}
