"""`/`: what the collection is, and ways into it."""

from starlette.responses import Response

from kernel_rdf.catalog import Catalog, SearchPage
from kernel_rdf.catalog.browsing import span_of_years
from kernel_rdf.web import responses
from kernel_rdf.web.bodies import fields_of
from kernel_rdf.web.routes import search
from kernel_rdf.web.searches import Search
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.views.dataset import schema_dataset, summary_text
from kernel_rdf.web.views.results import facets_of, hits_of

_FIRST_RECORDS = 20


async def handle(visit: Visit) -> Response:
    """With a search's fields, this is that search."""
    fields = fields_of(visit.request.scope["query_string"])
    if Search.of(fields).fields or "page" in fields or "format" in fields:
        return await search.handle(visit)
    return await in_background(_page, visit)


def _everything(catalog: Catalog) -> tuple[int, SearchPage, tuple[int, int] | None]:
    return catalog.summary().records, catalog.search(limit=_FIRST_RECORDS, facets=True), span_of_years(catalog)


def _page(visit: Visit) -> Response:
    overview = visit.service.overview
    about, (total, found, years) = overview.description(), overview.ask(_everything)
    return responses.page(
        "home.html",
        visit,
        search=Search(),
        total=total,
        years=years,
        found=found,
        facets=facets_of(found, Search(), visit.here),
        # A small collection is seen whole.
        hits=[] if found.has_more else list(hits_of(found)),
        summary=summary_text(about, total),
        dataset=schema_dataset(about, total, years, visit.here),
    )
