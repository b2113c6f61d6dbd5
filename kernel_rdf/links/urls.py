"""Reading the URL of a location or of a redirect."""

import re
from contextlib import suppress

import httpx

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.links.results import Failure

_HOST = re.compile(rb"[\w.:-]+")


def split_fragment(text: str) -> tuple[str, str]:
    """What a server is asked for, and the fragment with its `#`.

    >>> split_fragment("/a#top"), split_fragment("/a#"), split_fragment("/a")
    (('/a', '#top'), ('/a', '#'), ('/a', ''))
    """
    page, mark, fragment = text.partition("#")
    return page, mark + fragment


def host_name(url: str) -> str:
    """The name under which requests to a URL take turns."""
    with suppress(Failure):
        return parse_url(url).raw_host.decode().rstrip(".")
    return ""


def parse_url(text: str, base: httpx.URL | None = None) -> httpx.URL:
    """An http(s) URL that can be requested. Any other raises `Failure`."""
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
