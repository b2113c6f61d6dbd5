"""Kernel metadata (ERC records in ANVL) to linked data, and back.

>>> records = parse("erc: Abara, B | Tides | 2001 | doi:10.5072/fk2t")
>>> records[0].subject
'info:doi/10.5072/FK2T'
>>> parse(serialize(records, "json-ld")) == records
True
"""

from typing import TYPE_CHECKING

from kernel_rdf import identifiers
from kernel_rdf.errors import (
    CatalogError,
    IdentifierError,
    InputError,
    KernelError,
    OutputError,
    RecordError,
    UsageError,
)
from kernel_rdf.errors.problems import Problem
from kernel_rdf.library.conversion import Conversion, convert
from kernel_rdf.library.map_drafts import draft_map
from kernel_rdf.library.reading_and_writing import from_graph, parse, read, serialize, to_graph, write
from kernel_rdf.library.records import Element, Record, Values
from kernel_rdf.mapping.citation import Citation
from kernel_rdf.model.value import Value
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.validation import Validation, validate
from kernel_rdf.version import VERSION

if TYPE_CHECKING:
    from kernel_rdf.catalog import Catalog
    from kernel_rdf.reporting import Report, report
    from kernel_rdf.tidying import Tidying, tidy

__version__ = VERSION

__all__ = [
    "Catalog",
    "CatalogError",
    "Citation",
    "Conversion",
    "Element",
    "IdentifierError",
    "InputError",
    "KernelError",
    "OutputError",
    "Problem",
    "Progress",
    "Record",
    "RecordError",
    "Report",
    "Tidying",
    "UsageError",
    "Validation",
    "Value",
    "Values",
    "convert",
    "draft_map",
    "from_graph",
    "identifiers",
    "parse",
    "read",
    "report",
    "serialize",
    "tidy",
    "to_graph",
    "validate",
    "write",
]


# Only those who use these pay for importing them.
_LAZY = {"Catalog": "catalog", "Report": "reporting", "report": "reporting", "Tidying": "tidying", "tidy": "tidying"}

# help() and repr() then show the names that are promised, rather than where the classes are defined.
for _class in (Citation, Conversion, Element, Problem, Progress, Record, Validation, Values, *Value.__mro__[:2]):
    _class.__module__ = __name__

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _LAZY:
            from importlib import import_module

            return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
