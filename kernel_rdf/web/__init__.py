"""A catalogue on the web: resolver, SPARQL endpoint and pages. It needs the `serve` extra."""

from kernel_rdf.web.api import create_app, serve

__all__ = ["create_app", "serve"]
