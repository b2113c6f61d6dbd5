"""This server's own addresses, as a client sees them."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import quote, unquote, urlencode, urlsplit

from starlette.requests import Request

from kernel_rdf.web.errors import RequestError

_HOST = re.compile(r"(?:\[[0-9A-Fa-f:.]++\]|[A-Za-z0-9._~-]++)(?::[0-9]{0,5})?")
_FORWARDED_HOST = re.compile(r'(?i)\bhost="?([^;,"]++)')
_LOOPBACK = re.compile(r"localhost|127(?:\.[0-9]++){3}|::1|0\.0\.0\.0")


class Addresses(NamedTuple):
    """Links within pages are made from `prefix` alone, so a forged Host header cannot redirect anyone."""

    origin: str
    prefix: str
    other_hosts: tuple[str, ...] = ()
    is_public: bool = False  # whether the operator gave the origin

    @classmethod
    def of(cls, request: Request, base: str | None) -> "Addresses":
        """From the request, unless the public address was given."""
        headers = request.headers
        name, port = request.scope.get("server") or ("localhost", None)
        listening = (f"[{name}]" if ":" in name else name) + f":{port}" if port else "localhost"
        host = headers.get("host", listening)
        if not _HOST.fullmatch(host):
            raise RequestError(400, "bad-request", "the Host header is not a host name")
        forwarded = [
            *headers.get("x-forwarded-host", "").split(","),
            *_FORWARDED_HOST.findall(headers.get("forwarded", "")),
        ]
        others = (host, listening, *filter(None, forwarded))
        if base:
            parts = urlsplit(base)
            return cls(f"{parts.scheme}://{parts.netloc}", parts.path, others, True)
        prefix = quote(request.scope.get("root_path", "").strip("/"))
        return cls(f"{request.scope.get('scheme', 'http')}://{host}", f"/{prefix}" if prefix else "", others)

    def of_record(self, subject: str) -> str:
        """The path of a record's page."""
        # Clients remove dot segments from a path, even escaped ones, so such a subject becomes one segment.
        has_dots = not {".", ".."}.isdisjoint(subject.split("/"))
        return f"{self.prefix}/id/{quote(subject, safe=':' if has_dots else ':/')}"

    def of_search(self, fields: Iterable[tuple[str, object]]) -> str:
        """The path of a search."""
        return f"{self.prefix}/search?{urlencode(list(fields))}".removesuffix("?")

    def in_full(self, path: str) -> str:
        """A path as a whole URL, where that takes no trust in the Host header."""
        return self.origin + path if self.is_public else path

    def route_of(self, url: str) -> tuple[str, str] | None:
        """The decoded path below the prefix, and the query, if a URL is of this server under any of its names."""
        try:
            parts = urlsplit(url)
        except ValueError:
            return None
        names = {_comparable(host) for host in (self.origin.partition("://")[2], *self.other_hosts)}
        path, prefix = _without_dot_segments(unquote(parts.path)), unquote(self.prefix)
        if _comparable(parts.netloc) in names and path.startswith(prefix + "/"):
            return path.removeprefix(prefix), parts.query
        return None


def _comparable(authority: str) -> tuple[str, int | None]:
    """Sites forward http to https and www to the bare name, so neither makes another server."""
    try:
        parts = urlsplit("//" + authority.strip())
        name, port = unquote(parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        return authority, None
    name = name.lower().rstrip(".").removeprefix("www.")
    return "localhost" if _LOOPBACK.fullmatch(name) else name, None if port in (80, 443) else port


def _without_dot_segments(path: str) -> str:
    kept: list[str] = []
    for segment in path.split("/"):
        if segment == "..":
            del kept[-1:]
        elif segment != "." and (segment or kept):
            kept.append(segment)
    return "/" + "/".join(kept)
