"""What a check of links finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

Status: TypeAlias = Literal["ok", "redirected", "broken", "skipped"]
STATUSES: tuple[Status, ...] = ("ok", "redirected", "broken", "skipped")


@dataclass(frozen=True, slots=True)
class LinkedRecord:
    """A record that gives a location, and where it was read."""

    subject: str
    source: str | None = None
    line: int | None = None


@dataclass(frozen=True, slots=True)
class Link:
    """One location. Programs may rely on `status` and `code`; the wording of `message` may improve."""

    url: str
    status: Status
    code: str
    message: str
    http_status: int | None = None
    final_url: str | None = None
    records: tuple[LinkedRecord, ...] = ()


@dataclass(frozen=True, slots=True)
class LinkCheck:
    """How many records were read, and each distinct location in the order of its first mention."""

    records: int
    links: tuple[Link, ...]

    @property
    def counts(self) -> Mapping[str, int]:
        """How many locations have each status."""
        return {status: sum(link.status == status for link in self.links) for status in STATUSES}

    @property
    def broken(self) -> tuple[Link, ...]:
        """The locations that do not work."""
        return tuple(link for link in self.links if link.status == "broken")


class Failure(Exception):
    """Ends the check of one location."""

    def __init__(self, status: Status, code: str, message: str, http_status: int | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.code = code
        self.message = message
        self.http_status = http_status
