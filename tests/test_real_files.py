"""Optional: every file in the folder that KERNEL_RDF_CORPUS names."""

import os
from pathlib import Path

import pytest

import kernel_rdf
from tests.test_round_trip import check_round_trip

FOLDER = os.environ.get("KERNEL_RDF_CORPUS")
FILES = sorted(path for path in Path(FOLDER).iterdir() if path.suffix in (".anvl", ".rdf")) if FOLDER else []


@pytest.mark.skipif(not FOLDER, reason="KERNEL_RDF_CORPUS does not name a folder of real files")
@pytest.mark.parametrize("path", FILES or [None], ids=lambda path: path and path.name)
def test_a_real_file_comes_back_from_every_syntax(path):
    records = list(kernel_rdf.read(path))
    assert records
    check_round_trip(records)
