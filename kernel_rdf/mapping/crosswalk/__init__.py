"""RDF that others wrote, as ERCs.

`selection` says which subjects are records, `rows` says where their elements are, and `elements` applies the rows.
`plain` reads the flat Dublin Core that this package writes itself.
"""

from kernel_rdf.mapping.crosswalk.plain import ELEMENT_OF, borrowed_values, dublin_core_name, vocabulary_order

__all__ = ["ELEMENT_OF", "borrowed_values", "dublin_core_name", "vocabulary_order"]
