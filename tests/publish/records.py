"""Records that between them use everything that the converter can write."""

from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.terms import TERMS
from tests.support import EXAMPLES

COMPLETE = "erc:\nwho: Austen, Jane\nwhat: Emma\nwhen: 1815\nwhere: ark:/99999/fk4emma\n"
_DATES = "0384; 20070500; 20070501; 19990916145903_0100; 1850~; BCE0551; 1952, 1958-1967; 2004-; Summer 1957; undated"

SAMPLES = {
    **{path.name: path.read_text("utf-8") for path in sorted(EXAMPLES.glob("*.anvl"))},
    "foreign RDF": (EXAMPLES / "dublin-core.ttl").read_text("utf-8"),
    "every term": "erc:\n" + "".join(f"{term.label}: {term.example}\n" for term in TERMS[1:]),
    "every code": "\n".join(f"erc: (:{code}) | (:{code}) x | (:{code}) | (:{code})\n" for code in VALUE_CODES),
    "addresses": "erc:\n" + "".join(f"{it.label}: (:at) https://a.example/x\n" for it in TERMS if it.kind != "story"),
    "languages": "erc:\n" + "".join(f"{it.label}: (pt-br) Iracema\n" for it in TERMS if it.kind != "story"),
    "structure": "erc:\nwho: A | B\nwhat: C (=) D\nwhen: (:unav) (:tba)\nwhere: (:mine) x%nu\n",
    "dates": f"erc:\nwhen: {_DATES}\nabout-when: {_DATES}\n",
    "standard numbers": "erc:\nwhere: ISSN 0259-000X\nidentifier: ISBN 0-306-40615-2\n",
    "extra part": "erc: A | B | 2001 | ark:/99999/fk4x | five | six\n",
    "shadow": "success: doi:10.5072/FK2X | ark:/b5072/fk2x\nerc.who: A\n_target: https://a.example/\n",
    "shared subject": f"{COMPLETE}\nerc:\nwho: (:unav)\nwhen: 1900-\nwhere: ark:/99999/fk4emma\n",
    "crossed years": "erc: A | B | -1800 | ark:/99999/fk4y\n\nerc: A | B | 1900- | ark:/99999/fk4y\n",
    "second erc": f"{COMPLETE}erc:\nwho: (:unkn)\n",
    "local labels": "Shelf mark: PT1973\n!odd/label: (:unav)\n",
}
