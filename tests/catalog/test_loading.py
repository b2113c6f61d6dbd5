import gzip
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

import kernel_rdf
from kernel_rdf import InputError, Record, RecordError, UsageError
from kernel_rdf.catalog import Load, Summary
from tests.catalog.samples import WITH_A_BAD_RECORD, anvl, exported, numbered, titles, triples
from tests.support import EXAMPLES, SYNTAXES

BOOKS = EXAMPLES / "books.anvl"
AWKWARD = [
    Record(who="Müller, Søren 北京 😀", what='a "b" \\ \\u0041 \\n \'\'\' """ } . <x> #', where="ark:/99999/a"),
    Record(what="\x01 \x0b \x7f \x85 \u2028 \ufffe tab\there", where="http://x.example/é?a=%20b&c='d'"),
    Record(what="é" * 30_000, note=["007", "1.0", "true", " padded "], where="ark:/99999/long"),
    Record([("erc", ()), *((it, "x") for it in ("a.b", "1st", "é", "a-", "!b c."))]).with_subject("info:x/a/../b#c"),
    Record(when=["20161231235960_z", "00010101", "9999", "2020-02-29T23:59:59.123456789+14:00", "BCE0001"]),
    *kernel_rdf.parse("""\
erc: (:unav) | (:unkn) é | BCE0385 | ark:/99999/b

erc: A; A | (fr-CA) Été (=) Summer | 19990916145903_0100; 0384; 20070500; 2001010110000050 | ISSN 0259-000X
note: one | two
empty:

:: ark:/99999/c
erc.what: two%0Alines%0D and a NUL%00
_status: unavailable | withdrawn
"""),
]


def test_what_is_loaded_comes_back_byte_for_byte(catalog):
    records = [*AWKWARD, *kernel_rdf.read([BOOKS, EXAMPLES / "ezid-batch.anvl", EXAMPLES / "dublin-core.ttl"])]
    in_order = sorted(records, key=lambda record: record.subject)
    edited = [Record(what="Earlier").with_subject(record.subject) for record in records]
    # On a server, new subjects and replaced ones travel by different protocols.
    for before in ([], edited):
        catalog.load(before)
        catalog.load(records)
        problems = []
        for syntax in ("anvl", "turtle", "json-ld"):
            text = exported(catalog, syntax, on_warning=problems.append)
            assert re.sub("# kernel-rdf replaces .*\n", "", text) == kernel_rdf.serialize(in_order, syntax)
        assert [problem.code for problem in problems] == ["not-public"] * 3
    assert catalog.summary() == Summary(len(records), not_public=2)


def test_every_input_of_convert_is_taken(catalog, tmp_path):
    records = list(kernel_rdf.read(BOOKS))
    packed = tmp_path / "books.anvl.gz"
    packed.write_bytes(gzip.compress(BOOKS.read_bytes()))
    assert catalog.load(packed) == Load(5, 0, 0)
    for syntax in SYNTAXES:
        assert catalog.load(anvl(kernel_rdf.serialize(records, syntax))) == Load(0, 5, 0)
    assert catalog.load(records[0]) == Load(0, 1, 0)
    assert set(catalog.records()) == set(records)


def test_reading_options_apply(catalog):
    options = {"public_only": True, "label_namespace": "https://labels.example/", "subject": "urn:x:{_target}"}
    assert catalog.load(EXAMPLES / "ezid-batch.anvl", **options) == Load(3, 0, 0)
    assert catalog.query("ASK { ?s <https://labels.example/_status> ?o FILTER(STRSTARTS(STR(?s), 'urn:x:')) }")
    assert set(catalog.records()) == set(kernel_rdf.read(EXAMPLES / "ezid-batch.anvl", public_only=True))


def test_loading_twice_changes_nothing(books):
    before = triples(books)
    assert books.load(BOOKS) == Load(0, 5, 0)
    assert triples(books) == before


def test_a_replaced_record_leaves_no_stale_triple(place, catalog):
    catalog.load(anvl("erc: Old | Gone | 1900 | doi:10.5072/x\nnote: stale\n\nerc: B | Kept | 1901 | ark:/99999/k"))
    new = "erc: New | Here | 2000 | https://doi.org/10.5072/X\n\nerc: C | Added | 2001 | ark:/99999/c\n"
    assert catalog.load(anvl(new)) == Load(1, 1, 0)
    with place.open(graph=place.graph + "-fresh") as fresh:
        fresh.load(anvl(new + "\nerc: B | Kept | 1901 | ark:/99999/k"))
        assert triples(catalog) == triples(fresh)
    assert not catalog.search("stale")


