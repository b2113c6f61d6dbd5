"""The protocol: Identify, and then ListRecords to the end of the list."""

from collections.abc import Callable
from typing import NoReturn

from kernel_rdf.errors import InputError, RecordError, UsageError
from kernel_rdf.errors.problems import counted, excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.harvest.client import Client
from kernel_rdf.harvest.request import Request, next_start
from kernel_rdf.harvest.responses import Response
from kernel_rdf.harvest.spool import Spool

_MOST_STARTS = 3
# A repository that filters its list after cutting it into pages may send many empty ones.
_MOST_EMPTY_PAGES = 1000
_MOST_REPEATED_PAGES = 10
_SETS_NAMED = 10


class Listing:
    """One list of one repository. After `run`, the spool holds all of it."""

    def __init__(self, client: Client, request: Request, spool: Spool, reporter: Reporter) -> None:
        self._client = client
        self._request = request
        self._spool = spool
        self._reporter = reporter
        identity = client.ask("Identify", {}, request.name)
        if identity.errors:
            self._fail(identity)
        self._has_seconds = "T" in identity.text("granularity")
        self.deletions = identity.text("deletedRecord")
        self.start = request.arguments(self._has_seconds).get("from")
        self.next_start: str | None = None
        self.announced_size: int | None = None
        self._pages = self._received = 0

    @property
    def is_short(self) -> bool:
        """Whether the list ended before the size that was announced, which the protocol lets be an estimate."""
        return self._received < (self.announced_size or 0)

    def run(self, on_page: Callable[[], object]) -> None:
        """Take the whole list, or raise."""
        for starts_left in reversed(range(_MOST_STARTS)):
            if not (refusal := self._follow(on_page)):
                break
            if not starts_left:
                self._fail(refusal)
            message = "the repository no longer takes its resumption token, so the list is started over"
            self._reporter.notice("harvest-retry", message, refusal.name)
        if self.is_short:
            message = f"the repository announced {self.announced_size:,} records, and its list had {self._received:,}"
            self._reporter.fault("short-list", message, self._request.name)

    def _follow(self, on_page: Callable[[], object]) -> Response | None:
        """Go from the first page to the last, or return the response that refuses a token."""
        self._spool.clear()
        self._received = empty = repeated = 0
        self.announced_size = None
        arguments = self._request.arguments(self._has_seconds)
        tokens: set[str] = set()
        while True:
            page = self._client.ask("ListRecords", arguments, f"{self._request.name} (page {len(tokens) + 1:,})")
            if tokens and "badResumptionToken" in page.errors:
                return page
            if page.errors.keys() - {"noRecordsMatch"}:
                self._fail(page)
            before = len(self._spool)
            self._take(page)
            on_page()
            if not (token := page.text("resumptionToken")):
                return None
            is_new = len(self._spool) > before
            empty, repeated = (0, 0) if is_new else (empty + (not page.records), repeated + bool(page.records))
            if token in tokens:
                raise InputError("the repository repeats a resumption token", "endless-list", page.name)
            if empty >= _MOST_EMPTY_PAGES or repeated >= _MOST_REPEATED_PAGES:
                raise InputError(f"the last {empty + repeated:,} pages brought nothing new", "endless-list", page.name)
            tokens.add(token)
            arguments = {"resumptionToken": token}

    def _take(self, page: Response) -> None:
        if not self._pages:
            self.next_start = next_start(page.text("responseDate"), self._has_seconds)
        self._pages += 1
        self._received += len(page.records)
        self.announced_size = page.list_size or self.announced_size
        for problem in page.problems:
            # The decoder's advice names an option that a harvest does not have.
            message = problem.message.partition("; if that is wrong")[0]
            self._reporter.fault(problem.code, message, problem.source, problem.line)
        for record in page.records:
            if not record.identifier:
                message = "the record's header has no identifier"
                self._reporter.refuse(RecordError(message, "broken-response", page.name, record.line))
        self._spool.add(record for record in page.records if record.identifier)

    def check_empty(self) -> None:
        """Many repositories answer a wrong prefix or set as they do when nothing has changed."""
        self._check_prefix()
        wanted = self._request.set or ""
        sets = self._offered("ListSets", "setSpec") if wanted else []
        if sets and not any(f"{it}:".startswith(f"{wanted}:") for it in sets):
            named = self._client.cleaned(", ".join(sets[:_SETS_NAMED]))
            more = f" and {counted(len(sets) - _SETS_NAMED, 'other')}" * (len(sets) > _SETS_NAMED)
            message = f"the repository has no set {excerpt(wanted)}; it offers {named}{more}"
            raise UsageError(message, source=self._request.name)

    def _check_prefix(self) -> None:
        offered = self._offered("ListMetadataFormats", "metadataPrefix")
        if offered and self._request.prefix not in offered:
            named = self._client.cleaned(", ".join(offered))
            message = f"the repository has no prefix {excerpt(self._request.prefix)}; it offers {named}"
            raise UsageError(message, source=self._request.name)

    def _offered(self, verb: str, element: str) -> list[str]:
        """The names in a list of one page. This only improves a message, so a fault gives none."""
        try:
            response = self._client.ask(verb, {}, self._request.name, once=True)
        except InputError:
            return []
        return [] if response.text("resumptionToken") else response.texts[element]

    def _fail(self, response: Response) -> NoReturn:
        if response.errors.keys() & {"cannotDisseminateFormat", "badArgument"}:
            self._check_prefix()
        said = "; ".join(f"{code} ({text})" if text else code for code, text in response.errors.items())
        raise InputError(f"the repository answered {self._client.cleaned(said)}", "repository-error", response.name)
