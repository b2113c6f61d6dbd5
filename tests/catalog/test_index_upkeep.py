"""A directory's index follows every write without being built again, and the directory stays small."""

import os
import shutil

import pytest

from kernel_rdf import InputError, Record
from kernel_rdf.catalog import Catalog, browsing
from kernel_rdf.catalog.embedded import index_writer, store_space
from kernel_rdf.catalog.embedded.next_generation import NextGeneration
from kernel_rdf.catalog.embedded.snapshot import Snapshot
from kernel_rdf.catalog.harvest_state import state_graph_of
from tests.catalog.samples import numbered, titles
from tests.support import ROOT

A, B = "<info:ark/99999/n0>", "<info:ark/99999/n1>"
UPDATES = [
    f"INSERT DATA {{ {A} erc:h601 'fresh', 1.5 . {B} label:shelf 'fresh' ; erc:h508 'Map' }}",
    f"PREFIX n: <info:ark/99999/> DELETE DATA {{ n:n2 erc:h2 'Title 2 old' }}; DELETE WHERE {{ {B} ?p ?o }}",
    "DELETE { ?s erc:h3 ?d } INSERT { ?s erc:h3 '1800' ; erc:h601 'fresh'. } "
    "WHERE { ?s erc:h3 ?d ; erc:h2 'Title 3 old' }",
    "INSERT { ?s dcterms:title 'A fresh one' } WHERE { BIND(UUID() AS ?s) }",
    "INSERT DATA { <x:r> dcterms:title 'Linked' ; dcterms:creator [ foaf:name 'Nameless' ], <x:agent> }",
    "INSERT DATA { <x:agent> foaf:name 'Fresh Agent' }",
    "DELETE { ?n foaf:name ?o } INSERT { ?n foaf:name 'Named' } WHERE { ?n foaf:name ?o FILTER(isBlank(?n)) }",
    "DELETE { GRAPH ?g { ?s ?p ?o } } WHERE { GRAPH ?g { ?s erc:h2 'Title 4 old' ; ?p ?o } }",
    "DELETE WHERE { ?s erc:h601 'fresh' # a comment\n }",
]


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setattr(index_writer, "SMALLEST_BASE", 0)
    with Catalog(tmp_path / "store") as catalog:
        catalog.load(numbered(8))
    return tmp_path / "store"


def answers(catalog):
    pages = [catalog.search(words, sort="title", facets=True) for words in ("", "fresh", "named", "title", "old")]
    found = [([str(it.what) for it in page], page.total, page.facets) for page in pages]
    whole = browsing.subjects_from(catalog, 0, 99), browsing.local_labels(catalog), browsing.span_of_years(catalog)
    return found, whole, catalog.summary(), titles(catalog.search(when=1800)), list(catalog.search())


def test_an_index_that_follows_updates_is_as_one_built_afresh(store, tmp_path, monkeypatch):
    monkeypatch.setattr(index_writer, "MOST_CHANGES", 6)
    catalog = Catalog(store)
    after = answers(catalog)
    for number, update in enumerate(UPDATES):
        before = after
        with monkeypatch.context() as patch:
            patch.delattr(Snapshot, "_build_index")
            catalog.update(update)
            after = answers(catalog)
        copy = shutil.copytree(store, tmp_path / str(number), ignore=shutil.ignore_patterns("search*"))
        assert before != after == answers(Catalog(copy)), update
    assert [str(row.g) for row in catalog.query("SELECT ?g { GRAPH ?g {} }")] == [catalog.graph]


def test_small_writes_share_the_base(store):
    (index,) = store.glob("*/*.sqlite")
    inode = index.stat().st_ino
    with Catalog(store) as catalog, Catalog(store, graph="x:other") as other:
        catalog.update(UPDATES[0])
        catalog.load(numbered(2, "new", start=7))
        other.load(numbered(1))
        other.update(UPDATES[0])
        catalog.remove("ark:/99999/n8")
        assert inode in [path.stat().st_ino for path in store.glob("*/*.base")]
        assert (catalog.summary().records, titles(catalog.search("new"))) == (8, ["Title 7 new"])
    for base in store.glob("*/*.base"):
        base.unlink()
    assert Catalog(store).search("fresh").total == 2


