"""What differs from one site to the next: its address, its publisher and its own labels."""

import re
from collections import Counter
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.model.label import tidy
from kernel_rdf.model.label_map import Rule
from kernel_rdf.model.namespaces import KR, LABEL
from kernel_rdf.publish.credits import OWN_RIGHTS, RIGHTS, TITLE, VERSION
from kernel_rdf.publish.local_labels import LocalLabel, showable

_OWN_DOCUMENT = KR.removesuffix("#")
_OWN_FOLDER = _OWN_DOCUMENT.removesuffix("terms")
_LONGEST_BASE = 500  # with every byte escaped, the path still fits nginx's limit on one parameter


class Edition(NamedTuple):
    """One site's copy of the vocabulary. The Kernel's terms and ours have the same IRIs in every one."""

    base: str | None = None
    label_namespace: str | None = None
    labels: tuple[LocalLabel, ...] = ()
    rules: tuple[Rule, ...] = ()
    title: str = ""
    publisher: str = ""
    license: str = ""  # an IRI

    @property
    def shown_title(self) -> str:
        """The publisher's title, or else the vocabulary's."""
        return self.title or TITLE

    @property
    def rights(self) -> str:
        """What each licence covers."""
        return OWN_RIGHTS if self.license else RIGHTS

    @property
    def own_properties(self) -> dict[str, LocalLabel]:
        """The map's properties that are the site's to define, each with the one label that gives it."""
        own = tuple(it for it in (self.base, self.label_namespace) if it and it != LABEL)
        uses = Counter(name for label in self.labels for name in (label.iri, label.broader))
        return {it.broader: it for it in self.labels if it.broader.startswith(own) and uses[it.broader] == 1}

    @property
    def iri(self) -> str:
        """The name of the document that holds the definitions."""
        return self.base or _OWN_DOCUMENT

    @property
    def version_iri(self) -> str:
        """The name of this version of that document."""
        return (self.base or _OWN_FOLDER) + VERSION

    @property
    def folder_path(self) -> str:
        """Where the site lies on its host, as it is written in a URL."""
        return urlsplit(self.base).path if self.base else "/"


def checked_words(text: str | None, what: str) -> str:
    """A title or a name, on one line."""
    if not isinstance(text, str | None):
        raise UsageError(f"the {what} is text, not {type(text).__name__}")
    return showable(tidy(text or ""))


def checked_license(address: str | None) -> str:
    """The page links to it, so it must be a web address."""
    if address is not None and not (isinstance(address, str) and re.match("https?://", address) and is_iri(address)):
        example = "https://creativecommons.org/licenses/by/4.0/"
        raise UsageError(f"the licence {excerpt(str(address))} must be a web address, such as {example}")
    return address or ""


def checked_base(base: str | None) -> str | None:
    """The URL of a folder, with its final slash.

    >>> checked_base("https://library.example/vocab")
    'https://library.example/vocab/'
    """
    if base is None:
        return None
    if not isinstance(base, str):
        raise UsageError(f"the base URL is text, not {type(base).__name__}", "bad-base")
    if fault := _fault_of(base):
        shown = excerpt(re.sub(r"//[^/]*@", "//…@", base))
        raise UsageError(f"the base URL {shown} {fault}; give one such as https://example.org/vocab/", "bad-base")
    return base.removesuffix("/") + "/"


def _fault_of(base: str) -> str | None:
    if not re.match(r"(?i)https?://", base):
        return "does not start with http:// or https://"
    if not is_iri(base):
        return "has a malformed host or port, or a character that must be percent-encoded"
    if len(base.encode()) > _LONGEST_BASE:
        return f"is longer than {_LONGEST_BASE} bytes"
    if "?" in base or "#" in base:
        return "has a query or a fragment, which a folder cannot have"
    parts = urlsplit(base)
    if "@" in parts.netloc:
        return "has a user name or password, which would be published"
    if not parts.hostname:
        return "has no host"
    try:
        _ = parts.port
    except ValueError:
        return "has a port above 65535"
    for segment in map(unquote, parts.path.removesuffix("/").split("/")[1:]):
        if segment in ("", ".", "..") or re.search(r"[\x00-\x1f\x7f/]", segment):
            return f"has the path segment {excerpt(segment)}, which cannot name a folder"
    return None
