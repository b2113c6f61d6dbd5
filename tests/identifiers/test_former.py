"""The former values here are what release 1.0 gave."""

import pytest

from kernel_rdf import parse
from kernel_rdf.identifiers.former import former_reading
from kernel_rdf.identifiers.lookup import resolver_of
from kernel_rdf.mapping.former_subjects import former_subjects, subject_today


def entry_of(text, **options):
    return parse(text, **options)[0]._entry


@pytest.mark.parametrize(
    ("text", "uris"),
    [
        ("http://a.example/ark:/B5060//x-1.", ("info:ark/B5060//x1", None, "http://a.example/ark:/B5060//x-1.")),
        ("URN:NBN:a%2c?+r", (None, None, "urn:NBN:a%2c?+r")),
        ("urn:issn:0259-000X?=q", (None, None, None)),
        ("hdl:cnri.dlib/a", (None, None, None)),
        ("“doi:10.5072/abc”", (None, None, None)),
        ("doi:10.5072/abc”", ("info:doi/10.5072/ABC%E2%80%9D", None, None)),
        ("http://a.example/b\u200b", (None, None, "http://a.example/b%E2%80%8B")),
    ],
)
def test_former_reading(text, uris):
    assert former_reading(text)[:3] == uris


def test_a_former_subject_keeps_its_resolver_url():
    assert resolver_of("info:ark/B5060//x_y") == "https://n2t.net/ark:B5060//x_y"


@pytest.mark.parametrize(
    "where",
    ["ark:/12025/x-1/a.pdf", "doi:10.5072/a", "http://a.example//b", "shelf 7", "St John's", "urn:issn:0259-000X"],
)
def test_an_ordinary_record_has_no_former_subject(where):
    entry = entry_of(f"what: A.\nwhere: {where}")
    assert former_reading(where) is None
    assert former_subjects(entry) == []
    assert former_subjects(entry._replace(subject=parse(f"what: A.\nwhere: {where}")[0].subject)) == []


@pytest.mark.parametrize(
    ("text", "former"),
    [
        ("where: ark:/B5060//x", "info:ark/B5060//x"),
        ("where: ark:/b5060/x", "info:ark/B5060/x"),
        ("where: urn:nbn:de:1", "urn:NBN:de:1"),
        ("where: hdl:cnri.dlib/a; ISSN 0259-000X", "urn:ISSN:0259-000X"),
        ("where: “doi:10.5072/abc”", "urn:uuid:6ea090c5-8774-5eba-aa15-6ee01a23867d"),
        (":: uuid:0D3C1B1E-4C57-4A3B-9F0E-2B1D6C1F7A55", "urn:uuid:0D3C1B1E-4C57-4A3B-9F0E-2B1D6C1F7A55"),
    ],
)
def test_a_record_knows_its_former_subject(text, former):
    entry, subject = entry_of(text), parse(text)[0].subject
    assert former in former_subjects(entry)
    assert former in former_subjects(entry._replace(subject=subject))
    assert subject_today(entry._replace(subject=former)) == subject


@pytest.mark.parametrize(
    ("template", "what", "former"),
    [
        ("info:ark/{what}", "B5060//x-1", "info:ark/B5060//x1"),
        ("info:ark/{what}", "ark:/12025//x", "info:ark/12025//x"),
        ("info:ark/12025/{what}", "/x", "info:ark/12025//x"),
        ("info:ark/B5060/{what}", "x", "info:ark/B5060/x"),
    ],
)
def test_a_template_has_former_subjects_too(template, what, former):
    entry = entry_of(f"what: {what}", subject=template)
    assert former in former_subjects(entry)
    assert subject_today(entry._replace(subject=former)) == entry.subject


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("where: ISSN 0259-000X", "urn:ISSN:0259-000X"),
        ("where: hdl:cnri.dlib/b; ISSN 0259-000X", "urn:ISSN:0259-000X"),
        ("where: hdl:cnri.dlib/a", "http://template.example/1"),
    ],
)
def test_another_record_under_a_former_subject_is_not_the_same(text, stored):
    assert subject_today(entry_of(text)._replace(subject=stored)) != "info:hdl/cnri.dlib/a"
