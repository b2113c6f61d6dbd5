import json

import pytest

from kernel_rdf import Catalog, Citation, parse
from kernel_rdf.web.views.erc import erc_of
from tests.support import run_command

XML = (
    "<resource><creators><creator><creatorName>Ruiz, Ana</creatorName></creator></creators>"
    "<titles><title>Tides</title></titles><publicationYear>2001</publicationYear></resource>"
)
HEAD = ":: doi:10.5072/t\n_target: https://a.example/t\n"
SAME_WORK = [
    "erc.who: Ruiz, Ana\nerc.what: Tides\nerc.when: 2001\n",
    "dc.creator: Ruiz, Ana\ndc.title: Tides\ndc.date: 2001\n",
    "erc.what: (:unav)\ndatacite.creator: Ruiz, Ana\ndatacite.title: Tides\ndatacite.publicationyear: 2001\n",
    "erc: who: Ruiz, Ana%0Awhat: Tides%0Awhen: 2001\n",
    f"datacite: {XML}\n",
]


@pytest.mark.parametrize("body", SAME_WORK)
def test_any_labels_give_the_same_citation_everywhere(body, tmp_path):
    (record,) = parse(HEAD + body)
    assert record.citation == Citation(
        ("Ruiz, Ana",), "Tides", ("2001",), (2001, 2001), ("doi:10.5072/t",), ("https://a.example/t",)
    )
    assert repr(record) == '<Record info:doi/10.5072/T "Tides">'
    retold = str(erc_of(record, "ark:/99999/fk4t"))
    assert retold.startswith("erc:\nwho: Ruiz, Ana\nwhat: Tides\nwhen: 2001\n")
    assert "\nwhere: doi:10.5072/t\n" in retold
    Catalog(tmp_path).load(record)
    (found,) = json.loads(run_command("search", "--store", tmp_path, "--format", "json").stdout)
    assert (found["who"], found["what"], found["when"]) == (["Ruiz, Ana"], ["Tides"], ["2001"])


def test_what_keeps_its_meaning():
    assert parse(HEAD + SAME_WORK[1])[0].what == ()


def test_the_hs_come_first_in_natural_order_and_codes_are_left_out():
    (record,) = parse(
        "title: Other\ncreator: B\nwho:, Ruiz, Ana; (:etal)\nwhat:, Tides, The\nwhen: 2004-\nwhere: (:unav)"
    )
    assert record.citation == Citation(("Ana Ruiz", "B"), "The Tides", ("2004/..",), (2004, None), (), ())
    assert parse("note: x")[0].citation == Citation((), None, (), None, (), ())
