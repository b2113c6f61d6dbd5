"""One suite for every back end. A server is started once, and each test has a graph of its own on it."""

from typing import NamedTuple
from uuid import uuid4

import pytest

from kernel_rdf.catalog import Catalog
from tests.catalog.servers import oxigraph_server, virtuoso_server
from tests.support import EXAMPLES


class Place(NamedTuple):
    store: str
    graph: str

    @property
    def arguments(self):
        return "--store", self.store, "--graph", self.graph

    def open(self, **options):
        return Catalog(self.store, **{"graph": self.graph} | options)


@pytest.fixture(scope="session")
def oxigraph(tmp_path_factory):
    with oxigraph_server(tmp_path_factory.mktemp("oxigraph")) as server:
        yield server


@pytest.fixture(scope="session")
def virtuoso(tmp_path_factory):
    with virtuoso_server(tmp_path_factory.mktemp("virtuoso")) as server:
        yield server


@pytest.fixture(autouse=True)
def _no_login_of_the_user(monkeypatch):
    for name in ("KERNEL_RDF_USER", "KERNEL_RDF_PASSWORD", "KERNEL_RDF_TOKEN"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(params=["embedded", "oxigraph", "virtuoso"])
def place(request, tmp_path, monkeypatch):
    if request.param == "embedded":
        return Place(str(tmp_path / "catalog"), uuid4().urn)
    server = request.getfixturevalue(request.param)
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    return Place(server.url, uuid4().urn)


@pytest.fixture
def catalog(place):
    with place.open() as opened:
        yield opened


@pytest.fixture
def books(catalog):
    catalog.load([EXAMPLES / "books.anvl", EXAMPLES / "ezid-batch.anvl"])
    return catalog
