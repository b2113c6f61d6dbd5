import json

import pytest

from kernel_rdf.catalog import Catalog
from tests.catalog.samples import WITH_A_BAD_RECORD
from tests.support import EXAMPLES, canonical, run_command

BOOKS = EXAMPLES / "books.anvl"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("commands")
    Catalog(path).load([BOOKS, EXAMPLES / "ezid-batch.anvl"])
    return "--store", path


def test_a_catalogues_life(place):
    def run(*arguments, **options):
        return run_command(*arguments, *place.arguments, **options)

    assert run("load", BOOKS).stderr == "5 added, 0 replaced\n"
    run("query", "--update", "INSERT DATA { <info:ark/99999/fk4emma> erc:h601 'Signed' }")
    assert run("search", "signed", "--format", "anvl").stdout.endswith("note: Signed\n")
    done = run("remove", "ark:/99999/fk4emma", "ark:/99999/absent", status=1)
    assert done.stderr.endswith("[not-found]\n1 removed\n")
    assert len(run("export").stdout.split("\n\n")) == 4


def test_refused_records(tmp_path):
    done = run_command("load", "--store", tmp_path, stdin=WITH_A_BAD_RECORD, status=1)
    assert done.stderr.endswith("1 added, 0 replaced, 1 refused\n")
    done = run_command("load", "-", "--replace", "--store", tmp_path, stdin=WITH_A_BAD_RECORD, status=1)
    assert "[not-replaced]" in done.stderr
    assert "needs a FILE" in run_command("load", "--replace", "--store", tmp_path, status=2).stderr


def test_export(store, tmp_path):
    run_command("export", *store, "doi:10.5072/fk2frank", "-o", tmp_path / "one.jsonld")
    assert canonical((tmp_path / "one.jsonld").read_text(), format="json-ld") in canonical(BOOKS.read_text())
    done = run_command("export", *store, "doi:10.5072/absent", "-o", tmp_path / "one.jsonld", status=1)
    assert "[not-found]" in done.stderr
    assert "Frankenstein" in (tmp_path / "one.jsonld").read_text()
    assert "holds no records" in run_command("export", *store, "--graph", "x:typo").stderr


def test_query_from_text_a_file_and_standard_input(store, tmp_path):
    query = "SELECT ?t { ?s erc:h1 'Austen, Jane' ; erc:h2 ?t }"
    (tmp_path / "q.rq").write_text(query, "utf-8-sig")
    assert run_command("query", *store, query).stdout == "t\n----\nEmma\n"
    assert run_command("query", *store, tmp_path / "q.rq", "--format", "csv").stdout == "t\r\nEmma\r\n"
    assert run_command("query", *store, "-", stdin="ASK {}").stdout == "true\n"
    assert "neither SPARQL nor a file" in run_command("query", *store, tmp_path / "typo.rq", status=2).stderr
    (tmp_path / "q.rq").write_text("SELECT *\n{ ?s ?p }")
    assert "q.rq:2: error" in run_command("query", *store, tmp_path / "q.rq", status=2).stderr


def test_search(store):
    (found,) = json.loads(run_command("search", *store, "--who", "survey", "--when", "2019", "--format", "json").stdout)
    assert (found["subject"], found["what"]) == ("info:doi/10.5072/FK2BIRDS", ["Estuary bird counts"])
    assert "--offset 2" in run_command("search", *store, "--limit", "2").stderr
    done = run_command("search", *store, "absent")
    assert (done.stdout, done.stderr) == ("", "no record matches\n")
