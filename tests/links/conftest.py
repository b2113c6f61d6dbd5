import asyncio

import pytest

from kernel_rdf.links import hosts
from tests.links.site import running_site


@pytest.fixture
def site():
    with running_site() as started:
        yield started


class Clock:
    """Time that passes only while the checker sleeps."""

    now = 0.0

    async def sleep(self, seconds):
        until = self.now + seconds
        await asyncio.sleep(0)
        self.now = max(self.now, until)


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(hosts, "monotonic", lambda: clock.now)
    monkeypatch.setattr(hosts, "sleep", clock.sleep)
    return clock
