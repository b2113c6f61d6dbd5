import asyncio
import threading

import pytest

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.web import lookups


def look_up(runner, identifier):
    """The records, and whether they were found on the event loop."""
    return asyncio.run(
        runner.run(lambda find: (find(identifier), threading.current_thread() is threading.main_thread()))
    )


@pytest.mark.parametrize(
    ("identifier", "on_loop"), [("ark:/99999/fk4shared", True), ("ISBN 0306406152", False), ("ark:/99999/none", False)]
)
def test_only_a_subject_is_read_on_the_loop_and_the_records_are_those_of_get(store, identifier, on_loop):
    with Catalog(store) as catalog:
        assert look_up(lookups.Lookups(catalog, is_local=True), identifier) == (catalog.get(identifier), on_loop)


def test_a_subject_that_proved_large_goes_to_a_thread_in_any_spelling(tmp_path, monkeypatch):
    monkeypatch.setattr(lookups, "_PROCESSOR_SECONDS_OF_A_LARGE_SUBJECT", -1)
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load([kernel_rdf.Record(where="ark:/99999/many")])
        runner = lookups.Lookups(catalog, is_local=True)
        assert [look_up(runner, it)[1] for it in ("ark:/99999/many", "ark:99999/ma-ny")] == [True, False]
