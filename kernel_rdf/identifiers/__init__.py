"""Identifiers in any spelling, as the one URI that names a record.

>>> normalize("https://doi.org/10.1000/abc")
'info:doi/10.1000/ABC'
>>> equivalent("ISSN 0259-000x", "urn:issn:0259000X")
True
>>> resolver_url("info:pmid/12376099")
'https://pubmed.ncbi.nlm.nih.gov/12376099'
"""

from kernel_rdf.identifiers import info, isbn, issn
from kernel_rdf.identifiers.lookup import equivalent, normalize, resolver_url

__all__ = ["equivalent", "info", "isbn", "issn", "normalize", "resolver_url"]
