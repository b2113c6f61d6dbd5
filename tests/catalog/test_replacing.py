"""A load replaces what it is meant to, and says what else goes."""

import pytest

import kernel_rdf
from kernel_rdf import KernelError, Record, RecordError
from kernel_rdf.catalog import Load
from tests.catalog.samples import anvl, exported, titles, triples
from tests.support import EXAMPLES, ROOT, run_command

ARTICLES = "".join(f"erc: {name} | {name} title | 2001 | ISSN 0259-000X\n\n" for name in ("Abara", "Moss", "Zorn"))
PUBLIC = ":: ark:/99999/w\n_target: https://a.example/w\nerc.what: Withdrawn\n_status: public\n\n"
WITHDRAWN = PUBLIC.replace("public", "unavailable | at the author's wish")


def load(catalog, text, **options):
    """The counts, and the messages by code."""
    problems = []
    done = catalog.load(anvl(text), on_warning=problems.append, on_error=problems.append, **options)
    return (done.added, done.replaced, done.removed), {problem.code: problem.message for problem in problems}


def record_with(text, word):
    return next(block + "\n" for block in text.split("\n\n") if word in block)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "# nothing\n",
        '{"error": "not found"}',
        "[]",
        "HTTP/1.1 404 Not Found\nA: b\n",
        "404: Not Found",
        "erc:",
        "success: https://a.example/a.gz",
    ],
)
def test_a_replacement_without_a_record_is_refused(books, text):
    before = triples(books)
    with pytest.raises(KernelError):
        books.load(anvl(text), replace=True)
    assert triples(books) == before


def test_only_a_flag_or_an_empty_list_empties_a_catalogue(place, books):
    with pytest.raises(RecordError, match="--allow-empty"):
        books.load(kernel_rdf.read(anvl("")), replace=True)
    done = run_command("load", "-", "--replace", "--allow-empty", *place.arguments)
    assert done.stderr.endswith("0 added, 0 replaced, 9 removed\n")
    assert list(books.records()) == []


def test_a_replacement_names_what_it_drops(catalog):
    load(catalog, ARTICLES + PUBLIC)
    counts, said = load(catalog, record_with(ARTICLES, "Moss"), replace=True)
    assert counts == (0, 1, 3)
    assert said["dropped-records"].startswith("3 stored records")
    assert said["dropped-records"].endswith("<info:ark/99999/w>, <urn:ISSN:0259-000X> (2)")


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("erc: A | Old | 2001\n", {}),
        ("erc: A | Old | 2001 | https://a.example/\nshelf: 7\n", {"subject": "urn:shelf:{shelf}"}),
        ("Contact-Name: Old; (:unav) 5%sc\n", {"dialect": "plain"}),
        ('<https://doi.org/10.5072/x> <http://purl.org/dc/terms/title> "Old" .', {}),
        ('[] <http://purl.org/dc/terms/title> "Old" .', {}),
    ],
)
def test_an_exported_record_replaces_itself_again_and_again(catalog, source, options):
    load(catalog, source, **options)
    (before,) = catalog.records()
    text = exported(catalog)
    for word in ("Old", "New", "Newer", "Newer"):
        assert load(catalog, text.replace("Old", word)) == ((0, 1, 0), {})
        (after,) = catalog.records()
        assert (after.subject, after.dialect) == (before.subject, before.dialect)
        assert str(after) == str(before).replace("Old", word)


@pytest.mark.parametrize("where", ["(:unav)", "https://a.example/old", "ISSN 1560-1560"])
def test_an_exported_record_moves_to_its_new_identifier(catalog, where):
    load(catalog, f"{ARTICLES}erc: A | Moved | 2001 | {where}\n")
    first, comment = record_with(exported(catalog), "Moved").splitlines()[:2]
    for _ in range(2):
        assert load(catalog, f"{first.replace(where, 'ISSN 0259-000X')}\n{comment}\n") == ((0, 1, 0), {})
        assert len(catalog.get("urn:ISSN:0259-000X")) == len(list(catalog.records())) == 4


