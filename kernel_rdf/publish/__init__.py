"""The Kernel vocabulary as a static site: RDF, a JSON-LD context, SHACL shapes, a page and server settings."""

from kernel_rdf.publish.build import build_vocabulary

__all__ = ["build_vocabulary"]
