"""The error that becomes an HTTP answer."""

from kernel_rdf.errors import KernelError


class RequestError(KernelError):
    """A request that cannot be met, and the status that says so."""

    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(message, code)
        self.status = status

    def __reduce__(self) -> tuple[object, tuple[int, str, str]]:
        return RequestError, (self.status, self.code, self.message)
