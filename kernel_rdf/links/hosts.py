"""Courtesy to a host: few requests at once, time between them, and none while it has asked for a pause."""

import math
from asyncio import Lock, Semaphore, sleep
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from ipaddress import ip_address
from time import monotonic

from kernel_rdf.links.results import Failure

DELAY = 0.5
LONGEST_PAUSE = 60
MOST_BUSY_LINKS = 3
_FAILURES_BEFORE_SENDING = ("private-address", "unknown-host")


def default_delay(name: str) -> float:
    """Only this machine is surely the user's own. A server on a private network may be anyone's, and as frail.

    >>> [default_delay(name) for name in ("library.example", "10.1.2.3", "localhost", "127.0.0.1", "::1")]
    [0.5, 0.5, 0.0, 0.0, 0.0]
    """
    try:
        is_this_machine = ip_address(name).is_loopback
    except ValueError:
        is_this_machine = name == "localhost"
    return 0.0 if is_this_machine else DELAY


class Host:
    """The turn-taking for one host name. `delay` is the time from the start of one request to that of the next."""

    def __init__(self, requests_at_once: int, delay: float) -> None:
        self.delay = delay
        self.busy_links_in_a_row = 0
        self._turns = Semaphore(requests_at_once)
        self._next_in_line = Lock()
        self._last_start = -math.inf
        self._paused_until = -math.inf
        self._gets_requests = True

    def pause(self, seconds: float) -> None:
        """Hold back every request to this host."""
        self._paused_until = max(self._paused_until, monotonic() + seconds)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait until a request may be sent. A pause that is too long to sit out is kept by not asking."""
        async with self._turns:
            async with self._next_in_line:
                while (seconds := self._seconds_to_next_start()) > 0:
                    await sleep(seconds)
                self._last_start = monotonic()
            try:
                yield
            except Failure as failure:
                self._gets_requests = failure.code not in _FAILURES_BEFORE_SENDING
                raise
            self._gets_requests = True

    def _seconds_to_next_start(self) -> float:
        now = monotonic()
        if self.busy_links_in_a_row >= MOST_BUSY_LINKS:
            raise Failure("skipped", "retry-later", f"the host stayed busy for {MOST_BUSY_LINKS} links in a row")
        if self._paused_until > now + LONGEST_PAUSE:
            raise Failure("skipped", "retry-later", f"the host asks for a pause of more than {LONGEST_PAUSE} s")
        delay = self.delay if self._gets_requests else 0.0
        return max(self._paused_until, self._last_start + delay) - now
