"""Following one location to its end."""

import re
from collections import defaultdict
from contextlib import suppress
from urllib.parse import quote_from_bytes

import httpx

from kernel_rdf.links.hosts import Host, seconds_to_wait
from kernel_rdf.links.requesting import Requester
from kernel_rdf.links.results import Failure, Link
from kernel_rdf.problems import excerpt

MOST_REDIRECTS = 10
_ATTEMPTS = 3
_PAUSE_UNLESS_TOLD = 1.0
_PERMANENT = (301, 308)
_REDIRECTS = (*_PERMANENT, 302, 303, 307)
_PRINTABLE_ASCII = bytes(range(0x21, 0x7F))
_HOST = re.compile(rb"[\w.:-]+")
# GET would fare no better after these.
_FINAL_FAILURES = ("private-address", "retry-later", "unknown-host", "no-connection", "tls-error")


def host_name(url: str) -> str:
    """The name under which requests to a URL take turns."""
    with suppress(Failure):
        return _parsed(url).raw_host.decode().rstrip(".")
    return ""


class Follower:
    """Checks locations. Every hop waits for its host's turn and has its address checked."""

    def __init__(self, requester: Requester, per_host: int) -> None:
        self._requester = requester
        self._hosts: defaultdict[str, Host] = defaultdict(lambda: Host(per_host))

    async def check(self, location: str) -> Link:
        """What became of a location, without its records."""
        hops: list[tuple[int, str]] = []
        try:
            status = await self._follow(location, hops)
        except Failure as failure:
            final_url = hops[-1][1] if hops else None
            return Link(location, failure.status, failure.code, failure.message, failure.http_status, final_url)
        if not hops:
            return Link(location, "ok", "ok", _in_words(status), status)
        passing = next((code for code, _ in hops if code not in _PERMANENT), None)
        kind = "temporary-redirect" if passing else "permanent-redirect"
        return Link(location, "redirected", kind, _in_words(passing or hops[0][0]), status, hops[-1][1])

    async def _follow(self, location: str, hops: list[tuple[int, str]]) -> int:
        url = _parsed(location)
        # Some sites redirect in a circle until a cookie comes back.
        cookies = httpx.Cookies()
        while True:
            response = await self._ask(url, cookies)
            status = response.status_code
            if response.is_success:
                return status
            if not _is_redirect(response):
                raise Failure("broken", "http-error", _in_words(status), status)
            if len(hops) == MOST_REDIRECTS:
                raise Failure("broken", "too-many-redirects", f"more than {MOST_REDIRECTS} redirects", status)
            raw = next(value for name, value in response.headers.raw if name.lower() == b"location")
            url = _parsed(quote_from_bytes(raw, _PRINTABLE_ASCII), url)
            hops.append((status, str(url)))

    async def _ask(self, url: httpx.URL, cookies: httpx.Cookies) -> httpx.Response:
        """Servers refuse, drop and ignore HEAD in many ways, so only GET can show that a link is broken."""
        try:
            response = await self._ask_patiently("HEAD", url, cookies)
            if response.is_success or _is_redirect(response):
                return response
        except Failure as failure:
            if failure.code in _FINAL_FAILURES:
                raise
        return await self._ask_patiently("GET", url, cookies)

    async def _ask_patiently(self, method: str, url: httpx.URL, cookies: httpx.Cookies) -> httpx.Response:
        host = self._hosts[host_name(str(url))]
        for _ in range(_ATTEMPTS):
            async with host.turn():
                response = await self._requester.send(method, url, cookies)
                pause = seconds_to_wait(response.headers.get("retry-after", ""))
                if response.status_code != 429 and (response.status_code != 503 or pause is None):
                    return response
                host.pause(_PAUSE_UNLESS_TOLD if pause is None else pause)
        if response.status_code == 429:
            raise Failure("skipped", "retry-later", f"{_in_words(429)}, {_ATTEMPTS} times", 429)
        return response


def _is_redirect(response: httpx.Response) -> bool:
    return response.status_code in _REDIRECTS and "location" in response.headers


def _parsed(text: str, base: httpx.URL | None = None) -> httpx.URL:
    try:
        url = base.join(text) if base else httpx.URL(text)
        if url.scheme == "ftp":
            raise Failure("skipped", "not-http", f"it leads to {excerpt(text)}, and only http(s) is checked")
        has_port = url.port is None or 0 < url.port < 2**16
        if url.scheme in ("http", "https") and _HOST.fullmatch(url.raw_host) and url.host and has_port:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise Failure("broken", "bad-url", f"{excerpt(text)} is not a usable http(s) address")


def _in_words(status: int) -> str:
    return f"{status} {httpx.codes.get_reason_phrase(status)}".rstrip()
