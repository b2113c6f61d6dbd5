"""Worker processes that each have a pipe of their own.

The workers of `ProcessPoolExecutor` share one pipe, so it waits for ever on a worker that dies half-way through sending
a large result. Here that worker's pipe closes.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, ParamSpec, TypeVar

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")
_INTERRUPTS = (signal.SIGINT, signal.SIGTERM)


class ProcessPool(Executor):
    """Its workers leave Ctrl-C to their parent, and do not outlive it."""

    def __init__(self, jobs: int) -> None:
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._processes: list[multiprocessing.Process] = []
        # A signal that went to one of these threads would not wake the main one.
        self._couriers = ThreadPoolExecutor(jobs, initializer=_hold_interrupts, initargs=(True,))
        with _interrupts_held():
            for _ in range(jobs):
                ours, theirs = multiprocessing.Pipe()
                process = multiprocessing.Process(target=_work, args=(theirs,), daemon=True)
                process.start()
                theirs.close()
                self._processes.append(process)
                self._idle.put(ours)

    def submit(
        self, fn: Callable[_Parameters, _Result], /, *args: _Parameters.args, **kwargs: _Parameters.kwargs
    ) -> Future[_Result]:
        return self._couriers.submit(self._call, (fn, args, kwargs))

    def _call(self, call: object) -> Any:
        connection = self._idle.get()
        try:
            connection.send(call)
            result, error = connection.recv()
        except (EOFError, OSError):
            raise BrokenExecutor from None
        finally:
            self._idle.put(connection)
        if error:
            raise error
        return result

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop at once. Workers hold nothing that needs tidying."""
        for process in self._processes:
            process.kill()
        self._couriers.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()
        while not self._idle.empty():
            self._idle.get().close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new worker inherits this, so that Ctrl-C cannot reach it before it has said to ignore it."""
    _hold_interrupts(True)
    try:
        yield
    finally:
        _hold_interrupts(False)


def _hold_interrupts(held: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, _INTERRUPTS)


def _work(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _hold_interrupts(False)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    outcome: tuple[object, Exception | None]
    with suppress(EOFError, OSError):
        while True:
            function, args, kwargs = connection.recv()
            try:
                outcome = function(*args, **kwargs), None
            except Exception as error:
                outcome = None, error
            connection.send(outcome)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