def test_records_that_share_a_subject_are_kept_across_batches(catalog):
    def sharing(edition):
        first, last = (Record(what=f"{it} {edition}", where="ark:/99999/shared") for it in ("First", "Last"))
        bulky = [Record(note="x " * 100_000 + edition, where=f"ark:/99999/bulky{n}") for n in range(8)]
        return [first, *bulky, last, first]

    assert catalog.load(sharing("old")) == Load(10, 0, 0)
    assert catalog.load(sharing("new")) == Load(0, 10, 0)
    assert titles(catalog.get("ark:/99999/shared")) == ["First new", "Last new"]
    assert titles(catalog.search("last")) == ["Last new"]


def test_a_subject_too_large_for_one_update_is_replaced(catalog):
    def large(edition):
        return Record(what=edition * 3000, note=[f"{edition} {n}" for n in range(10_050)], where="ark:/99999/large")

    catalog.load(large("old"))
    assert catalog.query('ASK { GRAPH ?g { ?s erc:h601 "old 7" } }')
    assert catalog.load(large("new")) == Load(0, 1, 0)
    assert catalog.get("ark:/99999/large") == [large("new")]
    assert not catalog.query('ASK { GRAPH ?g { ?s erc:h601 "old 7" } }')
    assert catalog.remove("ark:/99999/large") == 1
    assert not catalog.query('ASK { GRAPH ?g { ?s erc:h601 "new 7" } }')


def test_an_export_of_more_than_10000_triples_is_whole(catalog):
    records = [Record(note=["x" * 5000, *map(str, range(45))], where=f"ark:/99999/{n}") for n in range(260)]
    catalog.load(records)
    assert int(next(iter(catalog.query("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"))).n) > 10_000
    assert set(kernel_rdf.parse(exported(catalog))) == set(records)


def test_replace_keeps_only_the_new_records(books):
    emma = Record(what="Emma again", where="ark:/99999/fk4emma")
    assert books.load([emma, *numbered(2)], replace=True) == Load(2, 1, 0)
    assert titles(books.records()) == titles(books.search()) == ["Emma again", "Title 0 old", "Title 1 old"]
    assert books.load([], replace=True) == Load(0, 0, 0)
    assert books.summary() == Summary(0, 0)


def test_a_fault_changes_nothing(books, tmp_path):
    before, problems = triples(books), []
    with pytest.raises(RecordError, match="not replaced"):
        books.load(anvl(WITH_A_BAD_RECORD), replace=True, on_error=problems.append)
    assert len(problems) == 1
    for replace in (True, False):
        with pytest.raises(RecordError):
            books.load(anvl(WITH_A_BAD_RECORD), replace=replace)
        with pytest.raises(InputError):
            books.load([anvl("erc: A | B | 2000 | ark:/99999/z"), tmp_path / "missing.anvl"], replace=replace)
    assert triples(books) == before


def test_a_refused_record_does_not_stop_the_others(catalog):
    assert catalog.load(anvl(WITH_A_BAD_RECORD), on_error=lambda _: None) == Load(1, 0, 1)


def test_a_callers_own_error_comes_through_as_it_is(catalog):
    def failing():
        yield from (Record(note="x" * 600_000, where=f"ark:/99999/{n}") for n in range(5))
        raise FileNotFoundError("mine")

    with pytest.raises(FileNotFoundError, match="mine"):
        catalog.load(failing())
    with pytest.raises(UsageError):
        catalog.load(None)


def test_other_graphs_are_not_touched(place, books):
    with place.open(graph=place.graph + "-other") as other:
        other.load(BOOKS)
        before = triples(other)
        books.load(Record(what="Changed", where="ark:/99999/fk4emma"))
        books.remove("doi:10.5072/fk2frank")
        books.update("DELETE WHERE { ?s erc:h1 ?o }")
        books.load(numbered(1), replace=True)
        assert triples(other) == before
        assert titles(other.search("emma")) == ["Emma"]
    assert titles(books.records()) == ["Title 0 old"]


def test_threads_share_a_catalogue(books):
    def work(number):
        books.load(numbered(1, start=number))
        return len(books.get(f"ark:/99999/n{number}")), len(books.search("emma")), bool(books.query("ASK {?s ?p ?o}"))

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(6))) == {(1, 1, True)}
    assert books.summary().records == 15


def test_progress_is_told(catalog):
    seen = []
    catalog.load(BOOKS, on_progress=seen.append)
    assert seen[-1] == kernel_rdf.Progress(5, BOOKS.stat().st_size, BOOKS.stat().st_size)
