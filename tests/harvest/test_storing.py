"""Harvesting into each kind of store."""

import io
from datetime import datetime
from urllib.parse import parse_qsl, urlsplit

import pytest
from oaipmh import common, metadata, server

from kernel_rdf import Catalog, CatalogError, InputError, Record
from kernel_rdf.catalog.embedded.snapshot import Snapshot
from kernel_rdf.catalog.harvest_state import state_graph_of
from kernel_rdf.catalog.remote.writing import GraphWriter
from kernel_rdf.cli import main
from kernel_rdf.harvest import Harvest, harvest
from tests.harvest.repository import Reply, Repository, serving

TITLES = [f"Title {number}" for number in range(1, 6)]
LATER = "2024-04-01T00:00:00Z"
on_a_directory = pytest.mark.parametrize("place", ["embedded"], indirect=True)


def titles(catalog):
    return sorted(str(record.what) for record in catalog.records())


def asked_from(repository):
    return next(it for it in reversed(repository.lists) if "metadataPrefix" in it).get("from")


def test_the_next_run_takes_changes_and_deletions(repository, catalog):
    assert harvest(repository.url, catalog) == Harvest(5, 0, 0, added=5)
    repository.now = LATER
    repository.put("oai:x:1", "Changed", "doi:10.5072/1")
    repository.put("oai:x:2", "Moved", "doi:10.5072/elsewhere")
    repository.delete("oai:x:3")
    repository.delete("oai:x:never-seen")
    repository.put("oai:x:6", "New")
    assert harvest(repository.url, catalog) == Harvest(3, 2, 0, 1, 2, 1, since="2024-03-01T11:59:59Z")
    assert titles(catalog) == ["Changed", "Moved", "New", "Title 4", "Title 5"]
    assert (catalog.summary().records, len(catalog.search("title"))) == (5, 2)
    assert not catalog.query("ASK { <info:doi/10.5072/2> ?p ?o }")
    repository.now = "2024-05-01T00:00:00Z"
    assert harvest(repository.url, catalog).since == "2024-03-31T23:59:59Z"
    assert harvest(repository.url, catalog) == Harvest(0, 0, 0, since="2024-04-30T23:59:59Z")


def test_records_that_share_a_subject_are_left_alone(repository, catalog):
    shared, odd = "doi:10.5072/1", 'oai:x:é; "a" | %41 \\u0022 (:unav) <b>'
    catalog.load(Record(who="Me", what="From a file", when="2000", where=shared))
    repository.put(odd, "Twin", shared)
    other = Repository()
    other.put("oai:y:1", "From another", shared)
    with serving(other.answer) as url:
        harvest(url, catalog)
    assert harvest(repository.url, catalog).added == 6
    assert len(catalog.get(shared)) == 4
    repository.now = LATER
    repository.put("oai:x:1", "Moved", "doi:10.5072/2")
    repository.delete(odd)
    harvest(repository.url, catalog)
    assert sorted(str(it.what) for it in catalog.get(shared)) == ["From a file", "From another"]
    assert sorted(str(it.what) for it in catalog.get("doi:10.5072/2")) == ["Moved", "Title 2"]


def test_a_full_harvest_removes_only_what_its_list_has_lost(repository, catalog):
    repository.deletions, problems = "no", []
    catalog.load(Record(who="Me", what="From a file", when="2000", where="doi:10.5072/1"))
    repository.put("oai:x:é", "In two lists", sets=["maps"])
    repository.put("oai:x:7", "Map", sets=["maps"])
    harvest(repository.url, catalog, on_warning=problems.append)
    harvest(repository.url, catalog, set="maps")
    assert asked_from(repository) is None
    del repository.records["oai:x:1"]
    repository.put("oai:x:é", "In two lists")
    assert harvest(repository.url, catalog, set="maps", full=True).removed == 0
    del repository.records["oai:x:é"]
    assert harvest(repository.url, catalog, full=True, on_warning=problems.append).removed == 2
    assert titles(catalog) == ["From a file", "Map", *TITLES[1:]]
    assert [it.code for it in problems] == ["unreported-deletions", "dropped-records"]


