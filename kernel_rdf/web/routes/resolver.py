"""The resolution services of RFC 2169, and ARKs."""

import re
from urllib.parse import unquote

from starlette.responses import Response

from kernel_rdf.errors.problems import excerpt, printable
from kernel_rdf.library.reading_and_writing import serialize
from kernel_rdf.web import responses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.locations import locations_of
from kernel_rdf.web.lookups import Finder
from kernel_rdf.web.negotiation import PLAIN_TEXT
from kernel_rdf.web.path_identifiers import first_found, path_readings, raw_query
from kernel_rdf.web.routes.record import description
from kernel_rdf.web.service import Visit, look_up
from kernel_rdf.web.signposts import indexing_of, link_header
from kernel_rdf.web.suffixes import split_suffix, with_suffix
from kernel_rdf.web.views.erc import erc_of
from kernel_rdf.web.views.summary import ark_in, summary_of
from kernel_rdf.web.views.wording import as_uri

_INFLECTION = re.compile(r"(?i)\?(?:\?|info)?\Z")


async def handle_service(visit: Visit) -> Response:
    """`/uri-res/N2L`, `N2Ls` and `N2C`."""
    return await look_up(_resolve_name, visit)


async def handle_ark(visit: Visit) -> Response:
    """`/ark:…`, with or without an inflection."""
    return await look_up(_resolve_ark, visit)


async def handle_root(visit: Visit) -> Response:
    """`/.well-known/ark`: the path that goes before an ARK on this host."""
    return responses.tagged(visit.request, f"{visit.here.prefix}/\n", PLAIN_TEXT, {})


def _resolve_name(visit: Visit, find: Finder) -> Response:
    request = visit.request
    service, sent = request.path_params["service"], raw_query(request)
    if service.lower() not in ("n2l", "n2ls", "n2c"):
        raise RequestError(404, "not-found", f"{excerpt(service)} is not a service here; use N2L, N2Ls or N2C")
    if not sent:
        raise RequestError(400, "bad-request", f"give the identifier as the query, as in {service}?urn:ISSN:0259-000X")
    identifier, records = first_found(find, [sent, unquote(sent)])
    if service.lower() == "n2c":
        return description(visit, identifier, records)
    locations = locations_of(records, find, visit.here, as_ark_resolver=False)
    if service.lower() == "n2ls":
        lines = [f"# {sent}", *dict.fromkeys(map(as_uri, locations))]
        return responses.tagged(request, "".join(f"{line}\r\n" for line in lines), "text/uri-list", {})
    if (first := next(locations, None)) is None:
        if status := next(filter(None, (summary_of(record).withdrawal for record in records)), None):
            raise RequestError(410, "no-location", f"the object is {printable(status, 200)}; N2C gives its description")
        message = f"{printable(records[0].subject, 200)} has no location elsewhere; N2C gives its description"
        raise RequestError(404, "no-location", message)
    return responses.redirect(first, 302 if request.scope.get("http_version") == "1.0" else 303)


def _resolve_ark(visit: Visit, find: Finder) -> Response:
    request, here = visit.request, visit.here
    name = request.path_params["name"]
    readings = path_readings(request, request.scope["path"].removesuffix(name)[-4:] + name)
    suffix = ""
    try:
        ark, records = first_found(find, readings)
    except RequestError:
        if not (visit.service.settings.suffix_passthrough and (split := split_suffix(find, readings[-1]))):
            raise
        ark, suffix, records = split
    # Some clients can send an inflection only by escaping it.
    if raw_query(request).lower() in ("?", "info", "%3f") or _INFLECTION.search(name):
        ark = ark_in(_INFLECTION.sub("", ark))
        erc = serialize([erc_of(record, ark) for record in records], "anvl")
        links = link_header([(here.in_full(f"{here.prefix}/{ark}"), 'rel="describes"')] if ark else [])
        return responses.tagged(request, erc, PLAIN_TEXT, links | indexing_of(records))
    first = next(locations_of(records, find, here, as_ark_resolver=True), None)
    if first and suffix:
        first = with_suffix(first, suffix, here)
    return responses.redirect(first, 302) if first else responses.redirect(here.of_record(records[0].subject), 303)
