"""The back end that is a SPARQL 1.1 server."""
