"""Asking a repository over HTTP, again and again while its faults may pass."""

import re
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import monotonic, sleep
from urllib.parse import quote

import httpx

from kernel_rdf.catalog.remote.addresses import checked_url, shown
from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.harvest.request import with_arguments
from kernel_rdf.harvest.responses import PassingFault, Response
from kernel_rdf.version import VERSION

LARGEST_RESPONSE = 128 * 2**20
_PAUSES = (1, 4, 15, 60, 120)
# Until a repository has answered, a fault is most likely a mistyped address.
_FIRST_PAUSES = (1,)
_MOST_WAITS = 10
_LONGEST_WAIT = 3600
_MOST_REDIRECTS = 10
_TIMEOUTS_FOR_A_RESPONSE = 10
_LOOPBACK = re.compile(r"localhost|127(?:\.[0-9]+){3}|::1")


class Client:
    """A login comes only from the URL, and goes only to its host. That of a SPARQL server is never used."""

    def __init__(self, url: httpx.URL, timeout: float, reporter: Reporter) -> None:
        self.bytes_read = 0
        self._url = url
        self._timeout = timeout
        self._reporter = reporter
        self._has_answered = False
        secrets = [url.password, *(value for _, value in url.params.multi_items() if len(value) > 7)]
        self._secrets = [form for secret in secrets if secret for form in (secret, quote(secret, safe=""))]
        headers = {"User-Agent": f"kernel-rdf/{VERSION}", "Accept-Encoding": "gzip"}
        try:
            # A proxy cannot reach this machine's own loopback.
            self._http = httpx.Client(timeout=timeout, headers=headers, trust_env=not _LOOPBACK.fullmatch(url.host))
        except (ImportError, OSError, ValueError, httpx.InvalidURL):
            message = "the environment's proxy or certificate settings (HTTPS_PROXY, SSL_CERT_FILE) cannot be used"
            raise InputError(message, "unreachable-repository") from None

    def close(self) -> None:
        """Close the connections."""
        self._http.close()

    def cleaned(self, text: str) -> str:
        """A repository's or a library's words, without any secret that they repeat."""
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return printable(" ".join(text.split()), 300)

    def ask(self, verb: str, arguments: dict[str, str], name: str, once: bool = False) -> Response:
        """A response that holds the verb's element, or errors of the protocol. Problems are placed at `name`."""
        pauses = iter(_PAUSES if self._has_answered else _FIRST_PAUSES)
        waits = 0
        while True:
            try:
                response = self._attempt({"verb": verb, **arguments}, name)
                if not (response.errors or verb in response.verbs):
                    raise PassingFault(f"the response has neither {verb} nor an error", "broken-response", name)
            except PassingFault as fault:
                message = self.cleaned(fault.message)
                waits += fault.wait is not None
                pause = next(pauses, None) if fault.wait is None else max(fault.wait, 1)
                if fault.code == "not-a-repository" and not self._has_answered:
                    pause, message = None, f"{message}; give the repository's base URL, which often ends in /oai"
                if pause and pause > _LONGEST_WAIT:
                    pause, message = None, f"{message}, and asks for a wait of {pause:,.0f} s"
                if pause is None or once or waits > _MOST_WAITS:
                    raise InputError(message, fault.code, name) from None
                self._reporter.notice("harvest-retry", f"{message}; asking again in {pause:,.0f} s", name)
                sleep(pause)
            else:
                self._has_answered = True
                return response

    def _attempt(self, arguments: dict[str, str], name: str) -> Response:
        try:
            reply, body = self._get(arguments, name)
        except httpx.TimeoutException:
            message = f"the repository did not answer within {self._timeout:g} s (--timeout allows more)"
            raise PassingFault(message, "unreachable-repository", name) from None
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            cause = re.sub(r"\[Errno -?[0-9]+\] ", "", str(error)) or type(error).__name__
            raise PassingFault(f"the connection failed: {cause}", "unreachable-repository", name) from None
        status = reply.status_code
        if status == 200:
            return Response(_unpacked(body, name), name)
        if status in (401, 403):
            raise InputError(f"the repository refuses access (HTTP {status})", "repository-refused", name)
        if status not in (429, 503):
            # Some repositories send the protocol's errors with a status of failure.
            with suppress(InputError):
                if (response := Response(_unpacked(body, name), name)).errors:
                    return response
        is_passing = status in (408, 429) or status >= 500
        code = "repository-error" if is_passing or self._has_answered else "not-a-repository"
        fault = PassingFault(f"the repository answered HTTP {status}", code, name)
        fault.wait = _wait_asked(reply.headers) if is_passing else None
        raise fault

    def _get(self, arguments: dict[str, str], name: str) -> tuple[httpx.Response, bytes]:
        url, home = self._url, self._url
        for _ in range(_MOST_REDIRECTS):
            # A redirect may have dropped the arguments, or escaped them twice.
            url = with_arguments(url, arguments).copy_with(userinfo=b"")
            is_home = url.host == home.host and (
                (url.scheme, url.port) == (home.scheme, home.port) or (url.scheme, url.port) == ("https", None)
            )
            login = (home.username, home.password) if home.userinfo and is_home else None
            with self._http.stream("GET", url, auth=login) as reply:
                if not reply.has_redirect_location:
                    return reply, self._body(reply, name)
            try:
                url = checked_url(str(url.join(reply.headers["Location"])), "redirect")
            except ValueError:
                raise InputError("the repository redirects to no http or https URL", "repository-error", name) from None
        raise InputError(f"the redirects do not end; the last is to {shown(url)}", "repository-error", name)

    def _body(self, reply: httpx.Response, name: str) -> bytes:
        # httpx times each read, and so would wait for ever on a repository that trickles.
        deadline = monotonic() + _TIMEOUTS_FOR_A_RESPONSE * self._timeout
        body = bytearray()
        for piece in reply.iter_raw():
            body += piece
            _check_size(len(body), name)
            if monotonic() > deadline:
                raise httpx.ReadTimeout("")
        self.bytes_read += len(body)
        return bytes(body)


def _unpacked(body: bytes, name: str) -> bytes:
    """Told by its content, since repositories mislabel it, and never unpacked beyond the limit."""
    if not body.startswith(b"\x1f\x8b"):
        return body
    unpacker = zlib.decompressobj(wbits=31)
    with suppress(zlib.error):
        body = unpacker.decompress(body, LARGEST_RESPONSE + 1)
    _check_size(len(body), name)
    if not unpacker.eof:
        raise PassingFault("the response's gzip is damaged or cut short", "broken-response", name)
    return body


def _check_size(size: int, name: str) -> None:
    if size > LARGEST_RESPONSE:
        message = f"the response is larger than the limit of {LARGEST_RESPONSE // 2**20} MiB"
        raise InputError(message, "broken-response", name)


def _wait_asked(headers: httpx.Headers) -> float | None:
    """Retry-After is seconds or a date, which is measured by the repository's own clock."""
    asked = headers.get("Retry-After", "").strip()
    if re.fullmatch("[0-9]{1,12}", asked):
        return int(asked)
    try:
        now = parsedate_to_datetime(headers["Date"]) if "Date" in headers else datetime.now(UTC)
        return (parsedate_to_datetime(asked) - now).total_seconds()
    except (ValueError, TypeError, OverflowError):
        return None
