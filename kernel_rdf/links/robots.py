"""What a site's robots.txt (RFC 9309) lets us request."""

import asyncio
import zlib
from collections import defaultdict

import httpx
from protego import Protego

from kernel_rdf.links.client import Client
from kernel_rdf.links.requesting import PRODUCT_TOKEN
from kernel_rdf.links.results import Failure
from kernel_rdf.links.urls import parse_url

LONGEST_CRAWL_DELAY = 10
# The least that the RFC asks a robot to follow and to read.
_MOST_REDIRECTS = 5
MOST_BYTES = 500 * 1024
_GZIP_START = b"\x1f\x8b"


class Robots:
    """Reads the robots.txt of each origin once, when the first link leads there."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._reading: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._rules: dict[str, Protego | Failure] = {}

    async def require_permission(self, url: httpx.URL) -> None:
        """Raise `Failure` unless the URL may be requested."""
        origin = f"{url.scheme}://{url.netloc.decode()}"
        address = f"{origin}/robots.txt"
        async with self._reading[origin]:
            if origin not in self._rules:
                self._rules[origin] = await self._read(httpx.URL(address))
        rules = self._rules[origin]
        if isinstance(rules, Failure):
            raise Failure(rules.status, rules.code, f"{address} could not be read: {rules.message}")
        if not rules.can_fetch(origin + url.raw_path.decode(), PRODUCT_TOKEN):
            message = "robots.txt disallows it; if the site is yours, --ignore-robots checks it"
            raise Failure("skipped", "robots-disallowed", message)

    async def _read(self, url: httpx.URL) -> Protego | Failure:
        try:
            body = await self._download(url)
        except Failure as failure:
            if failure.code == "retry-later":
                return failure
            # The RFC has a crawler keep away if robots.txt fails. Here that would hide every dead site.
            body = b""
        rules = Protego.parse(_text_of(body))
        self._client.slow_down(url, min(rules.crawl_delay(PRODUCT_TOKEN) or 0, LONGEST_CRAWL_DELAY))
        return rules

    async def _download(self, url: httpx.URL) -> bytes:
        cookies = httpx.Cookies()
        for _ in range(1 + _MOST_REDIRECTS):
            answer = await self._client.get(url, cookies, body_limit=MOST_BYTES + 1)
            if answer.redirect is None:
                return answer.body
            url = parse_url(answer.redirect, url)
        return b""


def _text_of(body: bytes) -> str:
    # A file that is stored compressed is sent so, asked or not.
    if body.startswith(_GZIP_START):
        try:
            body = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(body, MOST_BYTES + 1)
        except zlib.error:
            return ""
    if len(body) > MOST_BYTES:
        # Half a rule would match more than the whole.
        body = body[: max(body.rfind(b"\n"), body.rfind(b"\r"), 0)]
    return body.decode("utf_8_sig", "replace")
