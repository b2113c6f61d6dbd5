"""What the server's pages say about a whole catalogue. Its total and facets are `search(limit=0, facets=True)`."""

from kernel_rdf.catalog.catalog import Catalog, backend_of
from kernel_rdf.mapping.xml_names import from_xml_name


def subjects_from(catalog: Catalog, offset: int, count: int) -> list[str]:
    """A stretch of the subjects, in sorted order. A server may list some that are no records."""
    with backend_of(catalog).view() as view:
        return view.subjects_from(offset, count)


def span_of_years(catalog: Catalog) -> tuple[int, int] | None:
    """The first and the last year that any record names."""
    with backend_of(catalog).view() as view:
        return view.span_of_years()


def local_labels(catalog: Catalog) -> dict[str, str]:
    """The predicate of each local label in use, with that label as it is compared."""
    with backend_of(catalog).view() as view:
        predicates = sorted(view.local_predicates())
    return {it: from_xml_name(it.replace("#", "/").rpartition("/")[2]) for it in predicates}
