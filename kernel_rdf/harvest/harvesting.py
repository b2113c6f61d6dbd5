"""What `kernel-rdf harvest` does: take a whole list first, and only then write."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, Unpack, cast

from kernel_rdf import formats
from kernel_rdf.catalog.catalog import Catalog, backend_of
from kernel_rdf.catalog.load_input import OWN_IDENTIFIER, LoadInput
from kernel_rdf.errors import InputError, KernelError, UsageError
from kernel_rdf.errors.problems import Problem, ProblemHandler, excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files import output
from kernel_rdf.files.opening import Source
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Reading, Writing
from kernel_rdf.harvest.client import Client
from kernel_rdf.harvest.listing import Listing
from kernel_rdf.harvest.request import Bound, Request, checked_request, moment_of
from kernel_rdf.harvest.spool import Spool
from kernel_rdf.harvest.storing import HarvestPlan, Outcome, remembered_start
from kernel_rdf.pipeline.documents import write_document
from kernel_rdf.pipeline.options import (
    ChoiceOptions,
    Context,
    ReadOptions,
    checked_profile,
    output_format,
    reading_from,
)
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Road

DEFAULT_TIMEOUT = 120.0
# So many records are tried, to tell a format that cannot be read from a few bad records.
_RECORDS_TRIED = 20
# These count what many records had, and are placed at the first of them.
_SUMMARIES = ("unmapped-element", "passed-over")


@dataclass(frozen=True, slots=True)
class Harvest:
    """How many records were written or stored, how many the list marked as deleted, and how many were refused.

    The other counts are a catalogue's. `since` is the date from which records were asked for, if there was one.
    """

    records: int
    deleted: int
    refused: int
    added: int = 0
    replaced: int = 0
    removed: int = 0
    since: str | None = None


class HarvestOptions(ChoiceOptions, total=False):
    """The options of reading that apply to a harvest."""

    subject: str | None
    map: Source | None
    strict: bool
    context: Context | None
    label_namespace: str | None
    on_warning: ProblemHandler | None
    on_error: ProblemHandler | None


def harvest(
    url: str,
    target: Target | Catalog,
    format: str | None = None,
    *,
    set: str | None = None,
    prefix: str | None = None,
    since: str | date | None = None,
    until: str | date | None = None,
    full: bool = False,
    profile: Literal["full", "kernel", "dc"] = "full",
    timeout: float = DEFAULT_TIMEOUT,
    on_progress: Callable[[Progress], object] | None = None,
    **options: Unpack[HarvestOptions],
) -> Harvest:
    """Take the records of an OAI-PMH repository into a path, an open file or a `Catalog`.

    A catalogue gets only what has changed since its last harvest, unless `full` is set. If the list cannot be
    taken to its end, `InputError` is raised, and nothing has been written.
    """
    for name in options.keys() - HarvestOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    if not (isinstance(timeout, int | float) and 0 < timeout < 1e9):
        raise UsageError(f"the timeout is a number of seconds above 0, not {timeout!r}")
    reading, reporter = reading_from(None, cast("ReadOptions", options))
    request = checked_request(url, set, prefix, since, until, reporter)
    if full and (request.since or request.until or options.get("match") is not None):
        raise UsageError("--full takes every record, so it cannot go with --since, --until or --match")
    if isinstance(target, Catalog) and (format or profile != "full"):
        raise UsageError("--to and --profile say how a file is written, so they cannot go with a catalogue")
    with ExitStack() as stack:
        spool = stack.enter_context(closing(Spool(request.name)))
        stack.enter_context(_placing_errors(spool))
        road = Road(
            _keeping_identifiers(reading) if isinstance(target, Catalog) else reading, _placing(reporter, spool)
        )
        client = stack.enter_context(closing(Client(request.url, timeout, road.reporter)))
        run = _Run(client, request, spool, road, on_progress)
        if isinstance(target, Catalog):
            return run.into_catalog(target, full)
        form = output_format(format, target) or formats.ANVL
        if isinstance(target, str | os.PathLike) and os.path.isdir(target):
            raise UsageError(f"{excerpt(str(target))} is a directory; for a catalogue, use --store or a Catalog")
        return run.into_file(
            target, Writing(form, checked_profile(profile), None, reading.context_json, reading.label_namespace)
        )


@dataclass
class _Run:
    client: Client
    request: Request
    spool: Spool
    road: Road
    on_progress: Callable[[Progress], object] | None
    resumed_from: str | None = None
    is_readable: bool = False

    def into_file(self, target: Target, writing: Writing) -> Harvest:
        # A file that cannot be written should be known before the long part.
        with output.opened(target) as sink:
            listing = self._list()
            with closing(self.road.parts(self.spool.documents())) as parts:
                written = write_document(self.road, parts, writing, sink)
        return Harvest(written, len(self.spool.identifiers(deleted=True)), self.road.refused, since=listing.start)

    def into_catalog(self, catalog: Catalog, full: bool) -> Harvest:
        request, spool, choice = self.request, self.spool, self.road.reading.choice
        is_narrowed = bool(request.since or request.until or (choice and choice.match is not None))
        start = remembered_start(catalog, request)
        if not (full or is_narrowed) and start and (moment := moment_of(start)):
            self.resumed_from = start
            self.request = request._replace(since=Bound(moment, "T" in start))
        listing = self._list()
        if listing.deletions in ("no", "transient") and not full:
            how = "does not report deletions" if listing.deletions == "no" else "may not report every deletion"
            message = f"the repository {how}; a harvest with --full removes the records that it no longer has"
            self.road.reporter.notice("unreported-deletions", message, request.name)
        if not (listing.next_start or is_narrowed):
            message = "the repository gives no date with its response, so the next harvest asks for the same again"
            self.road.reporter.notice("broken-response", message, request.name)
        outcome = Outcome(
            request,
            present=spool.identifiers(deleted=False),
            deleted=spool.identifiers(deleted=True),
            is_everything=not (is_narrowed or self.resumed_from),
            is_doubtful=listing.is_short or not len(spool),
            had_start=start is not None,
            resumed_from=self.resumed_from,
            next_from=None if is_narrowed else listing.next_start,
        )
        backend, given = backend_of(catalog), LoadInput(self.road, identifying=True)
        plan = HarvestPlan(given, backend.name, outcome)
        with given.opened(spool.documents(), replace=False, allow_empty=True) as batches:
            backend.load(batches, False, plan)
        counts = plan.added, plan.replaced, plan.removed
        return Harvest(plan.added + plan.replaced, len(outcome.deleted), self.road.refused, *counts, listing.start)

    def _list(self) -> Listing:
        def on_page() -> None:
            count, read, size = len(self.spool), self.client.bytes_read, listing.announced_size
            if count >= _RECORDS_TRIED:
                self._check_readable(_RECORDS_TRIED)
            if self.on_progress:
                self.on_progress(Progress(count, read, read * max(size, count) // count if size and count else None))

        try:
            listing = Listing(self.client, self.request, self.spool, self.road.reporter)
            listing.run(on_page)
            self._check_readable(1)
        except InputError as error:
            message = f"{error.message}; the harvest did not finish, and nothing was written"
            raise InputError(message, error.code, error.source, error.line) from None
        if not (len(self.spool) or self.resumed_from):
            listing.check_empty()
        return listing

    def _check_readable(self, least: int) -> None:
        """Stop at a format that no reader knows, before it takes hours or puts an empty file in place of a full one."""
        if self.is_readable or self.resumed_from:
            return
        refusals: list[Problem] = []
        trial = Road(Reading(), Reporter(on_error=refusals.append))
        with closing(trial.run(trial.parts(self.spool.documents()))) as entries:
            self.is_readable = next(entries, None) is not None
        if not self.is_readable and len(refusals) >= least:
            message = f"no record can be read with the prefix {excerpt(self.request.prefix)}: {refusals[0].message}"
            raise InputError(message, refusals[0].code, self.request.name)


def _keeping_identifiers(reading: Reading) -> Reading:
    """A catalogue finds a record again by its OAI identifier, so no choice of labels leaves that out."""
    if (choice := reading.choice) and choice.labels:
        return reading._replace(choice=choice._replace(labels=(*choice.labels, OWN_IDENTIFIER)))
    return reading


def _placing(reporter: Reporter, spool: Spool) -> Reporter:
    def placing(handler: ProblemHandler | None) -> ProblemHandler | None:
        if handler is None:
            return None

        def handle(problem: Problem) -> object:
            if problem.code == "unused-label" and not spool.documents():
                return None
            source, line = spool.place(problem.source, None if problem.code in _SUMMARIES else problem.line)
            return handler(replace(problem, source=source, line=line))

        return handle

    return Reporter(placing(reporter.on_warning), placing(reporter.on_error), reporter.strict)


@contextmanager
def _placing_errors(spool: Spool) -> Iterator[None]:
    try:
        yield
    except KernelError as error:
        if (place := spool.place(error.source, error.line)) == (error.source, error.line):
            raise
        raise type(error)(error.message, error.code, *place) from None
