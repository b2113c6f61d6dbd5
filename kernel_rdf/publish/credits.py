"""What the vocabulary says about itself, in its RDF header and on its page."""

from typing import NamedTuple

# These follow the definitions, not the package or the clock. Change the last two whenever a definition changes.
ISSUED = "2026-12-20"
MODIFIED = "2026-12-20"
VERSION = "1.0.0"

TITLE = "The Kernel metadata vocabulary"
CREATOR = "The kernel-rdf contributors"
AUTHORS = ("John A. Kunze", "Adrian Turner")
LICENSE = "https://spdx.org/licenses/MIT"

DESCRIPTION = (
    "Kernel metadata describes any object by answering four questions: who, what, when and where. "
    "These are its terms as linked data, with the few that kernel-rdf adds to hold a record in RDF."
)
CREDIT = f"The vocabulary is the work of {' and '.join(AUTHORS)}. {CREATOR} wrote this RDF rendering and its wording."
DISCLAIMER = "This is not an official publication of n2t.info or DCMI."
RIGHTS = "The MIT licence covers this rendering, not the specifications that it describes."
OWN_RIGHTS = "That licence covers what this site adds. The rendering of the Kernel terms is under the MIT licence."


class Specification(NamedTuple):
    """A text that defines Kernel terms."""

    iri: str
    title: str
    form: str
    issued: str


_TITLE = "Kernel Metadata and Electronic Resource Citations (ERCs)"
DRAFT = Specification(
    "https://datatracker.ietf.org/doc/html/draft-kunze-erc-01",
    _TITLE,
    "Internet-Draft draft-kunze-erc-01",
    "2007-10-10",
)
REVISION = Specification(
    "http://dublincore.org/groups/kernel/spec/", _TITLE, "DCMI Kernel Metadata Community revision", "2010-05-13"
)
SPECIFICATIONS = (DRAFT, REVISION)


def citation(iri: str, title: str = TITLE, publisher: str = "") -> str:
    """How to cite the rendering that has this name."""
    after = f"After {' and '.join(AUTHORS)}. {iri}"
    if publisher or title != TITLE:
        return f"{publisher or CREATOR}. {title}. Includes {TITLE}, version {VERSION}. {after}"
    return f"{CREATOR} ({MODIFIED[:4]}). {TITLE}, version {VERSION}. {after}"
