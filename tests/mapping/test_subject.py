import uuid

import pytest

from kernel_rdf import UsageError, parse, serialize
from tests.support import problems


@pytest.mark.parametrize(
    ("text", "subject"),
    [
        (":: doi:10.5072/a\nerc.where: ark:/99999/b", "info:doi/10.5072/A"),
        (":: uuid:0d3c1b1e-4c57-4a3b-9f0e-2b1d6c1f7a55", "urn:uuid:0d3c1b1e-4c57-4a3b-9f0e-2b1d6c1f7a55"),
        ("success: ark:/99999/a in_lieu_of ark:/99999/a/b", "info:ark/99999/a"),
        (":: local 7\nerc.where: ark:/99999/b", "info:ark/99999/b"),
        ("where: http://a.example/; ISSN 1560-1560\nidentifier: PMID 1", "info:pmid/1"),
        ("identifier: PMID 1\nwhere: PMID 2", "info:pmid/2"),
        ("where: http://a.example/\nidentifier: ISSN 1560-1560", "urn:ISSN:1560-1560"),
        ("where: 12345; <http://a.example/a b> (moved)", "http://a.example/a%20b"),
        ("where: “doi:10.5072/abc”", "info:doi/10.5072/ABC"),
        ("where: hdl:cnri.dlib/a; http://a.example/", "info:hdl/cnri.dlib/a"),
        ("where: URN:NBN:de:1", "urn:nbn:de:1"),
        ("where: ark:/99999/x, shelf 3", "info:ark/99999/x"),
        ("erc.where: doi:10.5072/a; doi:10.5072/b", "info:doi/10.5072/A"),
        ("where: http://a.example/x [accessed 2020]", "http://a.example/x"),
        ("where: (:unav) ark:/99999/a; (:at) ark:/99999/b", "info:ark/99999/b"),
        ("meta-where: ark:/99999/a\nin: ISSN 1560-1560\nwhere: http://a.example/", "http://a.example/"),
    ],
)
def test_the_first_rule_that_applies(text, subject):
    assert parse(text)[0].subject == subject


def test_a_wrong_check_digit_is_warned_of_and_names_nothing():
    text = "erc:\nwhere: urn:ISSN:1560-1561\n"
    assert parse(text)[0].subject == uuid.uuid5(uuid.NAMESPACE_URL, text).urn
    assert problems(text) == [("bad-issn", 2)]


@pytest.mark.parametrize(
    ("template", "what", "subject"),
    [
        ("info:ark/{what}", "12345", "info:ark/12345"),
        ("info:ark/{what}", "ark:/99999/p9", "info:ark/99999/p9"),
        ("info:doi/{h2}", "10.5072/a b#c", "info:doi/10.5072/A%20B%23C"),
        ("info:fedora/{what}", "a/../b", "info:fedora/a%2F..%2Fb"),
        ("https://a.example/{Shelf Mark}/{what}", "a/b?c> <d", "https://a.example/7/a%2Fb%3Fc%3E%20%3Cd"),
    ],
)
def test_values_are_escaped_into_a_template(template, what, subject):
    (record,) = parse(f"what: {what}\nshelf_mark: 7\nwhere: PMID 1", subject=template)
    assert record.subject == parse(serialize(record))[0].subject == subject


def test_a_record_without_the_label_goes_on_to_the_next_rule():
    text = "what: (:unav)\nwhere: PMID 1"
    assert parse(text, subject="info:ark/{what}")[0].subject == "info:pmid/1"
    assert problems(text, subject="info:ark/{what}") == [("unfilled-template", 1)]


@pytest.mark.parametrize("template", ["{what}", "info:ark/{what", "info:ark/{}", "http://a.example/a b/{what}", ""])
def test_a_template_that_cannot_give_an_iri_is_refused(template):
    with pytest.raises(UsageError, match="template"):
        parse("", subject=template)
