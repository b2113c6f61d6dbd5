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
