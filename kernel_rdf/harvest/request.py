"""What a harvest asks for: the repository, the set, the format and the dates."""

import re
from calendar import monthrange
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from urllib.parse import quote, unquote, urlencode

import httpx

from kernel_rdf.catalog.remote.addresses import checked_url, shown
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter

DEFAULT_PREFIX = "oai_dc"
_ARGUMENTS = ("verb", "set", "metadataPrefix", "from", "until", "resumptionToken", "identifier")
_DAY = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?")


class Bound(NamedTuple):
    """One end of a range of datestamps."""

    moment: datetime
    has_time: bool


class Request(NamedTuple):
    """Checked arguments. `url` may hold secrets, so messages use `name`."""

    url: httpx.URL
    set: str | None
    prefix: str
    since: Bound | None
    until: Bound | None

    @property
    def name(self) -> str:
        """The base URL, safe to show."""
        return shown(self.url)

    def arguments(self, has_seconds: bool) -> dict[str, str]:
        """Those of the first ListRecords. The protocol wants both dates equally fine."""
        bounds = {name: bound for name, bound in (("from", self.since), ("until", self.until)) if bound}
        with_time = has_seconds and any(bound.has_time for bound in bounds.values())
        dates = {name: datestamp(bound.moment, with_time) for name, bound in bounds.items()}
        return {"metadataPrefix": self.prefix, **({"set": self.set} if self.set else {}), **dates}


def checked_request(
    url: str,
    set: str | None,
    prefix: str | None,
    since: str | date | None,
    until: str | date | None,
    reporter: Reporter,
) -> Request:
    """A URL that was copied from a browser gives its set, prefix and dates, unless the caller does."""
    try:
        address = checked_url(str(url), "URL")
    except UsageError:
        raise UsageError("the repository is not a valid http or https URL, such as https://example.org/oai") from None
    pairs = (pair.partition("=") for pair in address.query.decode().split("&"))
    pasted = {name: unquote(value) for name, _, value in pairs if name in _ARGUMENTS}
    for name in sorted(pasted.keys() & {"resumptionToken", "identifier"}):
        reporter.notice("ignored-argument", f"the URL's {name} is left out: a harvest takes a list", shown(address))
    for what, text in (("set", set), ("prefix", prefix)):
        if text is not None and not (isinstance(text, str) and text.strip() and text.isprintable()):
            raise UsageError(f"{excerpt(str(text))} cannot be the name of a {what}")
    first = _bound(pasted.get("from") or None if since is None else since, is_end=False)
    last = _bound(pasted.get("until") or None if until is None else until, is_end=True)
    if first and last and first.moment > last.moment:
        raise UsageError("--since is later than --until")
    prefix = prefix or pasted.get("metadataPrefix") or DEFAULT_PREFIX
    return Request(with_arguments(address, {}), set or pasted.get("set") or None, prefix, first, last)


def with_arguments(url: httpx.URL, arguments: dict[str, str]) -> httpx.URL:
    """The URL with these arguments of the protocol and no others. Any that are the site's own stay as they are."""
    own = [pair for pair in url.query.decode().split("&") if pair.partition("=")[0] not in _ARGUMENTS]
    query = "&".join(filter(None, [*own, urlencode(arguments, quote_via=quote)]))
    return url.copy_with(query=query.encode() or None, fragment=None)


def datestamp(moment: datetime, with_time: bool) -> str:
    """A moment in UTC, as the protocol writes it."""
    return f"{moment.date()}T{moment:%H:%M:%S}Z" if with_time else str(moment.date())


def moment_of(text: str) -> datetime | None:
    """An ISO 8601 date or time. Without a zone it is in UTC."""
    try:
        moment = datetime.fromisoformat(text)
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def next_start(response_date: str, has_seconds: bool) -> str | None:
    """One unit before a list began, since a record may have changed within the same unit."""
    moment = moment_of(response_date)
    if moment is None or moment.year == 1:
        return None
    return datestamp(moment - (timedelta(seconds=1) if has_seconds else timedelta(days=1)), has_seconds)


def _bound(given: str | date | None, is_end: bool) -> Bound | None:
    if given is None:
        return None
    text = str(given).strip()
    if found := _DAY.fullmatch(text):
        year, month = found[1], found[2] or ("12" if is_end else "01")
        last = monthrange(int(year), int(month))[1] if is_end and 1 <= int(month) <= 12 else 1
        moment = moment_of(f"{year}-{month}-{found[3] or last:0>2}T{'23:59:59' if is_end else '00:00:00'}")
    else:
        moment = moment_of(text) if ":" in text else None
    if moment is None:
        raise UsageError(f"{excerpt(text)} is not a date such as 2024, 2024-03, 2024-03-01 or 2024-03-01T09:30:00Z")
    return Bound(moment, not found)
