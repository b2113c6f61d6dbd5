"""HTTP requests that time out, are repeated when that is safe, and fail with a clear message."""

import html
import re
import threading
import time
from collections.abc import Mapping
from typing import NamedTuple

import httpx

from kernel_rdf.catalog.remote.addresses import shown
from kernel_rdf.catalog.remote.login import PASSWORD, TOKEN, USER, Login
from kernel_rdf.errors import CatalogError
from kernel_rdf.errors.problems import printable
from kernel_rdf.version import VERSION

_PAUSES = (0.25, 0.5, 1.0)
_LONGEST_PAUSE = 30
_PASSING_STATUSES = (408, 429, 502, 503, 504)
_VIRTUOSO_DEADLOCK = b"Virtuoso 40001"
_JAVA_CAUSE = re.compile(r"^(?:Caused by: )?(?:[a-z]+\.)+\w+: (.+)", re.MULTILINE)
_LOOPBACK = re.compile(r"localhost|127(?:\.[0-9]+){3}|::1")


class Answer(NamedTuple):
    """A response, read to its end."""

    status: int
    headers: httpx.Headers
    body: bytes


class Refusal(CatalogError):
    """The server answered, but not with success."""

    status = 0

    @property
    def may_be_about_content(self) -> bool:
        """Whether a request that held less might pass. Jetty and Virtuoso answer 500 to some that they dislike."""
        return self.status in (400, 409, 413, 422, 500)


class Transport:
    """Redirects are not followed, so neither credentials nor data go anywhere that the user did not name."""

    def __init__(self, query_url: httpx.URL, timeout: float) -> None:
        self.login = Login(query_url)
        self._timeout = timeout
        # A proxy cannot reach this machine's own loopback.
        self._uses_proxies = not _LOOPBACK.fullmatch(query_url.host)
        self._client: httpx.Client | None = None
        self._lock = threading.Lock()

    def post(self, url: httpx.URL, body: bytes, headers: Mapping[str, str], *, repeatable: bool) -> Answer:
        """Send a request. One that is not repeatable is sent again only if it never left."""
        pauses = iter(_PAUSES)
        while True:
            pause = next(pauses, None)
            try:
                answer = self._send(url, body, headers)
            except httpx.ConnectTimeout:
                raise self._error(
                    url, f"cannot reach the server in {self._timeout:g} s", "unreachable-server"
                ) from None
            except httpx.TimeoutException:
                message = f"the server did not answer within {self._timeout:g} s; --store-timeout allows more"
                raise self._error(url, message, "server-timeout") from None
            except httpx.HTTPError as error:
                never_left = isinstance(error, httpx.ConnectError)
                if pause is None or not (repeatable or never_left):
                    what = "cannot reach the server" if never_left else "the connection to the server failed"
                    cause = re.sub(r"\[Errno -?[0-9]+\] ", "", str(error)) or type(error).__name__
                    raise self._error(url, f"{what}: {self._cleaned(cause)}", "unreachable-server") from None
            else:
                if 200 <= answer.status < 300:
                    return answer
                may_pass = answer.status in _PASSING_STATUSES or answer.body.startswith(_VIRTUOSO_DEADLOCK)
                if pause is None or not (repeatable and may_pass):
                    raise self._refusal(url, answer)
                if re.fullmatch("[0-9]{1,9}", asked := answer.headers.get("Retry-After", "")):
                    pause = max(pause, min(int(asked), _LONGEST_PAUSE, self._timeout))
            time.sleep(pause)

    def _send(self, url: httpx.URL, body: bytes, headers: Mapping[str, str]) -> Answer:
        deadline = time.monotonic() + self._timeout
        with self._open().stream("POST", url.copy_with(userinfo=b""), content=body, headers=headers) as response:
            pieces = []
            for piece in response.iter_bytes():
                # httpx times each read, and so would wait for ever on a server that trickles.
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("")
                pieces.append(piece)
        return Answer(response.status_code, response.headers, b"".join(pieces))

    def _open(self) -> httpx.Client:
        with self._lock:
            try:
                self._client = self._client or httpx.Client(
                    auth=self.login,
                    timeout=self._timeout,
                    headers={"User-Agent": f"kernel-rdf/{VERSION}"},
                    trust_env=self._uses_proxies,
                )
            except (ImportError, OSError, ValueError, httpx.InvalidURL):
                message = "the environment's proxy or certificate settings (HTTPS_PROXY, SSL_CERT_FILE) cannot be used"
                raise CatalogError(message, "unreachable-server") from None
            return self._client

    def close(self) -> None:
        """Close the connections."""
        with self._lock:
            if self._client:
                self._client.close()
            self._client = None

    def _refusal(self, url: httpx.URL, answer: Answer) -> Refusal:
        status = f"HTTP {answer.status}"
        if answer.status in (401, 403):
            cause = "refused the login" if self.login.is_given else "wants a login"
            message = f"the server {cause} ({status}); set {USER} and {PASSWORD}, or {TOKEN}, to an account that may"
            message, code = f"{message} use this endpoint", "login-refused"
        elif 300 <= answer.status < 400:
            elsewhere = self._cleaned(re.sub(r"(?<=//).*@|[?#].*", "", answer.headers.get("Location", "elsewhere")))
            message, code = f"the server redirects to {elsewhere}; give that URL if you trust it", "server-redirect"
        elif answer.status in (404, 405):
            message = f"there is no SPARQL endpoint here ({status}); check --store, --update-url and --graph-store-url"
            code = "not-an-endpoint"
        else:
            said = self._cleaned(_cause_in(answer)) or "no cause given"
            message, code = f"the server answered {status}: {said}", "server-error"
        refusal = Refusal(message, code, shown(url))
        refusal.status = answer.status
        return refusal

    def _cleaned(self, text: str) -> str:
        return printable(" ".join(self.login.hidden_in(text).split()), 300)

    @staticmethod
    def _error(url: httpx.URL, message: str, code: str) -> CatalogError:
        return CatalogError(message, code, shown(url))


def _cause_in(answer: Answer) -> str:
    """Blazegraph repeats the request and ends with a stack trace. Virtuoso repeats it after the cause."""
    if answer.body.startswith((b"SPARQL-UPDATE: ", b"SPARQL-QUERY: ")) and (
        causes := _JAVA_CAUSE.findall(answer.body[-50_000:].decode(errors="replace"))
    ):
        return str(causes[-1])
    said = answer.body[:20_000].decode(errors="replace").partition("SPARQL query:")[0]
    if "html" in answer.headers.get("Content-Type", ""):
        return html.unescape(re.sub(r"<[^<>]*>", " ", re.sub(r"(?s)<head>.*</head>", "", said)))
    return said
