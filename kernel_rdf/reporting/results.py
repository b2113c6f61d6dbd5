"""The numbers of a report."""

from collections.abc import Mapping
from dataclasses import dataclass

from kernel_rdf.errors.problems import Problem


@dataclass(frozen=True, slots=True)
class Filling:
    """How many records have a value for something, only a code or a placeholder, or nothing."""

    label: str
    filled: int
    explained: int
    absent: int


@dataclass(frozen=True, slots=True)
class Heading:
    """A name or a subject in its commonest spelling, with the records that use each of its spellings."""

    text: str
    records: int
    spellings: Mapping[str, int]


@dataclass(frozen=True, slots=True)
class Headings:
    """The names or the subjects. Unless `is_exact`, there were too many to count the rare ones."""

    different: int
    commonest: tuple[Heading, ...]
    with_variants: int
    variants: tuple[Heading, ...]
    is_exact: bool


@dataclass(frozen=True, slots=True)
class Finding:
    """The problems of one kind."""

    code: str
    severity: str
    count: int
    examples: tuple[Problem, ...]


@dataclass(frozen=True, slots=True)
class Report:
    """A collection in numbers. `str` gives a short text, `html` a page and `json` the numbers."""

    title: str
    records: int
    answered: int  # with a real value for all of who, what, when and where
    errors: int
    warnings: int
    citation: tuple[Filling, ...]
    elements: tuple[Filling, ...]
    years: tuple[int, int] | None
    decades: Mapping[int, int]
    undated: int
    names: Headings
    subjects: Headings
    schemes: Mapping[str, int]
    problems: tuple[Finding, ...]

    def __str__(self) -> str:
        from kernel_rdf.reporting.text import as_text

        return as_text(self)

    def json(self) -> str:
        """All the numbers, as JSON."""
        from kernel_rdf.reporting.text import as_json

        return as_json(self)

    def html(self) -> str:
        """One page that needs no other file."""
        from kernel_rdf.reporting.page import as_page

        return as_page(self)
