"""A server's URLs: checked, safe to show, and found by convention."""

import re
from typing import NamedTuple
from urllib.parse import urlsplit

import httpx

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import printable

_BLAZEGRAPH = re.compile(r".*/(?:blazegraph|bigdata|namespace/[^/]+)/sparql")


class WriteUrls(NamedTuple):
    """Where updates go, and where whole documents do if the server takes them."""

    update: httpx.URL
    graph_store: httpx.URL | None


def checked_url(text: str, what: str) -> httpx.URL:
    """Refuse what is no http(s) URL, without repeating it: it may hold a password."""
    try:
        url = httpx.URL(text.strip())
        # An unescaped / or # in a password would move the rest of it into the path, and so into messages.
        is_sound = url.scheme in ("http", "https") and url.host and "@" not in url.path + url.fragment
        if is_sound and urlsplit(str(url)).port != 0 and url.raw_host.decode().encode("idna"):
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise UsageError(f"the {what} is not a valid http or https URL, such as http://localhost:7878/query")


def shown(url: httpx.URL) -> str:
    """A URL without the parts that may be secret."""
    return printable(f"{url.scheme}://{url.netloc.decode()}{url.path}", 300)


def by_convention(query_url: httpx.URL, product: str) -> WriteUrls:
    """The URLs that go with a query URL, by the product that the Server header names, or else by the path alone."""
    # A repository's name may hold an escaped slash or space.
    path = query_url.raw_path.decode().partition("?")[0].rstrip("/")
    folder, _, last = path.rpartition("/")
    named = next((name for name in ("virtuoso", "oxigraph", "fuseki") if name in product.lower()), None)
    if not named and _BLAZEGRAPH.fullmatch(path):
        return WriteUrls(query_url, None)
    if not named and folder.endswith("/repositories"):
        # RDF4J, and GraphDB, which is built on it.
        update, graph_store = f"{last}/statements", f"{last}/rdf-graphs/service"
    elif last == "sparql-auth" or (last == "sparql" and (named == "virtuoso" or not (named or folder))):
        update, graph_store = "sparql-auth", "sparql-graph-crud-auth"
    elif last in ("query", "sparql"):
        update, graph_store = "update", "store" if named == "oxigraph" or not folder else "data"
    else:
        # A Fuseki dataset's own URL takes every protocol, and many other servers take updates where they take queries.
        return WriteUrls(query_url, query_url if named == "fuseki" else None)
    return WriteUrls(*(query_url.copy_with(path=f"{folder}/{name}") for name in (update, graph_store)))
