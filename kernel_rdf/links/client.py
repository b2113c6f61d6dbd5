"""Getting the answer for one URL: in the host's turn, and again if the host is busy."""

import httpx

from kernel_rdf.links.answers import Answer, status_in_words
from kernel_rdf.links.hosts import LONGEST_PAUSE, Host, default_delay
from kernel_rdf.links.requesting import Requester
from kernel_rdf.links.results import Failure
from kernel_rdf.links.urls import host_name

_ATTEMPTS = 3
# GET would fare no better after these.
_FINAL_FAILURES = ("private-address", "retry-later", "unknown-host", "no-connection", "tls-error")


class Client:
    """Every request of a check goes through here. With no `delay`, each host gets its default."""

    def __init__(self, requester: Requester, per_host: int, delay: float | None) -> None:
        self._requester = requester
        self._per_host = per_host
        self._delay = delay
        self._hosts: dict[str, Host] = {}

    def slow_down(self, url: httpx.URL, delay: float) -> None:
        """Leave at least so many seconds between requests to the host of a URL."""
        host = self._host_of(url)
        host.delay = max(host.delay, delay)

    async def head_or_get(self, url: httpx.URL, cookies: httpx.Cookies) -> Answer:
        """Servers refuse, drop and redirect HEAD in many ways, so only its success counts. Otherwise GET decides."""
        try:
            # A cookie from HEAD would change what GET sees.
            answer = await self._send("HEAD", url, httpx.Cookies(cookies))
        except Failure as failure:
            if failure.code in _FINAL_FAILURES:
                raise
            return await self.get(url, cookies)
        if answer.is_success:
            return answer
        return await self.get(url, cookies, attempts=_ATTEMPTS if answer.pause is None else _ATTEMPTS - 1)

    async def get(
        self, url: httpx.URL, cookies: httpx.Cookies, *, body_limit: int = 0, attempts: int = _ATTEMPTS
    ) -> Answer:
        """The first answer that does not ask for a pause."""
        for _ in range(attempts):
            answer = await self._send("GET", url, cookies, body_limit)
            if answer.pause is None:
                return answer
        self._host_of(url).busy_links_in_a_row += 1
        raise _still_busy(answer, f"{_ATTEMPTS} times")

    async def _send(self, method: str, url: httpx.URL, cookies: httpx.Cookies, body_limit: int = 0) -> Answer:
        host = self._host_of(url)
        async with host.turn():
            answer = await self._requester.send(method, url, cookies, body_limit)
        if (pause := answer.pause) is None:
            host.busy_links_in_a_row = 0
            return answer
        host.pause(pause)
        if pause > LONGEST_PAUSE:
            raise _still_busy(answer, f"and the host asks for a pause of more than {LONGEST_PAUSE} s")
        return answer

    def _host_of(self, url: httpx.URL) -> Host:
        name = host_name(str(url))
        if name not in self._hosts:
            self._hosts[name] = Host(self._per_host, default_delay(name) if self._delay is None else self._delay)
        return self._hosts[name]


def _still_busy(answer: Answer, detail: str) -> Failure:
    return Failure("skipped", "retry-later", f"{status_in_words(answer.status)}, {detail}", answer.status)
