"""A catalogue of records in an RDF store: a directory, or any SPARQL 1.1 server."""

from kernel_rdf.catalog.catalog import Catalog
from kernel_rdf.catalog.results import FacetValue, Load, SearchPage, Summary
from kernel_rdf.catalog.search.excerpts import Match
from kernel_rdf.catalog.sparql.results import QueryResult

__all__ = ["Catalog", "FacetValue", "Load", "Match", "QueryResult", "SearchPage", "Summary"]
