import json
import os
import shutil
import subprocess
import sys

import pytest

from kernel_rdf import CatalogError, InputError, UsageError
from kernel_rdf.catalog import Catalog, Load, Summary
from tests.catalog.samples import exported, numbered, titles
from tests.support import EXAMPLES, run_command

READING_CALLS = [
    lambda it: it.get("ark:/99999/a"),
    lambda it: list(it.records()),
    lambda it: it.search("a"),
    lambda it: it.query("ASK {}"),
    lambda it: it.update("CLEAR DEFAULT"),
    lambda it: it.remove("ark:/99999/a"),
    Catalog.summary,
    exported,
]


def code_of(call, *arguments):
    with pytest.raises(CatalogError) as caught:
        call(*arguments)
    return caught.value.code


def generations(store):
    return sorted(path.name for path in store.glob("generation-*"))


@pytest.fixture
def store(tmp_path):
    path = tmp_path / "an odd ?name# é%41"
    with Catalog(path) as catalog:
        catalog.load(numbered(3))
    return path


def test_a_mistyped_path_is_an_error_and_leaves_nothing(tmp_path):
    assert {code_of(call, Catalog(tmp_path / "typo")) for call in READING_CALLS} == {"no-catalog"}
    assert code_of(Catalog(tmp_path / "typo" / "below").load, numbered(1)) == "no-catalog"
    with pytest.raises(InputError):
        Catalog(tmp_path / "new").load(tmp_path / "missing.anvl")
    assert os.listdir(tmp_path) == []


def test_create_makes_an_empty_catalogue_and_keeps_a_full_one(tmp_path, store):
    assert Catalog(tmp_path / "new", create=True).summary() == Summary(0, 0)
    assert Catalog(store, create=True).summary() == Summary(3, 0)


def test_what_is_not_a_catalogue_is_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    assert code_of(Catalog, tmp_path) == code_of(Catalog, tmp_path / "notes.txt") == "not-a-catalog"
    (tmp_path / "catalog.json").write_text("[]")
    assert code_of(Catalog, tmp_path) == "not-a-catalog"
    assert sorted(os.listdir(tmp_path)) == ["catalog.json", "notes.txt"]


@pytest.mark.parametrize(
    "wrong", [{"store": ""}, {"graph": "books"}, {"timeout": 0}, {"update_url": "http://x.example"}]
)
def test_wrong_arguments(tmp_path, wrong):
    with pytest.raises(UsageError):
        Catalog(**{"store": tmp_path} | wrong)


def test_the_manifest(store):
    manifest = json.loads((store / "catalog.json").read_text())
    assert manifest == {"format": "kernel-rdf-catalog", "version": 1, "generation": "generation-2"}
    (store / "catalog.json").write_text(json.dumps(manifest | {"version": 2}))
    assert code_of(Catalog, store) == "catalog-version"
    (store / "catalog.json").unlink()
    assert code_of(Catalog, store) == "not-a-catalog"


def test_a_damaged_store_is_reported(store):
    (store / "generation-2" / "oxigraph" / "CURRENT").write_text("nonsense")
    assert {code_of(call, Catalog(store)) for call in READING_CALLS} == {"unreadable-catalog"}


def test_a_second_writer_is_refused_while_readers_go_on(store):
    def records():
        yield from numbered(1, "new")
        done = run_command("load", EXAMPLES / "books.anvl", "--store", store, status=2)
        assert "another process is writing" in done.stderr
        assert code_of(Catalog(store).remove, "ark:/99999/n1") == "catalog-busy"
        assert titles(Catalog(store).get("ark:/99999/n0")) == ["Title 0 old"]

    assert Catalog(store).load(records()) == Load(0, 1, 0)


def test_a_reader_finishes_its_generation_and_then_sees_the_next(store):
    with Catalog(store) as reader:
        reading = reader.records()
        first = next(reading)
        run_command("load", EXAMPLES / "books.anvl", "--store", store, "--replace")
        assert generations(store) == ["generation-2", "generation-3"]
        assert [first, *reading] == numbered(3)
        assert titles(reader.search("emma")) == ["Emma"]
        reader.load(numbered(1))
    assert generations(store) == ["generation-4"]


def test_small_writes_leave_one_generation(store):
    with Catalog(store) as catalog:
        for number in range(3):
            catalog.load(numbered(1, f"edition{number}"))
            catalog.remove("ark:/99999/n0")
        assert list(catalog.search("title")) == numbered(2, start=1)
    assert len(generations(store)) == 1


def test_loading_the_same_records_writes_nothing(store):
    assert Catalog(store).load(numbered(3)) == Load(0, 3, 0)
    assert generations(store) == ["generation-2"]


@pytest.mark.parametrize(
    "harm", [os.unlink, lambda path: path.write_bytes(b"junk"), lambda path: os.truncate(path, 9000)]
)
@pytest.mark.parametrize("then_load", [0, 1])
def test_a_lost_index_is_rebuilt(store, harm, then_load):
    harm(*store.glob("*/*.sqlite"))
    with Catalog(store) as catalog:
        catalog.load(numbered(then_load, start=3))
        assert len(catalog.search("title", when=1950)) == 3 + then_load
    assert len(list(store.glob("*/*.sqlite"))) == 1


def test_an_edit_made_with_pyoxigraph_is_noticed(store):
    script = "import sys, pyoxigraph; pyoxigraph.Store(sys.argv[1]).update(sys.argv[2])"
    with Catalog(store) as catalog:
        assert not catalog.search("inserted")
        edit = f"INSERT DATA {{ GRAPH <{catalog.graph}> {{ <x:y> <http://n2t.info/ark:/99152/h2> 'Inserted' }} }}"
        subprocess.run([sys.executable, "-c", script, store / "generation-2" / "oxigraph", edit], check=True)
        assert titles(catalog.search("inserted")) == ["Inserted"]
        catalog.load(numbered(1, "new"))
        assert titles(catalog.get("x:y")) == ["Inserted"]


def test_a_copy_is_a_catalogue_with_its_index(store, tmp_path):
    copy = shutil.copytree(store, tmp_path / "copy", copy_function=shutil.copyfile)
    index = list(copy.glob("*/*.sqlite"))
    assert len(Catalog(copy).search("title")) == 3
    assert list(copy.glob("*/*.sqlite")) == index
