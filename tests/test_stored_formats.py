"""What users stored with a release opens whole. The files under tests/stored/ are never regenerated."""

import shutil
from pathlib import Path

import pytest

from kernel_rdf import Catalog, Record, read, serialize

VERSIONS = sorted((Path(__file__).parent / "stored").iterdir())
CORRECTED = Path(__file__).parent / "stored/v1/corrected"
RDF_FILES = [path for version in VERSIONS for path in sorted(version.glob("*.*")) if path.suffix != ".anvl"]


def name_of(path):
    return f"{path.parent.name}/{path.name}"


def texts_in(anvl):
    return anvl.read_text("utf-8").rstrip("\n").split("\n\n")


@pytest.mark.parametrize("path", RDF_FILES, ids=name_of)
def test_rdf_gives_back_the_anvl_that_it_was_made_from(path):
    problems = []
    records = read(path, on_warning=problems.append)
    assert serialize(records, "anvl") == path.with_name(path.name.partition(".")[0] + ".anvl").read_text("utf-8")
    assert problems == []


@pytest.mark.parametrize("path", [it / "catalog" for it in VERSIONS if (it / "catalog").exists()], ids=name_of)
def test_a_catalogue_opens_whole_and_takes_more(path, tmp_path):
    expected = sorted(text + "\n" for anvl in path.parent.glob("*.anvl") for text in texts_in(anvl))
    with Catalog(shutil.copytree(path, tmp_path / "catalog")) as catalog:
        assert sorted(map(str, catalog.records())) == expected
        assert len(catalog.get("https://doi.org/10.5072/STORED-2")) == 2
        assert [record.subject for record in catalog.search("marees")] == ["info:doi/10.5072/STORED-1"]
        assert catalog.load(Record(what="Later")).added == 1
        assert catalog.summary().records == len(expected) + 1


def test_triples_that_the_release_got_wrong_are_no_edits():
    problems = []
    records = read(CORRECTED / "records.nt", on_warning=problems.append)
    assert serialize(records, "anvl") == (CORRECTED / "records.anvl").read_text("utf-8")
    assert problems == []
