"""A result is gathered whole before any of it is sent, so that one that is too large is refused and never cut."""

import io
from typing import TYPE_CHECKING

from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.settings import MIB

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


def check_size(size: int, limit: int, advice: str) -> None:
    """Refuse a result that is over the limit."""
    if size > limit:
        message = f"the result is larger than the limit of {limit / MIB:.4g} MiB; {advice}"
        raise RequestError(422, "result-too-large", message)


class LimitedBuffer(io.BytesIO):
    """A file in memory that takes only so many bytes."""

    def __init__(self, limit: int, advice: str) -> None:
        super().__init__()
        self._limit = limit
        self._advice = advice

    def write(self, data: "ReadableBuffer", /) -> int:
        check_size(self.tell() + memoryview(data).nbytes, self._limit, self._advice)
        return super().write(data)
