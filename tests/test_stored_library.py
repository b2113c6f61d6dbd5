"""A catalogue of release 1.1, with maps, a name and a harvest, and its exports. They are never regenerated."""

import shutil
from pathlib import Path

import pytest

from kernel_rdf import Catalog, read
from kernel_rdf.harvest import harvest
from tests.harvest.conftest import leave_out_the_port
from tests.harvest.repository import Repository, serving

STORED = Path(__file__).parent / "stored/v2/library"
EXPORTS = sorted(STORED.glob("export.*"))
RECORDS = list(map(str, read(STORED / "export.anvl")))
PHOTOGRAPHERS = "ASK { <info:doi/10.5072/STORED-4> <http://id.loc.gov/vocabulary/relators/pht> 'Ada Example' }"


@pytest.fixture
def catalog(tmp_path):
    with Catalog(shutil.copytree(STORED / "catalog", tmp_path / "catalog")) as catalog:
        yield catalog


@pytest.mark.parametrize("has_index", [True, False])
def test_the_catalogue_opens_whole(catalog, tmp_path, has_index):
    for index in () if has_index else (tmp_path / "catalog").glob("*/search*"):
        index.unlink()
    problems = []
    assert list(map(str, catalog.records(on_warning=problems.append))) == RECORDS
    assert (len(RECORDS), problems) == (9, [])
    assert [record.subject for record in catalog.search("marees")] == ["info:doi/10.5072/STORED-4"]
    assert str(catalog.description().what) == "Stored records"


@pytest.mark.parametrize("export", EXPORTS, ids=lambda path: path.suffix)
def test_an_export_gives_the_records_and_each_replaces_itself(catalog, export):
    problems, subjects = [], [record.subject for record in catalog.records()]
    assert list(map(str, read(export))) == RECORDS
    assert catalog.load(export, on_warning=problems.append).added == 0
    assert [(record.subject, str(record)) for record in catalog.records()] == list(zip(subjects, RECORDS, strict=True))
    assert catalog.query(PHOTOGRAPHERS)
    # One record has words where its map asks for an IRI.
    assert [problem.code for problem in problems] == ["not-an-iri"]


def test_a_harvest_goes_on_where_it_was(catalog, monkeypatch):
    leave_out_the_port(monkeypatch)
    repository = Repository()
    repository.delete("oai:x:1")
    with serving(repository.answer) as url:
        done = harvest(url, catalog)
    assert (done.since, done.removed, catalog.summary().records) == ("2024-03-01T11:59:59Z", 1, 8)
