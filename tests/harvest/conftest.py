import re
from uuid import uuid5

import pytest

from tests.catalog.conftest import _no_login_of_the_user, catalog, oxigraph, place, virtuoso  # noqa: F401
from tests.harvest.repository import Repository, serving


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds for which a harvest would have slept."""
    slept = []
    monkeypatch.setattr("kernel_rdf.harvest.client.sleep", slept.append)
    return slept


@pytest.fixture
def repository():
    """Five records on three pages, all changed long before the repository's present."""
    made = Repository()
    present, made.now = made.now, "2024-01-01T00:00:00Z"
    for number in range(1, 6):
        made.put(f"oai:x:{number}", f"Title {number}", f"doi:10.5072/{number}")
    made.now = present
    with serving(lambda request: made.answer(request)) as made.url:
        yield made


def leave_out_the_port(monkeypatch):
    """A catalogue knows a list by its address, and a test's server has a new port each time."""
    monkeypatch.setattr("kernel_rdf.harvest.state.uuid5", lambda space, key: uuid5(space, re.sub(r":\d+/", "/", key)))
