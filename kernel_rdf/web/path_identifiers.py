"""From an identifier as it stands in a URL to its records."""

import re
from collections.abc import Iterable
from urllib.parse import quote_from_bytes, unquote

from starlette.requests import Request

from kernel_rdf.errors import IdentifierError
from kernel_rdf.errors.problems import printable
from kernel_rdf.identifiers import normalize
from kernel_rdf.identifiers.percent import PRINTABLE_ASCII
from kernel_rdf.library.records import Record
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.lookups import Finder

_MERGED_SLASHES = re.compile(r"(?i)\A(https?|ftp):/(?!/)")


def raw_query(request: Request) -> str:
    """The query string with its escapes. A `+` in it is a plus."""
    return quote_from_bytes(request.scope["query_string"], PRINTABLE_ASCII)


def path_readings(request: Request, decoded: str) -> list[str]:
    """The end of the path: decoded once, as our links need, and as sent, since a pasted URI has its own escapes."""
    raw = quote_from_bytes(request.scope.get("raw_path") or b"", PRINTABLE_ASCII).partition("?")[0]
    slashes_before = request.scope["path"].removesuffix(decoded).count("/")
    sent = raw.split("/", slashes_before)[-1]
    readings = [decoded, sent] if unquote(sent) == decoded else [decoded]
    # Proxies merge slashes.
    return [_MERGED_SLASHES.sub(r"\1://", reading) for reading in readings]


def first_found(find: Finder, readings: Iterable[str]) -> tuple[str, list[Record]]:
    """The first reading that names any records, and those records."""
    distinct = list(dict.fromkeys(readings))
    for reading in distinct:
        if records := find(reading):
            return reading, records
    raise RequestError(404, "not-found", why_not_found(distinct))


def why_not_found(readings: list[str]) -> str:
    """Whether the catalogue lacks the record, or the text is no identifier."""
    faults = []
    for reading in readings:
        try:
            return f"no record is named {printable(normalize(reading), 200)}"
        except IdentifierError as error:
            faults.append(error.message)
    return f"no record is found, and {faults[0]}"