def test_replacing_the_catalogue_makes_the_next_harvest_full(repository, catalog):
    harvest(repository.url, catalog)
    catalog.load(catalog.get("doi:10.5072/1"), replace=True)
    assert harvest(repository.url, catalog) == Harvest(5, 0, 0, added=4, replaced=1)
    catalog.update("DELETE WHERE { ?s ?p ?o }")
    assert harvest(repository.url, catalog, match="Title 1").added == 1
    assert harvest(repository.url, catalog).added == 4


@on_a_directory
def test_no_lock_is_held_while_pages_come_and_a_replacement_meanwhile_is_noticed(repository, catalog, place):
    harvest(repository.url, catalog)

    def replace_meanwhile(body):
        with place.open() as other:
            other.load(other.get("doi:10.5072/1"), replace=True)
        return Reply(body)

    repository.faults[4] = replace_meanwhile
    harvest(repository.url, catalog)
    assert titles(catalog) == ["Title 1"]
    harvest(repository.url, catalog)
    assert titles(catalog) == TITLES


@on_a_directory
@pytest.mark.parametrize("narrowed", [{"since": "2024-02"}, {"until": "2024-02"}, {"match": "Title 1"}])
def test_a_narrowed_run_makes_no_later_one_miss_records(repository, catalog, narrowed):
    repository.put("oai:x:6", "Recent")
    harvest(repository.url, catalog, **narrowed)
    harvest(repository.url, catalog)
    assert titles(catalog) == ["Recent", *TITLES]
    repository.now = LATER
    assert harvest(repository.url, catalog, **narrowed).removed == 0
    assert harvest(repository.url, catalog).since == "2024-03-01T11:59:59Z"


@on_a_directory
def test_the_date_is_the_first_page_s_less_one_unit(repository, catalog):
    repository.granularity = "YYYY-MM-DD"
    repository.faults[3] = lambda body: Reply(body.replace(repository.now.encode(), LATER.encode()))
    harvest(repository.url, catalog)
    harvest(f"{repository.url}/?verb=Identify", catalog)
    assert asked_from(repository) == "2024-02-29"


@on_a_directory
@pytest.mark.parametrize("is_empty", [True, False])
def test_an_empty_or_short_list_removes_nothing(repository, catalog, is_empty):
    harvest(repository.url, catalog)
    problems = []
    repository.faults[5 - is_empty] = lambda _: Reply(repository.error("noRecordsMatch"))
    harvest(repository.url, catalog, full=True, on_warning=problems.append)
    assert titles(catalog) == TITLES
    assert [it.code for it in problems] == ["short-list", "stale-kept"][is_empty:]


@on_a_directory
def test_a_harvest_that_cannot_finish_changes_nothing(repository, catalog, tmp_path):
    repository.faults = dict.fromkeys([2, 7], lambda _: Reply(b"", 403))
    with pytest.raises(InputError):
        harvest(repository.url, catalog)
    assert not list(tmp_path.iterdir())
    harvest(repository.url, catalog)
    repository.now = LATER
    for number in (1, 2, 3):
        repository.delete(f"oai:x:{number}")
    with pytest.raises(InputError):
        harvest(repository.url, catalog)
    assert titles(catalog) == TITLES
    assert harvest(repository.url, catalog).removed == 3


@pytest.mark.parametrize("place", ["oxigraph"], indirect=True)
def test_a_server_that_fails_half_way_is_mended_by_the_next_run(repository, catalog, monkeypatch):
    def fail(*_):
        raise CatalogError("gone", "unreachable-server")

    harvest(repository.url, catalog)
    repository.now = LATER
    repository.put("oai:x:1", "Moved", "doi:10.5072/elsewhere")
    with monkeypatch.context() as patch:
        patch.setattr(GraphWriter, "remove", fail)
        with pytest.raises(CatalogError):
            harvest(repository.url, catalog)
    assert harvest(repository.url, catalog).since == "2024-03-01T11:59:59Z"
    assert titles(catalog) == ["Moved", *TITLES[1:]]


@on_a_directory
def test_a_record_that_is_refused_keeps_its_stored_copy(repository, catalog):
    harvest(repository.url, catalog)
    repository.records["oai:x:1"] = ("<odd xmlns='urn:odd'/>", LATER, ())
    assert harvest(repository.url, catalog, full=True, on_error=lambda _: None).refused == 1
    assert titles(catalog) == TITLES


