import shutil

import pytest

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.web import create_app
from tests.support import EXAMPLES, ROOT, run_command
from tests.web.serving import OTHER_GRAPH, running

ABOUT = "erc:\nwho: Example Library\nwhat: Harbour Papers\ncontact: desk@library.example\n"


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog") as opened:
        opened.load(EXAMPLES / "books.anvl")
        yield opened


def test_the_command_keeps_and_prints_it(catalog, tmp_path):
    store = ("--store", tmp_path / "catalog")
    said = run_command("describe", "-", *store, stdin=ABOUT).stderr
    assert "Title (what): Harbour Papers\nDescription (description): not given\n" in said
    assert run_command("describe", *store).stdout == ABOUT
    assert "has more" in run_command("describe", EXAMPLES / "books.anvl", *store, status=2).stderr
    run_command("describe", "--clear", *store)
    assert catalog.description() is None


def test_it_is_no_record_and_outlasts_a_replacing_load(catalog, tmp_path):
    before = set((tmp_path / "catalog").rglob("*"))
    catalog.describe(kernel_rdf.parse(ABOUT)[0])
    # The name is a stored format.
    (added,) = set((tmp_path / "catalog").rglob("*")) - before
    assert (added.name, added.read_text()) == ("about-9020f0333c1e8993.anvl", ABOUT)
    assert (catalog.summary().records, len(catalog.search("papers"))) == (5, 0)
    catalog.load(EXAMPLES / "ezid-batch.anvl", replace=True)
    assert (str(catalog.description()), Catalog(tmp_path / "catalog", graph=OTHER_GRAPH).description()) == (ABOUT, None)


def test_it_needs_a_title_and_a_catalogue(catalog, tmp_path):
    with pytest.raises(kernel_rdf.UsageError, match="needs a title"):
        catalog.describe(kernel_rdf.parse("erc:\nwho: A\nwhat: (:unav)")[0])
    with pytest.raises(kernel_rdf.CatalogError, match="no catalogue here"):
        Catalog(tmp_path / "typo").describe(kernel_rdf.Record(what="A"))


def test_a_running_site_takes_the_name_and_bears_a_damaged_one(catalog, tmp_path):
    told = []
    with running(create_app(catalog, on_warning=told.append)) as client:
        assert "<title>Catalogue</title>" in client.get("/").text
        catalog.describe(kernel_rdf.parse(ABOUT)[0])
        for path in ("/", "/search", "/id/ark:/99999/fk4emma", "/vocab/", "/convert"):
            page = client.get(path).text
            assert (">Harbour Papers</a>" in page, 'href="mailto:desk@library.example"' in page) == (True, True)
        next((tmp_path / "catalog").glob("about-*")).write_bytes(b"\xff")
        assert [client.get("/").status_code for _ in range(2)] == [200, 200]
    assert [problem.code for problem in told] == ["unreadable-catalog"]


def test_a_catalogue_of_the_release_gains_the_site(tmp_path):
    stored = ROOT / "tests/stored/v1/catalog"
    with Catalog(shutil.copytree(stored, tmp_path / "old")) as catalog, running(create_app(catalog)) as client:
        catalog.describe(kernel_rdf.parse(ABOUT)[0])
        assert "<h2>Decades</h2>" in client.get("/").text
        assert client.get("/search?format=json").json()["total"] == len(list(catalog.records()))