def test_updates_that_cannot_be_followed(store):
    with Catalog(store) as catalog, Catalog(store, graph="x:other") as other:
        other.load(numbered(1))
        catalog.update("INSERT DATA { GRAPH <x:other> { <x:a> erc:h2 'Elsewhere' } }")
        assert titles(other.search("elsewhere")) == ["Elsewhere"]
        catalog.update("ADD <x:other> TO DEFAULT")
        assert titles(catalog.search("elsewhere")) == ["Elsewhere"]
        with pytest.raises(InputError) as caught:
            catalog.update("DELETE WHERE {\n?s ?p ?o\n};\nINSERT DATA { <x:a> <x:b> }")
        assert (caught.value.line, catalog.summary().records) == (4, 9)


def test_a_load_that_replaces_most_records_keeps_all_else(tmp_path, monkeypatch):
    monkeypatch.setattr(store_space, "FEWEST_SUBJECTS_RENEWED", 0)
    monkeypatch.delattr(NextGeneration, "_delete")
    with Catalog(tmp_path) as catalog:
        catalog.load(numbered(10))
        state = f"GRAPH <{state_graph_of(catalog.graph)}> {{ <info:ark/99999/n0> <x:p> 1 }}"
        catalog.update(f"INSERT DATA {{ [] <x:p> 2 {state} }}")
        assert catalog.search("title").total == 10
        assert catalog.load(numbered(7, "two")).replaced == 7
        assert titles(catalog.records()) == titles([*numbered(7, "two"), *list(numbered(10))[7:]])
        assert (catalog.search("two").total, catalog.summary().records) == (7, 10)
        assert catalog.query(f"ASK {{ ?s <x:p> 2 {state} }}")


def test_reloading_settles_within_twice_a_fresh_directory(tmp_path, monkeypatch):
    monkeypatch.setattr(store_space, "LEAST_WASTE", 0)

    def size():
        return sum(path.stat().st_size for path in tmp_path.rglob("*"))

    with Catalog(tmp_path) as catalog, Catalog(tmp_path, graph="x:other") as other:
        catalog.load(numbered(400))
        other.load(Record(what="Kept"))
        fresh = size()
        for edition in ("two", "six"):
            catalog.load(numbered(400, edition))
            assert size() < 2 * fresh
        assert (catalog.search("six").total, titles(other.records())) == (400, ["Kept"])


def test_a_small_write_that_happens_to_grow_the_store_does_not_copy_it(tmp_path):
    for name, size in (("base", 10**7), ("next", 2 * 10**7)):
        (tmp_path / name / "oxigraph").mkdir(parents=True)
        with open(tmp_path / name / "oxigraph" / "1.sst", "wb") as table:
            table.truncate(size)
    store_space.settle(tmp_path / "next", tmp_path / "base", 1, subjects=1)
    assert int((tmp_path / "next" / "waste.txt").read_text()) < store_space.LEAST_WASTE


@pytest.mark.parametrize("is_writable", [True, False])
def test_a_released_catalogue_gains_facets(tmp_path, monkeypatch, is_writable):
    released = ROOT / "tests/stored/v1/catalog"
    store = shutil.copytree(released, tmp_path / "copy")
    (next(store.glob("generation-*")) / "search1-0-0.sqlite").touch()
    before = sorted(store.glob("*/search*"))
    # Permissions do not stop root.
    monkeypatch.setattr(os, "access", lambda *_: is_writable)
    page = Catalog(store).search("maree", facets=True)
    assert (page.total, bool(page.facets["creator"])) == (1, True)
    after = sorted(store.glob("*/search*"))
    assert [path.name[:7] for path in after] == ["search2"] if is_writable else after == before
