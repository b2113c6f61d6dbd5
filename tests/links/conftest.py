import pytest

from tests.links.site import running_site


@pytest.fixture
def site():
    with running_site() as started:
        yield started
