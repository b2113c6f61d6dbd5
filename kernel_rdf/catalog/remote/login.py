"""Basic, Digest and bearer credentials."""

import os
import re
from base64 import b64encode
from collections.abc import Generator
from urllib.parse import quote

import httpx

from kernel_rdf.errors import UsageError

USER, PASSWORD, TOKEN = "KERNEL_RDF_USER", "KERNEL_RDF_PASSWORD", "KERNEL_RDF_TOKEN"


class Login(httpx.Auth):
    """A token is always sent. A password is sent once the server has asked for it, in the way that it asked."""

    def __init__(self, url: httpx.URL) -> None:
        self._token = os.environ.get(TOKEN, "").strip()
        self._user = url.username or os.environ.get(USER, "")
        self._password = url.password or os.environ.get(PASSWORD, "")
        if not re.fullmatch("[!-~]*", self._token):
            raise UsageError(f"{TOKEN} holds a space or a character that an HTTP header cannot")
        if not (self._user + self._password).isprintable():
            raise UsageError(f"{USER} or {PASSWORD} holds a control character, or bytes that are not UTF-8")
        basic = b64encode(f"{self._user}:{self._password}".encode()).decode() if self._user else ""
        parameters = [value for _, value in url.params.multi_items() if len(value) > 7]
        self._secrets = [self._token, basic, self._password, quote(self._password, safe=""), *parameters]
        self._schemes: dict[str, httpx.Auth] = {}

    @property
    def is_given(self) -> bool:
        """Whether there are any credentials."""
        return bool(self._token or self._user)

    def hidden_in(self, text: str) -> str:
        """A server's or a library's words, without any secret that they repeat."""
        for secret in sorted(filter(None, self._secrets), key=len, reverse=True):
            text = text.replace(secret, "***")
        return text

    def auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        endpoint = request.url.netloc.decode() + request.url.path
        if self._token:
            request.headers["Authorization"] = f"Bearer {self._token}"
        if endpoint not in self._schemes:
            response = yield request
            if response.status_code not in (401, 403) or self._token or not self._user:
                return
            is_digest = re.search(r"(?i)(?:^|,\s*)digest\s", response.headers.get("WWW-Authenticate", ""))
            self._schemes[endpoint] = (httpx.DigestAuth if is_digest else httpx.BasicAuth)(self._user, self._password)
        yield from self._schemes[endpoint].auth_flow(request)
