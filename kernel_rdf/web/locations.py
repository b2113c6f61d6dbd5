"""Where a client may be sent for an object, without being sent back."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from kernel_rdf.library.records import Record
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.lookups import Finder
from kernel_rdf.web.views.summary import summary_of

# These hold no objects. They pass an ARK on to the resolver of its owner, which may well be this server.
_GLOBAL_ARK_RESOLVER = re.compile(
    r"(?i)https?://(?:www\.)?(?:n2t\.net|n2t\.info|arks\.org|identifiers\.org)/(ark(?::|%3A)[^?#]*+)(?:#.*)?"
)
_MOST_RECORDS_FOLLOWED = 16


def locations_of(records: list[Record], find: Finder, here: Addresses, *, as_ark_resolver: bool) -> Iterator[str]:
    """The records' http(s) locations in order. One that points back at this server is followed to its end."""
    seen = {record.subject for record in records}

    def walk(found: list[Record]) -> Iterator[str]:
        summaries = list(map(summary_of, found))
        # A withdrawal is about the identifier, so it also holds for an older record that shares it.
        closed = {it.subject for it in summaries if it.withdrawal}
        for url in (url for it in summaries if it.subject not in closed for url in it.citation.locations):
            readings = resolved_here(url, here, as_ark_resolver)
            named = next(filter(None, map(find, readings)), None)
            if not named:
                yield url
            elif len(seen) < _MOST_RECORDS_FOLLOWED:
                fresh = [record for record in named if record.subject not in seen]
                seen.update(record.subject for record in fresh)
                yield from walk(fresh)

    return walk(records)


def resolved_here(url: str, here: Addresses, as_ark_resolver: bool) -> list[str]:
    """The readings of the identifier that a URL would have this server redirect for."""
    if as_ark_resolver and (passed_on := _GLOBAL_ARK_RESOLVER.fullmatch(url)):
        return [unquote(passed_on[1]), passed_on[1]]
    path, query = here.route_of(url) or ("", "")
    if path[:5].lower() == "/ark:":
        return [path[1:], url]
    return [query, unquote(query)] if path.lower() == "/uri-res/n2l" else []
