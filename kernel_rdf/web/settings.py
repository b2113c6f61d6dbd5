"""What an operator may set, checked once, and the limits that are fixed."""

import math
import re
from dataclasses import dataclass
from typing import TypedDict

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import ProblemHandler, excerpt
from kernel_rdf.files.opening import Source
from kernel_rdf.model.label_map import LabelMap

MIB = 2**20
BODY_BYTES = MIB
BODY_SECONDS = 30
HEAD_BYTES = 64 * 1024
SEARCH_CHARACTERS = 500
WAITING_JOBS = 32
ROWS_IN_A_MIB = 10_000
DOWNLOADED_RECORDS = 5000

HOST = "127.0.0.1"
PORT = 8000

_BASE_URL = re.compile(
    r"https?://(?:\[[0-9A-Fa-f:.]++\]|[A-Za-z0-9._-]++)(?::[0-9]{1,5})?(?>/[\w.~%:@+-]++)*+/?", re.ASCII
)
_LARGEST = 10**6


class AppOptions(TypedDict, total=False):
    """The keyword arguments of `create_app` and `serve`. docs/serving.md describes each."""

    base: str | None
    time_limit: float
    memory_limit: float
    result_limit: float
    workers: int
    suffix_passthrough: bool
    map: Source | None
    on_warning: ProblemHandler | None


@dataclass(frozen=True, slots=True)
class Settings:
    """Time is in seconds, and memory and results are in MiB."""

    base: str | None = None
    time_limit: float = 10
    memory_limit: float = 1024
    result_limit: float = 16
    workers: int = 2
    suffix_passthrough: bool = False
    map: LabelMap | None = None
    on_warning: ProblemHandler | None = None

    def __post_init__(self) -> None:
        for name in ("time_limit", "memory_limit", "result_limit"):
            given = getattr(self, name)
            if not (isinstance(given, int | float) and 0 < given <= _LARGEST):
                raise UsageError(f"the {name.replace('_', ' ')} is a number above 0, up to {_LARGEST:,}, not {given!r}")
        if not (isinstance(self.workers, int) and self.workers >= 1):
            raise UsageError(f"the number of workers is a whole number from 1 up, not {self.workers!r}")
        if self.base is not None:
            if not _BASE_URL.fullmatch(str(self.base)):
                example = "such as https://library.example/catalog, in ASCII and with no query"
                raise UsageError(f"the base URL {excerpt(str(self.base))} must be an http(s) address {example}")
            object.__setattr__(self, "base", self.base.rstrip("/"))

    @property
    def result_bytes(self) -> int:
        """The largest answer to a query or a conversion."""
        return math.ceil(self.result_limit * MIB)

    @property
    def result_rows(self) -> int:
        """The most rows or triples in the answer to a query. It stops a huge one before it fills the memory."""
        return math.ceil(self.result_limit * ROWS_IN_A_MIB)
