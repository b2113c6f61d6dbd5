"""Courtesy to a host: few requests at once, and none while it has asked for a pause."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from kernel_rdf.links.results import Failure

LONGEST_PAUSE = 60


class Host:
    """The turn-taking for one host name."""

    def __init__(self, requests_at_once: int) -> None:
        self._turns = asyncio.Semaphore(requests_at_once)
        self._paused_until = 0.0

    def pause(self, seconds: float) -> None:
        """Hold back every request to this host."""
        self._paused_until = max(self._paused_until, time.monotonic() + seconds)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait until a request may be sent. A pause that is too long to sit out is kept by not asking."""
        async with self._turns:
            while (left := self._paused_until - time.monotonic()) > 0:
                if left > LONGEST_PAUSE:
                    raise Failure("skipped", "retry-later", f"the host asks for a pause of more than {LONGEST_PAUSE} s")
                await asyncio.sleep(left)
            yield


def seconds_to_wait(retry_after: str) -> float | None:
    """Read a Retry-After header, which holds seconds or a date.

    >>> seconds_to_wait("120"), seconds_to_wait("Fri, 31 Dec 1999 23:59:59 GMT"), seconds_to_wait("soon")
    (120.0, 0.0, None)
    """
    text = retry_after.strip()
    if text.isascii() and text.isdigit():
        return float(text)
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return max(0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