def test_the_stored_format_and_one_write_that_keeps_the_index(tmp_path, monkeypatch, repository):
    monkeypatch.delattr(Snapshot, "_build_index")
    with Catalog(tmp_path / "catalog", create=True) as catalog:
        harvest(repository.url.replace("//", "//ann:sesame@") + "?key=sesame", catalog)
        repository.delete("oai:x:5")
        harvest(repository.url + "?key=sesame", catalog)
        assert '"generation-3"' in (tmp_path / "catalog" / "catalog.json").read_text()
        assert len(catalog.search("title")) == 4
        assert state_graph_of(catalog.graph) == "urn:uuid:419784cf-7dad-5731-b3b1-4890894bd21f"
        rows = catalog.query("SELECT ?p ?o { ?s ?p ?o }", default_graphs=state_graph_of(catalog.graph))
        assert sorted(f"{p} {o}".removeprefix("https://w3id.org/kernel-rdf/harvest/1#") for p, o in rows) == [
            *(f"listed oai:x:{number}" for number in range(1, 5)),
            "nextFrom 2024-03-01T11:59:59Z",
            "prefix oai_dc",
            f"repository {repository.url}",
        ]


def test_the_command_keeps_the_identifier_whatever_is_chosen(repository, tmp_path, capsys):
    arguments = ["harvest", repository.url, "--store", str(tmp_path / "catalog"), "--as-erc", "--labels-only", "what"]
    assert main(arguments) == 0
    repository.delete("oai:x:1")
    assert main(arguments) == 0
    assert capsys.readouterr().err.splitlines() == [
        "5 added, 0 replaced",
        "0 added, 0 replaced, 1 removed (since 2024-03-01T11:59:59Z)",
    ]
    asked = len(repository.requests)
    assert main(["harvest", repository.url, "--store", str(tmp_path / "no" / "parent")]) == 2
    assert len(repository.requests) == asked


class Holdings:
    """What the server of the oaipmh package asks of a repository. A title of None is a deletion."""

    def __init__(self):
        self.items = {f"oai:lib:{it}": (f"AT&T story {it}", datetime(2001, 1, 1)) for it in range(25)}

    def identify(self):
        arguments = [], datetime(2000, 1, 1), "persistent", "YYYY-MM-DDThh:mm:ssZ", ["identity"], False
        return common.Identify("Library", "http://127.0.0.1/oai", "2.0", *arguments)

    def listRecords(self, metadataPrefix, from_=None, cursor=0, batch_size=10):
        return [
            (common.Header(None, name, stamp, [], title is None), common.Metadata(None, {"title": [title]}), None)
            for name, (title, stamp) in self.items.items()
            if from_ is None or stamp >= from_
        ][cursor : cursor + batch_size]


@on_a_directory
def test_the_server_of_the_oaipmh_package(catalog, monkeypatch):
    class Stopped(datetime):
        now = classmethod(lambda cls, zone: datetime(2024, 3, 1, tzinfo=zone))

    monkeypatch.setattr(server, "datetime", Stopped)
    holdings, registry = Holdings(), metadata.MetadataRegistry()
    registry.registerWriter("oai_dc", server.oai_dc_writer)
    real = server.BatchingServer(holdings, registry, resumption_batch_size=10)
    with serving(lambda request: Reply(real.handleRequest(dict(parse_qsl(urlsplit(request.path).query))))) as url:
        assert harvest(url, text := io.StringIO()).records == text.getvalue().count("AT&T story") == 25
        assert harvest(url, catalog).added == 25
        assert harvest(url, catalog) == Harvest(0, 0, 0, since="2024-02-29T23:59:59Z")
        holdings.items |= {f"oai:lib:{it}": (None if it else "Revised", datetime(2024, 3, 1)) for it in range(12)}
        assert harvest(url, catalog) == Harvest(1, 11, 0, 0, 1, 11, since="2024-02-29T23:59:59Z")
    assert titles(catalog) == [*(f"AT&T story {it}" for it in range(12, 25)), "Revised"]
