"""The queries that the SPARQL form offers. They fit any catalogue."""

from typing import NamedTuple


class Example(NamedTuple):
    """A query, and what it finds."""

    title: str
    query: str


EXAMPLES = (
    Example(
        "Titles and their creators",
        """SELECT ?record ?title ?creator WHERE {
  ?record dcterms:title ?title .
  OPTIONAL { ?record dcterms:creator ?creator }
}
LIMIT 25""",
    ),
    Example(
        "The creators with the most records",
        """SELECT ?creator (COUNT(?record) AS ?records) WHERE {
  ?record dcterms:creator ?creator
}
GROUP BY ?creator
ORDER BY DESC(?records)
LIMIT 25""",
    ),
    Example(
        "Records of the 1950s",
        """SELECT ?record ?title ?first ?last WHERE {
  ?record kr:earliestYear ?first ; kr:latestYear ?last ; dcterms:title ?title .
  FILTER (?first <= 1959 && ?last >= 1950)
}
LIMIT 25""",
    ),
    Example(
        "How many records are complete, and how many are stubs",
        """SELECT ?completeness (COUNT(?record) AS ?records) WHERE {
  ?record kr:completeness ?completeness
}
GROUP BY ?completeness""",
    ),
    Example(
        "Every triple of one record",
        """CONSTRUCT { ?record ?property ?value } WHERE {
  { SELECT ?record WHERE { ?record dcterms:title ?title } LIMIT 1 }
  ?record ?property ?value
}""",
    ),
)
