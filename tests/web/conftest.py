import pytest

from tests.web.serving import command_serving, fill


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    """A catalogue that no test changes."""
    return fill(tmp_path_factory.mktemp("served") / "catalog")


@pytest.fixture(scope="session")
def client(store):
    with command_serving(store) as started:
        yield started
