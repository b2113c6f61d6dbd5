import pytest

from kernel_rdf import Record, RecordError
from tests.catalog.samples import anvl, exported, titles, triples


def test_any_spelling_finds_a_record(books):
    spellings = {
        "info:doi/10.5072/FK2FRANK": ["doi:10.5072/fk2frank", "http://dx.doi.org/10.5072/Fk2Frank", "10.5072/fk2frank"],
        "info:ark/99999/fk4emma": ["ark:99999/fk4-emma", " <https://n2t.net/ark:/99999/fk4emma> "],
    }
    for subject, others in spellings.items():
        for spelling in (subject, *others):
            assert [record.subject for record in books.get(spelling)] == [subject], spelling


def test_subjects_that_other_people_spelled_are_found(catalog):
    subjects = ["https://doi.org/10.5072/Mixed.Case", "http://host.example/ark:/99999/far", "urn:issn:0259-000X", "x:y"]
    catalog.load(anvl("".join(f'<{it}> <http://purl.org/dc/terms/title> "T" .\n' for it in subjects)), "turtle")
    for spelling, subject in zip(
        ["doi:10.5072/MIXED.case", "ark:/99999/far", "0259-000x", "x:y"], subjects, strict=True
    ):
        assert [record.subject for record in catalog.get(spelling)] == [subject]
        assert catalog.remove(spelling) == 1


def test_a_further_identifier_finds_a_record_but_does_not_remove_it(catalog):
    others = ["ISBN 0-306-40615-2", "https://library.example/1", "PMID 123", "shelf 7"]
    catalog.load(Record(what="Many names", where=["ark:/99999/many", *others]))
    for spelling in ("urn:isbn:9780306406157", "https://library.example/1", "info:pmid/123", "shelf 7"):
        assert titles(catalog.get(spelling)) == ["Many names"], spelling
    with pytest.raises(RecordError, match="<info:ark/99999/many> lists it"):
        catalog.remove("info:pmid/123")


UUID = "urn:uuid:0d3c1b1e-4c57-5a3b-9f0e-2b1d6c1f7a55"
# A record's where, the subject that release 1.0 gave it, and other spellings.
RELEASED = [
    ("ark:/B5060//x", "info:ark/B5060//x", ["info:ark/b5060/x", "https://n2t.net/ark:b5060/x"]),
    ("ark:/12025//y-1", "info:ark/12025//y1", ["ark:/12025/y1"]),
    ("ark:/C5x60/./z", "info:ark/C5x60/./z", ["ark:/c5x60/z"]),
    ("URN:NBN:de:1-a", "urn:NBN:de:1-a", ["urn:nbn:de:1-a", "urn:Nbn:de:1-a?=q"]),
    ("urn:Nbn:de:2%2cb?+r", "urn:Nbn:de:2%2cb?+r", ["urn:nbn:de:2%2Cb"]),
    ("hdl:cnri.dlib/a", UUID, ["info:hdl/cnri.dlib/a", "https://hdl.handle.net/cnri.dlib/a"]),
    ("http://hdl.handle.net/loc.gmd/b", "http://hdl.handle.net/loc.gmd/b", ["hdl:loc.gmd/b"]),
    ("“doi:10.5072/abc”", UUID, ["info:doi/10.5072/ABC", "10.5072/Abc"]),
    ("doi:10.5072/def\u200b", "info:doi/10.5072/DEF%E2%80%8B", ["doi:10.5072/def"]),
    ("«http://a.example/b»", UUID, ["http://a.example/b"]),
    ("“ISBN 0-306-40615-2”", UUID, ["urn:ISBN:9780306406157"]),
]


@pytest.mark.parametrize(("where", "subject", "others"), RELEASED)
def test_a_record_that_the_release_loaded_is_found(catalog, where, subject, others):
    for spelling in (where, subject, *others):
        catalog.load(Record(what="Old", where=where).with_subject(subject))
        assert [record.subject for record in catalog.get(spelling)] == [subject], spelling
        assert catalog.remove(spelling) == 1


def test_remove_spares_records_that_only_shared_a_former_subject(catalog):
    articles = [Record(what=name, where=[f"“doi:10.5072/{name}”", "ISSN 0259-000X"]) for name in ("one", "two")]
    catalog.load([article.with_subject("urn:ISSN:0259-000X") for article in articles])
    with pytest.raises(RecordError, match="lists it"):
        catalog.remove("doi:10.5072/one")


def test_remove_spares_a_record_that_a_template_named(catalog):
    catalog.load(Record(what="T", where="“doi:10.5072/abc”").with_subject("http://a.example/1"))
    with pytest.raises(RecordError, match="lists it"):
        catalog.remove("doi:10.5072/abc")


@pytest.mark.parametrize("start", ["doi:10.5072/", "ark:/99999/", "http://a.example/", "urn:example:"])
def test_either_unicode_form_finds_a_record(catalog, start):
    spellings = [start + name for name in ("caf\xe9", "cafe\u0301", "caf%C3%A9", "cafe%cc%81")]
    for stored in spellings:
        record = Record(what="Coffee", where=stored)
        catalog.load(record)
        for typed in spellings:
            assert titles(catalog.get(typed)) == titles(catalog.search(typed).records) == ["Coffee"], (stored, typed)
        assert catalog.remove(spellings[spellings.index(stored) - 1]) == 1


def test_a_further_identifier_is_found_in_either_unicode_form(catalog):
    catalog.load(Record(what="Coffee", where=["ark:/99999/a", "https://doi.org/10.5072/Cafe%CC%81", "Re\u0301serve 1"]))
    for typed in ("doi:10.5072/caf\xe9", "R\xe9serve 1"):
        assert titles(catalog.get(typed)) == ["Coffee"], typed


def test_a_part_without_a_record_finds_the_whole_but_does_not_remove_it(catalog):
    catalog.load([Record(what="Whole", where="urn:example:a"), Record(what="Part", where="urn:example:a#1")])
    found = [titles(catalog.get("URN:EXAMPLE:a" + end)) for end in ("", "#1", "#2")]
    assert found == [["Whole"], ["Part"], ["Whole"]]
    assert catalog.remove("urn:example:a#2", on_error=lambda _: None) == 0
    assert catalog.remove("urn:example:a") == 1
    assert catalog.get("urn:example:a") == []


def test_identifiers_are_never_syntax(books):
    before = triples(books)
    for text in ("", "*", "?s", "x:a> ?p ?o } #", '" } ?s ?p ?o { "', "\\u0022", "doi:10.5072/a'\"\\", "\0", "\udcff"):
        assert books.get(text) == []
        assert books.remove(text, on_error=lambda _: None) == 0
    assert triples(books) == before


def test_export_of_named_records(books):
    problems = []
    named = ["ark:/99999/fk4emma", "ark:/99999/absent", "info:ark/99999/fk4emma"]
    assert exported(books, identifiers=named, on_error=problems.append) == str(books.get(named[0])[0])
    assert [problem.code for problem in problems] == ["not-found"]
    with pytest.raises(RecordError):
        exported(books, identifiers="ark:/99999/absent")
    assert "fk4draft" in exported(books)
    assert "fk4draft" not in exported(books, public_only=True)


def test_remove(books):
    with pytest.raises(RecordError):
        books.remove(["ark:/99999/fk4emma", "ark:/99999/absent"])
    assert books.remove(["ark:/99999/fk4emma", "https://doi.org/10.5072/fk2frank"]) == 2
    assert not books.query("ASK { <info:ark/99999/fk4emma> ?p ?o }")
    assert not books.search("emma")
    assert books.summary().records == 7
