"""One request, sent to an address that was checked."""

import asyncio
import os
import ssl
from contextlib import aclosing

import httpx

from kernel_rdf.errors.problems import printable
from kernel_rdf.links.addresses import addresses_of
from kernel_rdf.links.answers import Answer
from kernel_rdf.links.results import Failure
from kernel_rdf.version import VERSION

PRODUCT_TOKEN = "kernel-rdf"
_HEADERS = {"User-Agent": f"{PRODUCT_TOKEN}/{VERSION} (link checker)", "Accept": "*/*"}


class Requester:
    """Uses no proxy, which would resolve the host again, and keeps no connection, which may be another name's."""

    def __init__(self, *, timeout: float, allow_private: bool) -> None:
        self._timeout = timeout
        self._allow_private = allow_private
        self._transport = httpx.AsyncHTTPTransport(limits=httpx.Limits(max_keepalive_connections=0))

    async def aclose(self) -> None:
        """Drop the connections that are still open."""
        await self._transport.aclose()

    async def send(self, method: str, url: httpx.URL, cookies: httpx.Cookies, body_limit: int) -> Answer:
        """The answer, with up to `body_limit` bytes of a success. The time limit is for all of it, even a trickle."""
        request = httpx.Request(method, url, headers=_HEADERS, cookies=cookies)
        try:
            async with asyncio.timeout(self._timeout), aclosing(await self._send_to_any_address(request)) as response:
                body = await _start_of_body(response, body_limit) if body_limit and response.is_success else b""
        except (TimeoutError, httpx.TimeoutException):
            raise Failure("broken", "timed-out", f"no answer within {self._timeout:g} s") from None
        except (httpx.TransportError, OSError) as error:
            raise _failure_of(error) from None
        response.request = request
        cookies.extract_cookies(response)
        return Answer(response.status_code, response.headers, body)

    async def _send_to_any_address(self, request: httpx.Request) -> httpx.Response:
        *others, last = await addresses_of(request.url.raw_host.decode(), allow_private=self._allow_private)
        for address in others:
            try:
                return await self._send_to(address, request, self._timeout / (len(others) + 1))
            except (httpx.ConnectError, httpx.ConnectTimeout) as error:
                if isinstance(_first_cause(error), ssl.SSLError):
                    raise
        return await self._send_to(last, request, None)

    async def _send_to(self, address: str, request: httpx.Request, patience: float | None) -> httpx.Response:
        # The Host header and the certificate keep to the name.
        extensions = {"sni_hostname": request.url.raw_host.decode().rstrip("."), "timeout": {"connect": patience}}
        url = request.url.copy_with(host=address)
        return await self._transport.handle_async_request(
            httpx.Request(request.method, url, headers=request.headers, extensions=extensions)
        )


async def _start_of_body(response: httpx.Response, limit: int) -> bytes:
    body = bytearray()
    async for chunk in response.aiter_raw():
        body += chunk
        if len(body) >= limit:
            break
    return bytes(body[:limit])


def _first_cause(error: BaseException) -> BaseException:
    while not isinstance(error, ssl.SSLError) and (earlier := error.__cause__ or error.__context__):
        error = earlier
    return error


def _failure_of(error: Exception) -> Failure:
    cause = _first_cause(error)
    if isinstance(cause, ssl.SSLError):
        reason = getattr(cause, "verify_message", None) or getattr(cause, "reason", None) or "the handshake failed"
        return Failure("broken", "tls-error", f"no secure connection: {printable(reason, 200)}")
    if isinstance(error, httpx.ConnectError):
        reason = os.strerror(cause.errno) if isinstance(cause, OSError) and cause.errno else str(error)
        return Failure("broken", "no-connection", f"no connection: {printable(reason, 200)}")
    return Failure("broken", "bad-response", f"no HTTP answer: {printable(str(error), 200) or 'the host hung up'}")
