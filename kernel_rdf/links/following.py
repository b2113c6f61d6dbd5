"""Following one page's address to its end."""

from dataclasses import replace
from typing import NamedTuple

import httpx

from kernel_rdf.links.answers import PERMANENT_REDIRECTS, status_in_words
from kernel_rdf.links.client import Client
from kernel_rdf.links.results import Failure, Link
from kernel_rdf.links.robots import Robots
from kernel_rdf.links.urls import parse_url, split_fragment

MOST_REDIRECTS = 10


class _Hop(NamedTuple):
    status: int
    target: str


class Follower:
    """Checks pages. Every hop needs the permission of `robots`, if that is given."""

    def __init__(self, client: Client, robots: Robots | None) -> None:
        self._client = client
        self._robots = robots

    async def check(self, page: str) -> Link:
        """What became of an address that has no fragment, without its records."""
        hops: list[_Hop] = []
        try:
            status = await self._follow(page, hops)
        except Failure as failure:
            final_url = hops[-1].target if hops else None
            return Link(page, failure.status, failure.code, failure.message, failure.http_status, final_url)
        if not hops:
            return Link(page, "ok", "ok", status_in_words(status), status)
        passing = next((hop.status for hop in hops if hop.status not in PERMANENT_REDIRECTS), None)
        kind = "temporary-redirect" if passing else "permanent-redirect"
        return Link(page, "redirected", kind, status_in_words(passing or hops[0].status), status, hops[-1].target)

    async def _follow(self, page: str, hops: list[_Hop]) -> int:
        url, fragment = parse_url(page), ""
        # Some sites redirect in a circle until a cookie comes back.
        cookies = httpx.Cookies()
        while True:
            if self._robots:
                await self._robots.require_permission(url)
            # One redirect often leads to another, where HEAD would be a wasted request.
            answer = await (self._client.get if hops else self._client.head_or_get)(url, cookies)
            if answer.is_success:
                return answer.status
            if answer.redirect is None:
                raise Failure("broken", "http-error", status_in_words(answer.status), answer.status)
            if len(hops) == MOST_REDIRECTS:
                raise Failure("broken", "too-many-redirects", f"more than {MOST_REDIRECTS} redirects", answer.status)
            target, new_fragment = split_fragment(answer.redirect)
            url, fragment = parse_url(target, url), new_fragment or fragment
            hops.append(_Hop(answer.status, f"{url}{fragment}"))


def link_within(page: Link, location: str) -> Link:
    """The result for a location on a checked page. It keeps its fragment unless a redirect gave one (RFC 9110)."""
    final_url = page.final_url
    if final_url and "#" not in final_url:
        final_url += split_fragment(location)[1]
    return replace(page, url=location, final_url=final_url)
