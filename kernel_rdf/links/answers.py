"""What a server's answer says."""

from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from urllib.parse import quote_from_bytes

import httpx

from kernel_rdf.identifiers.percent import PRINTABLE_ASCII

PERMANENT_REDIRECTS = (301, 308)
_REDIRECTS = (*PERMANENT_REDIRECTS, 302, 303, 307)
_PAUSE_UNLESS_TOLD = 1.0


@dataclass(frozen=True, slots=True)
class Answer:
    """The status and headers, and as much of the body as was asked for."""

    status: int
    headers: httpx.Headers
    body: bytes = b""

    @property
    def is_success(self) -> bool:
        return httpx.codes.is_success(self.status)

    @property
    def redirect(self) -> str | None:
        """Where a redirect leads, with every byte beyond ASCII escaped."""
        if self.status in _REDIRECTS:
            for name, value in self.headers.raw:
                if name.lower() == b"location":
                    return quote_from_bytes(value, PRINTABLE_ASCII)
        return None

    @property
    def pause(self) -> float | None:
        """The seconds that a busy server asks us to wait. A 503 that names no time is an ordinary error."""
        if self.status not in (429, 503):
            return None
        seconds = _seconds_to_wait(self.headers)
        return _PAUSE_UNLESS_TOLD if seconds is None and self.status == 429 else seconds


def status_in_words(status: int) -> str:
    """A status with its standard phrase: `404 Not Found`."""
    return f"{status} {httpx.codes.get_reason_phrase(status)}".rstrip()


def _seconds_to_wait(headers: httpx.Headers) -> float | None:
    text = headers.get("retry-after", "").strip()
    if text.isascii() and text.isdigit():
        return float(text)
    if not (until := _moment(text)):
        return None
    # The server's clock may differ from ours.
    now = _moment(headers.get("date", "")) or datetime.now(UTC)
    return max(0.0, (until - now).total_seconds())


def _moment(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC)
