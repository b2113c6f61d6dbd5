"""SPARQL text and SPARQL results, whichever back end runs the query."""
