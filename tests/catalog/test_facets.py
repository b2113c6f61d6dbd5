"""Totals, facets and orders, and what is said when they are estimated."""

import json
import pickle

import pytest

from kernel_rdf import Record, UsageError, read
from kernel_rdf.catalog import SearchPage, browsing
from kernel_rdf.catalog.embedded import search_index
from kernel_rdf.catalog.remote import searching
from tests.catalog.samples import ONLY_EMBEDDED, ONLY_REMOTE, anvl, titles
from tests.support import run_command

SHELF = """erc:
who:, Austen, Jane
what: Emma, a book
when: 1815
where: ark:/99999/a
subject: Courtship; C++
type: Text
Shelf mark: 7

erc:
who: Jane Austen; Abara, B
what: "Atlas" book
when: 1808-1821
where: ark:/99999/b
subject: C#
type: text

erc:
who: (:unav)
what: Zoo book
when: 1819-
where: ark:/99999/c
type: Text; Image

erc:
what: (:unas)
where: ark:/99999/0
note: book
"""


@pytest.fixture
def shelf(catalog):
    catalog.load(anvl(SHELF))
    return catalog


def counted(page):
    return {name: {it.value: it.count for it in values} for name, values in page.facets.items()}


def order(catalog, sort, words="book", **options):
    return "".join(record.subject[-1] for record in catalog.search(words, sort=sort, **options))


def test_each_value_narrows_a_search_to_its_count(shelf):
    page = shelf.search("book", facets=True, limit=1)
    assert (page.total, page.total_is_exact, page.facets_are_exact) == (4, True, True)
    assert counted(page) == {
        "creator": {"Jane Austen": 2, "Abara, B": 1},
        "subject": {"C#": 1, "C++": 1, "Courtship": 1},
        "type": {"Text": 3, "Image": 1},
        "decade": {1800: 1, 1810: 3, 1820: 2},
    }
    assert counted(shelf.search(facets=True, limit=0)) == counted(page)
    for name, values in page.facets.items():
        for it in values:
            assert shelf.search("book", **{name: it.value}).total == it.count, it
    assert titles(shelf.search(type=["image", "TEXT"], decade="1820s", when=1819)) == ["Zoo book"]
    assert shelf.search(creator="Austen").total == shelf.search("ark:99999/a", type="Image").total == 0
    assert shelf.search("https://n2t.net/ark:99999/a", facets=True).facets["type"][0].count == 1


def test_orders(shelf):
    assert [order(shelf, sort) for sort in ("relevance", "year", "title")] == ["cba0", "bac0", "bac0"]
    assert order(shelf, "title", "", offset=1, limit=2) == "ac"


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
def test_exact_words_come_first_among_very_many_matches(catalog, monkeypatch):
    monkeypatch.setattr(search_index, "MOST_RANKED", 1)
    given = {"a": ("Books", ""), "b": ("Other", "book"), "c": ("A long book", ""), "x": ("Book", ""), "d": ("Book", "")}
    records = [Record(what=what, note=note, where=f"ark:/99999/{name}") for name, (what, note) in given.items()]
    catalog.load(records * 2)
    catalog.remove("ark:/99999/x")
    assert [order(catalog, "relevance", offset=offset, limit=2) for offset in (0, 2, 4)] == ["cd", "ba", ""]


def test_the_whole_catalogue(shelf):
    assert browsing.subjects_from(shelf, 1, 2) == ["info:ark/99999/a", "info:ark/99999/b"]
    assert browsing.subjects_from(shelf, 4, 2) == []
    assert browsing.span_of_years(shelf) == (1808, 1821)
    assert browsing.local_labels(shelf) == {"https://w3id.org/kernel-rdf/label#shelf_mark": "shelf_mark"}
    shelf.load([], replace=True)
    assert (browsing.span_of_years(shelf), browsing.local_labels(shelf)) == (None, {})


def alternating(count):
    return [
        Record(who=f"Author {n}", what="Book", type=("Text", "Image")[n % 2], where=f"ark:/99999/n{n}")
        for n in range(count)
    ]


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
def test_facets_of_many_records_are_estimated(catalog, monkeypatch):
    monkeypatch.setattr(search_index, "MOST_COUNTED", 100)
    catalog.load(alternating(400))
    page = catalog.search("book", facets=True)
    assert (page.total, page.total_is_exact, page.facets_are_exact) == (400, True, False)
    assert counted(page)["type"] == pytest.approx({"Text": 200, "Image": 200}, rel=0.25)
    assert page.facets["creator"] == ()
    assert "estimated" in page.notes[0]


@pytest.mark.parametrize("place", ONLY_REMOTE, indirect=True)
def test_a_server_says_what_it_cannot_do(shelf, monkeypatch):
    monkeypatch.setattr(searching, "MOST_READ", 2)
    assert [order(shelf, sort) for sort in ("relevance", "year", "title")] == ["0abc", "bac0", "bac0"]
    assert (shelf.search("book").total, shelf.search("book", limit=1).total) == (4, None)
    monkeypatch.setattr(searching, "MOST_READ", 50)
    shelf.load(alternating(120), replace=True)
    page = shelf.search("book", facets=True)
    assert (page.total, page.total_is_exact, page.facets_are_exact) == (120, False, False)
    assert counted(page)["type"] == pytest.approx({"Text": 60, "Image": 60}, rel=0.3)
    assert all(words in " ".join(page.notes) for words in ("accents", "cannot rank", "estimated"))


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
def test_a_page_is_still_its_records(shelf):
    page = shelf.search("emma", facets=True)
    assert {page} == {SearchPage(page.records, False)} == {pickle.loads(pickle.dumps(page))}
    for wrong in ({"sort": "size"}, {"decade": 1955}, {"decade": "soon"}, {"creator": 7}):
        with pytest.raises(UsageError):
            shelf.search(**wrong)


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
def test_the_command(shelf, place, tmp_path):
    def search(*arguments, **options):
        return run_command("search", *place.arguments, *arguments, **options)

    whole = json.loads(search("emma", "--type", "text", "--facets", "--why", "--format", "json").stdout)
    assert (whole["total"], whole["facets"]["decade"]) == (1, [{"value": 1810, "count": 1}])
    assert whole["records"][0]["why"] == [{"label": "what", "text": "Emma, a book", "spans": [[0, 4]]}]
    assert "4 records match" in search("book", "--sort", "year", "--limit", "1", "-o", tmp_path / "first.ttl").stderr
    assert titles(read(tmp_path / "first.ttl")) == ['"Atlas" book']
    assert "only records" in search("--facets", "--format", "anvl", status=2).stderr
