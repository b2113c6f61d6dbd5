"""One worker process, as its parent handles it."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, cast

from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.settings import MIB, Settings
from kernel_rdf.web.workers.process import OUT_OF_MEMORY

_SECONDS_TO_START = 60


def child_environment() -> dict[str, str]:
    """What lets a fresh interpreter import the same code as this one."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}


class Worker:
    """A fresh interpreter. Forking would copy open stores, and multiprocessing would run the user's script again."""

    def __init__(self, module: str, settings: Settings) -> None:
        self._settings = settings
        self._killed_for: RequestError | None = None
        self._is_ready = False
        limits = [str(settings.time_limit), str(int(settings.memory_limit * MIB))]
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.process", module, *limits],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=child_environment(),
                start_new_session=True,
            )
        except OSError as error:
            raise RequestError(503, "worker-died", f"no worker process could be started: {error.strerror}") from None
        self._calls, self._answers = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)

    @property
    def is_usable(self) -> bool:
        """Whether it can take another call."""
        return self._killed_for is None and self._process.poll() is None

    def responds(self) -> bool:
        """Whether it is still there after its last job, so that its end is not blamed on the next."""
        with suppress(RequestError):
            return self.call(os.getpid) is not None
        return False

    def call(self, function: Callable[[], object]) -> object:
        """What the function returns in the worker, or the exception that it raises there."""
        if not self._is_ready:
            self._exchange(None, _SECONDS_TO_START, RequestError(503, "worker-died", "a worker process did not start"))
            self._is_ready = True
        seconds = self._settings.time_limit
        overdue = RequestError(503, "time-limit", f"the work was stopped at the time limit of {seconds:g} s")
        return self._exchange(function, seconds, overdue)

    def _exchange(self, function: Callable[[], object] | None, seconds: float, overdue: RequestError) -> object:
        timer = threading.Timer(seconds, self.kill, [overdue])
        timer.daemon = True
        timer.start()
        try:
            if function:
                pickle.dump(function, self._calls)
                self._calls.flush()
            return pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self._process.wait()
            raise self._killed_for or self._cause_of_death(status) from None
        finally:
            timer.cancel()

    def _cause_of_death(self, status: int) -> RequestError:
        # Native code aborts when it gets no memory.
        if status in (OUT_OF_MEMORY, -signal.SIGABRT):
            limit = f"{self._settings.memory_limit:g} MiB"
            return RequestError(503, "memory-limit", f"the work was stopped at the memory limit of {limit}")
        return RequestError(503, "worker-died", f"the worker process ended with status {status}")

    def kill(self, reason: RequestError) -> None:
        """Stop it, from any thread. A call under way raises `reason`."""
        self._killed_for = self._killed_for or reason
        self._process.kill()

    def close(self) -> None:
        """Stop it and wait for its end."""
        self._process.kill()
        self._process.wait()
        self._answers.close()
        with suppress(OSError):
            self._calls.close()