def test_one_of_several_articles_is_edited_alone(catalog):
    load(catalog, ARTICLES)
    one = record_with(exported(catalog), "Moss")
    for word in ("mended", "mended", "mended again"):
        assert load(catalog, one.replace("title", word)) == ((0, 1, 0), {})
        assert (
            titles(catalog.records()) == titles(catalog.search("2001")) == ["Abara title", f"Moss {word}", "Zorn title"]
        )


def test_a_whole_export_is_edited_twice(catalog):
    load(catalog, ARTICLES)
    text = exported(catalog)
    for word in ("one", "two"):
        assert load(catalog, text.replace("s title", f"s {word}").replace("n title", f"n {word}")) == ((0, 3, 0), {})
        assert titles(catalog.records()) == ["Abara title", f"Moss {word}", f"Zorn {word}"]


def test_an_export_that_no_longer_fits_is_refused(catalog):
    load(catalog, ARTICLES)
    text = exported(catalog)
    load(catalog, text.replace("title", "changed"))
    before = triples(catalog)
    counts, said = load(catalog, record_with(text, "Moss").replace("title", "late"))
    assert (counts, list(said)) == ((0, 0, 0), ["stale-export"])
    assert triples(catalog) == before


def test_a_record_that_was_got_in_python_replaces_only_itself(catalog):
    load(catalog, ARTICLES)
    (moss,) = catalog.search("moss")
    assert catalog.load(moss.replace(what="Mended")) == Load(0, 1, 0)
    assert titles(catalog.records()) == ["Abara title", "Mended", "Zorn title"]


def test_the_results_of_a_search_can_be_edited_too(place, catalog):
    load(catalog, ARTICLES)
    found = run_command("search", "moss", "--format", "anvl", *place.arguments).stdout
    assert load(catalog, found.replace("title", "mended")) == ((0, 1, 0), {})
    assert len(list(catalog.records())) == 3


def test_an_export_converts_and_loads_elsewhere_with_its_subjects(place, catalog):
    catalog.load([EXAMPLES / "books.anvl", EXAMPLES / "dublin-core.ttl", anvl(ARTICLES)], subject="urn:x:{when}")
    assert kernel_rdf.serialize(kernel_rdf.parse(exported(catalog))) == exported(catalog, "turtle")
    with place.open(graph=place.graph + "-copy") as copy:
        load(copy, exported(catalog))
        assert triples(copy) == triples(catalog)


def test_a_damaged_comment_is_reported(catalog):
    assert list(load(catalog, "erc:\n# kernel-rdf replaces <a b> 12\nwhat: x\n")[1]) == ["bad-origin"]


def test_a_record_without_a_comment_says_whom_it_drops(catalog):
    load(catalog, ARTICLES)
    counts, said = load(catalog, record_with(ARTICLES, "Moss").replace("title", "mended"))
    assert counts == (0, 1, 2)
    assert said["dropped-records"].endswith("<urn:ISSN:0259-000X> (2)")
    assert load(catalog, record_with(ARTICLES, "Moss")) == ((0, 1, 0), {})
    assert load(catalog, record_with(ARTICLES, "Zorn"))[0] == (0, 1, 1)


@pytest.mark.parametrize("replace", [False, True])
def test_a_log_of_ezid_does_not_wipe_records_in_silence(catalog, replace):
    load(catalog, PUBLIC)
    with pytest.raises(RecordError, match="bare"):
        catalog.load(anvl("success: ark:/99999/w\n"), strict=True, replace=replace)
    assert titles(catalog.records()) == ["Withdrawn"]
    _, said = load(catalog, "success: ark:/99999/w\nsuccess: ark:/99999/new\n", replace=replace)
    assert said["bare-reply"].startswith("1 full record")
    assert said["bare-reply"].endswith(": <info:ark/99999/w>")
    assert load(catalog, "success: ark:/99999/w\nsuccess: ark:/99999/new\n", replace=replace) == ((0, 2, 0), {})


