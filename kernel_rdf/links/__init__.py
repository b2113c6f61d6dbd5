"""The robot that watches locations: what `kernel-rdf check-links` does."""

from kernel_rdf.links.checking import check_links
from kernel_rdf.links.results import Link, LinkCheck, LinkedRecord

__all__ = ["Link", "LinkCheck", "LinkedRecord", "check_links"]
