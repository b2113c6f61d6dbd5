"""The 29 namespaces of the `info:` registry, which closed in 2010."""

from collections.abc import Callable
from typing import NamedTuple

from kernel_rdf.identifiers import rules


class Namespace(NamedTuple):
    """One registered namespace. `rule` tells people what `normalize` does to an escaped identifier."""

    name: str
    title: str
    rule: str = "The identifier is kept as it is."
    resolver: str | None = None
    normalize: Callable[[str], str] | None = None


_TABLE = (
    Namespace(
        "ark",
        "Archival Resource Keys",
        "The host, the label, a query and all hyphens are removed, and so are periods and slashes at either end. "
        "A run of periods and slashes becomes its first character, and the authority's number becomes lower case.",
        "https://n2t.net/ark:",
        rules.ark,
    ),
    Namespace(
        "arxiv",
        "arXiv e-prints",
        "An identifier of the old archive/number style loses its version.",
        "https://arxiv.org/abs/",
        rules.arxiv,
    ),
    Namespace(
        "bibcode",
        "Astrophysics Data System bibliographic codes",
        "The 19 characters are kept as they are.",
        "https://ui.adsabs.harvard.edu/abs/",
    ),
    Namespace("bnf", "Bibliothèque nationale de France identifiers"),
    Namespace("ddbj-embl-genbank", "DDBJ, EMBL and GenBank sequence records"),
    Namespace("dlf", "Digital Library Federation identifiers"),
    Namespace("doi", "Digital Object Identifiers", "ASCII letters become upper case.", "https://doi.org/", str.upper),
    Namespace("eu-repo", "Terms of European repositories"),
    Namespace("fedora", "Fedora repository objects"),
    Namespace("hdl", "Handles", "The handle is kept as it is, case included.", "https://hdl.handle.net/"),
    Namespace("inchi", "IUPAC International Chemical Identifiers"),
    Namespace("lanl-repo", "Los Alamos National Laboratory repository identifiers"),
    Namespace("lc", "Library of Congress identifiers"),
    Namespace(
        "lccn",
        "Library of Congress Control Numbers",
        "Spaces and any suffix after a slash are removed; a hyphen gives way to zeros that make the serial six digits.",
        "https://lccn.loc.gov/",
        rules.lccn,
    ),
    Namespace("ncid", "NACSIS-CAT record identifiers"),
    Namespace("netref", "NISO networked reference identifiers"),
    Namespace("nla", "National Library of Australia identifiers"),
    Namespace("nyu", "New York University identifiers"),
    Namespace(
        "oclcnum",
        "OCLC control numbers",
        "The prefixes (OCoLC), ocm, ocn and on are removed, with any leading zeros.",
        "https://www.worldcat.org/oclc/",
        rules.oclcnum,
    ),
    Namespace("ofi", "OpenURL Framework identifiers"),
    Namespace("pmid", "PubMed identifiers", resolver="https://pubmed.ncbi.nlm.nih.gov/"),
    Namespace("pronom", "PRONOM file format identifiers"),
    Namespace("refseq", "NCBI reference sequences"),
    Namespace("rfa", "Registry Framework Architecture identifiers"),
    Namespace("rlgid", "Research Libraries Group record identifiers"),
    Namespace(
        "sici",
        "Serial Item and Contribution Identifiers",
        "Letters become upper case, and angle brackets are escaped.",
        normalize=str.upper,
    ),
    Namespace("sid", "OpenURL source identifiers", "Letters become lower case.", normalize=rules.lower_case),
    Namespace("srw", "Search/Retrieve Web service identifiers"),
    Namespace("ugent-repo", "Ghent University repository identifiers"),
)

NAMESPACES = {namespace.name: namespace for namespace in _TABLE}

# RFC 4452 uses these in its examples, but nobody registered them.
EXAMPLE_NAMESPACES = frozenset({"ddc", "pii"})
