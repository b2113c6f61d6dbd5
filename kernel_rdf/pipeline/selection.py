"""What happens to each record once it is read, whatever it was read from."""

from collections.abc import Iterable, Iterator

from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.mapping.subject import SubjectTemplate
from kernel_rdf.model.entry import Entry, is_public
from kernel_rdf.pipeline.options import Reading


class Selection:
    """Applies the subject template, and counts or withholds the records that are not public."""

    def __init__(self, reading: Reading, reporter: Reporter) -> None:
        self._template = SubjectTemplate(reading.subject) if reading.subject else None
        self._public_only = reading.public_only
        self._reporter = reporter
        self.not_public = 0

    def apply(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        """The entries that go on."""
        for entry in entries:
            if self._template:
                is_withheld = self._public_only and not is_public(entry)
                entry = self._template.apply(entry, SILENT if is_withheld else self._reporter)
            if entry.outline.visibility and not is_public(entry):
                self.not_public += 1
                if self._public_only:
                    if self._reporter.on_withheld:
                        self._reporter.on_withheld(entry)
                    continue
            yield entry

    def report(self, source: str | None) -> None:
        """Say at the end of an input how many of its records were not meant to be published."""
        if self.not_public and not self._public_only:
            counted = "1 record is" if self.not_public == 1 else f"{self.not_public:,} records are"
            message = f"{counted} not public (reserved, unavailable or not for export); --public-only leaves such out"
            self._reporter.notice("not-public", message, source)
