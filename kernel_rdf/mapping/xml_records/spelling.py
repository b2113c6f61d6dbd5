"""How an ERC spells what other schemas give in parts: languages, identifiers, names and page numbers."""

from functools import lru_cache

from kernel_rdf.mapping.languages import split_language

_LABELS = {"doi": "doi:", "hdl": "hdl:", "handle": "hdl:", "isbn": "ISBN ", "issn": "ISSN ", "lccn": "info:lccn/",
           "pmid": "info:pmid/", "arxiv": "arXiv:", "oclc": "info:oclcnum/"}  # fmt: skip
_AGENT_ADDRESSES = {"orcid": "https://orcid.org/", "isni": "https://isni.org/isni/", "ror": "https://ror.org/",
                    "gnd": "https://d-nb.info/gnd/", "viaf": "https://viaf.org/viaf/"}  # fmt: skip


def marked(text: str, language: str | None) -> str:
    """A text with the mark of its language, if the mark is one that is understood."""
    return _mark_of(language) + text if language and text and text[0] != "(" else text


@lru_cache(maxsize=256)
def _mark_of(language: str) -> str:
    kind = split_language(f"({language}) -")[1]
    return kind and f"({kind[1:]}) "


def labelled(text: str, scheme: str) -> str:
    """An identifier with the label that shows its scheme, unless it shows that by itself.

    >>> labelled("0306406152", "ISBN"), labelled("https://doi.org/10.5072/x", "DOI"), labelled("17", "local")
    ('ISBN 0306406152', 'https://doi.org/10.5072/x', '17')
    """
    label = _LABELS.get(scheme.lower())
    if label == "doi:" and not text.startswith("10."):
        return text
    if not label or ":" in text[:8] or text.lower().startswith(label.lower().strip(": ")):
        return text
    return label + (text.replace(" ", "") if label.startswith("info:") else text)


def personal_name(family: str, given: str, *further: str) -> str:
    return ", ".join(filter(None, [family, given, *further]))


def enumeration(volume: str, issue: str, first_page: str, last_page: str = "") -> str:
    """As the `in` element spells it.

    >>> enumeration("14", "", "188", "201")
    'v14, p188-201'
    """
    pages = "-".join(filter(None, [first_page, last_page]))
    return ", ".join(mark + number for mark, number in zip("vip", (volume, issue, pages), strict=True) if number)


def agent_address(text: str, scheme: str) -> str:
    """An agent's identifier as a web address, or nothing if its scheme has none that is known.

    >>> agent_address("0000 0001 2146 438X", "ISNI"), agent_address("orcid.org/0000-0002-1825-0097", "ORCID")
    ('https://isni.org/isni/000000012146438X', 'https://orcid.org/0000-0002-1825-0097')
    """
    if text.startswith(("http://", "https://")):
        return text
    start = _AGENT_ADDRESSES.get(scheme.lower())
    return start + text.rpartition("/")[2].replace(" ", "") if start and text else ""
