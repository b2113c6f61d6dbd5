"""Collecting the locations of records, and checking them side by side."""

import asyncio
import math
from collections import defaultdict, deque
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import aclosing
from dataclasses import replace
from typing import Any

from kernel_rdf.errors import UsageError
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.links.client import Client
from kernel_rdf.links.following import Follower, link_within
from kernel_rdf.links.requesting import Requester
from kernel_rdf.links.results import Link, LinkCheck, LinkedRecord
from kernel_rdf.links.robots import Robots
from kernel_rdf.links.urls import host_name, split_fragment
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.statement import URL

TIMEOUT = 10.0
PER_HOST = 2
_REQUESTS_AT_ONCE = 32
# With a subject that has no resolver, the mapping gives only the locations that the record states.
_NO_RESOLVER = "urn:uuid:00000000-0000-0000-0000-000000000000"


def check_links(
    records: Record | Iterable[Record],
    *,
    allow_private: bool = False,
    timeout: float = TIMEOUT,
    per_host: int = PER_HOST,
    delay: float | None = None,
    ignore_robots: bool = False,
    on_link: Callable[[Link], object] | None = None,
) -> LinkCheck:
    """Request each http(s) location that the records state, once, with at most `per_host` requests to a host at a time.

    `timeout` is in seconds, for each request. `delay` is the least number of seconds between requests to a host: by
    default 0.5, and 0 for this machine. `ignore_robots` leaves robots.txt unread, which is meant for your own site.
    `on_link` is told of each location as soon as it is settled.
    """
    if not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
        raise UsageError(f"the timeout is a number of seconds above 0, not {timeout!r}")
    if not (isinstance(per_host, int) and per_host >= 1):
        raise UsageError(f"the number of requests to a host is a whole number from 1 up, not {per_host!r}")
    if not (delay is None or (isinstance(delay, int | float) and 0 <= delay < math.inf)):
        raise UsageError(f"the delay is a number of seconds from 0 up, not {delay!r}")
    count, mentions = _mentions_in(records)
    locations_by_page: dict[str, list[str]] = {}
    for location in mentions:
        locations_by_page.setdefault(split_fragment(location)[0], []).append(location)
    found: dict[str, Link] = {}

    def settle(page: Link) -> None:
        for location in locations_by_page[page.url]:
            found[location] = replace(link_within(page, location), records=tuple(mentions[location]))
            if on_link:
                on_link(found[location])

    async def check_pages() -> None:
        async with aclosing(Requester(timeout=timeout, allow_private=allow_private)) as requester:
            client = Client(requester, per_host, delay)
            follower = Follower(client, None if ignore_robots else Robots(client))
            await _check_all(locations_by_page, follower, per_host, settle)

    _run(check_pages())
    return LinkCheck(count, tuple(found[url] for url in mentions))


def _mentions_in(records: Record | Iterable[Record]) -> tuple[int, dict[str, list[LinkedRecord]]]:
    mentions: dict[str, list[LinkedRecord]] = {}
    count = 0
    for record in [records] if isinstance(records, Record) else records:
        count += 1
        (entry,) = entries_in([record])
        for predicate, url, _ in describe(entry._replace(subject=_NO_RESOLVER), "dc")[1]:
            if predicate == URL:
                mentions.setdefault(url, []).append(LinkedRecord(record.subject, record.source, record.line))
    return count, mentions


async def _check_all(urls: Iterable[str], follower: Follower, per_host: int, settle: Callable[[Link], None]) -> None:
    by_host: defaultdict[str, deque[str]] = defaultdict(deque)
    for url in urls:
        by_host[host_name(url)].append(url)
    # A worker keeps to one host's queue, so that a slow host holds up only its own few. The longest start first.
    queues = sorted(by_host.values(), key=len, reverse=True)
    lanes = deque(queue for queue in queues for _ in range(min(per_host, len(queue))))

    async def work() -> None:
        while lanes:
            queue = lanes.popleft()
            while queue:
                settle(await follower.check(queue.popleft()))

    # Names are resolved on threads, and time spent waiting for one would count against a link.
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(2 * _REQUESTS_AT_ONCE))
    asyncio.get_running_loop().set_exception_handler(_unless_exiting)
    await asyncio.gather(*(work() for _ in range(_REQUESTS_AT_ONCE)))


def _unless_exiting(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """A signal's handler may raise inside any task. The caller gets that exception, so the loop need not print it."""
    if not isinstance(context.get("exception"), SystemExit | KeyboardInterrupt):
        loop.default_exception_handler(context)


def _run(work: Coroutine[object, object, None]) -> None:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        # A notebook has a loop of its own on this thread.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, work).result()
    return asyncio.run(work)
