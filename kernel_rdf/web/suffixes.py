"""Suffix pass-through: one ARK stands for all that lies below its object's address."""

import re
from urllib.parse import unquote, urlsplit

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.library.records import Record
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.locations import resolved_here
from kernel_rdf.web.lookups import Finder

_BASE_NAME = re.compile(r"(?i)ark(?::|%3A)/?[^/]++/[^/.]++")
_SEPARATOR = re.compile("[/.]")
_MOST_ANCESTORS = 8


def split_suffix(find: Finder, ark: str) -> tuple[str, str, list[Record]] | None:
    """The longest start of an ARK that has records and ends before a slash or a period, the rest, and those records."""
    if base := _BASE_NAME.match(ark):
        for cut in reversed([it.start() for it in _SEPARATOR.finditer(ark, base.end())][:_MOST_ANCESTORS]):
            for start in dict.fromkeys([unquote(ark[:cut]), ark[:cut]]):
                # A separator at the end would be ignored, and so be lost from the suffix.
                if not start.endswith(("/", ".")) and (records := find(start)):
                    return start, ark[cut:], records
    return None


def with_suffix(location: str, suffix: str, here: Addresses) -> str | None:
    """The address of a part, or None if that would lead back here. It is never outside the object's own address."""
    address, mark, fragment = location.partition("#")
    longer = address + suffix.removeprefix("/" if address.endswith("/") else "")
    added = unquote(longer[address.rfind("/") :]).replace("\\", "/").split("/")
    is_host_alone = not (urlsplit(address).path or "?" in address)
    if ".." in (segment.partition(";")[0] for segment in added) or (is_host_alone and suffix[0] != "/"):
        raise RequestError(404, "not-found", f"the suffix {excerpt(suffix)} names no part of the object")
    return None if resolved_here(longer, here, True) else longer + mark + fragment