@pytest.mark.parametrize("hidden", [WITHDRAWN, PUBLIC + WITHDRAWN, PUBLIC.replace("_status: public", "_export: no")])
def test_a_withdrawn_record_leaves_a_public_catalogue(catalog, hidden):
    load(catalog, ARTICLES + PUBLIC, public_only=True)
    counts, said = load(catalog, hidden, public_only=True)
    assert counts == (0, 0, 1)
    assert said["withdrawn-records"].endswith("removed: <info:ark/99999/w>")
    assert not catalog.get("ark:/99999/w")
    assert len(list(catalog.records())) == 3


def test_the_last_word_on_a_record_counts_in_a_first_load(catalog):
    assert list(load(catalog, PUBLIC + WITHDRAWN, public_only=True)[1]) == ["withdrawn-records"]
    assert list(catalog.records()) == []
    assert load(catalog, WITHDRAWN + PUBLIC, public_only=True) == ((1, 0, 0), {})


def test_a_withdrawn_article_takes_no_other_with_it(catalog):
    load(catalog, ARTICLES)
    counts, _ = load(catalog, record_with(exported(catalog), "Moss").strip() + "\n_export: no\n", public_only=True)
    assert counts == (0, 0, 1)
    catalog.load(
        Record({"erc": (), "where": "ISSN 0259-000X", "_export": "no"}), public_only=True, on_error=lambda _: 0
    )
    assert titles(catalog.records()) == ["Abara title", "Zorn title"]


@pytest.mark.parametrize("replace", [False, True])
def test_a_reload_replaces_records_whose_subjects_the_release_spelled_otherwise(catalog, replace):
    stored = ROOT / "tests/stored/v1/corrected"
    catalog.load(stored / "records.nt")
    assert [it.subject for it in catalog.get("ark:b5060/names")] == ["info:ark/B5060//names"]
    counts, said = load(catalog, (stored / "records.anvl").read_text("utf-8"), replace=replace)
    assert (counts, list(said)) == ((0, 7, 0), ["bare-code"])
    expected = sorted(record.subject for record in kernel_rdf.read(stored / "records.anvl"))
    assert [record.subject for record in catalog.records()] == expected


def test_what_may_be_a_second_copy_is_pointed_out(catalog):
    load(catalog, "erc: A | One | 1950 | ark:/99999/a\n\nerc: B | Two | 1950 | (:unav)\n")
    assert list(load(catalog, "erc: A | One | 1950 | doi:10.5072/a; ark:/99999/a")[1]) == ["possible-copy"]
    assert list(load(catalog, "erc.what: Two\n_status: unavailable", public_only=True)[1]) == ["possible-copy"]
    text = record_with(exported(catalog), "Two")
    assert load(catalog, text.replace("(:unav)", "https://a.example/typo")) == ((0, 1, 0), {})
    assert list(load(catalog, text.replace("(:unav)", "https://a.example/right"))[1]) == ["possible-copy"]


def test_another_article_of_one_author_is_not_taken_for_an_edit(catalog):
    load(catalog, "erc: A | On tides | 1950 | ISSN 0259-000X")
    assert list(load(catalog, "erc: A | Another paper | 1960 | ISSN 0259-000X")[1]) == ["dropped-records"]


def test_an_identifier_in_the_other_unicode_form_replaces_its_record(catalog):
    load(catalog, "erc: A | Old | 1950 | doi:10.5072/caf\u00e9")
    assert load(catalog, "erc: A | New | 1950 | doi:10.5072/cafe\u0301") == ((0, 1, 0), {})
    assert titles(catalog.records()) == ["New"]


def test_a_public_export_has_no_older_copy_of_a_withdrawn_record(catalog):
    load(catalog, PUBLIC + WITHDRAWN)
    assert exported(catalog, public_only=True) == ""
