"""Running tasks on an executor, in order and in bounded memory."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager
from typing import Any

from kernel_rdf.errors import KernelError
from kernel_rdf.pipeline.tasks import Task, run_elsewhere

# About 60 ms of work: enough to make the cost of a message small, and few enough bytes to keep memory flat.
_CHARACTERS_IN_A_BATCH = 200_000
_MOST_BATCHES_AHEAD = 24


def _run_batch(tasks: list[Task]) -> list[list[Any]]:
    return list(map(run_elsewhere, tasks))


def _batches(tasks: Iterator[Task], failure: list[KernelError]) -> Iterator[list[Task]]:
    """Group tasks. An input that fails half-way ends them, and its error waits until they are done."""
    batch: list[Task] = []
    size = 0
    try:
        for task in tasks:
            batch.append(task)
            size += task.piece.size or 0
            if size >= _CHARACTERS_IN_A_BATCH:
                yield batch
                batch, size = [], 0
    except KernelError as error:
        failure.append(error)
    if batch:
        yield batch


def run_tasks(tasks: Iterator[Task], executor: Executor, workers: int, last: list[Any]) -> Iterator[list[Any]]:
    """The events of each task, then `last`, and then any error that making the tasks has raised."""
    pending: deque[tuple[Future[list[list[Any]]], Task]] = deque()
    failure: list[KernelError] = []
    try:
        for batch in _batches(tasks, failure):
            with _blaming_workers(batch[0]):
                pending.append((executor.submit(_run_batch, batch), batch[0]))
            if len(pending) > min(2 * workers, _MOST_BATCHES_AHEAD):
                yield from _wait_for(*pending.popleft())
        while pending:
            yield from _wait_for(*pending.popleft())
    finally:
        for future, _ in pending:
            future.cancel()
    yield last
    if failure:
        raise failure[0]


def _wait_for(future: Future[list[list[Any]]], first: Task) -> list[list[Any]]:
    with _blaming_workers(first):
        return future.result()


@contextmanager
def _blaming_workers(task: Task) -> Iterator[None]:
    try:
        yield
    except (BrokenExecutor, CancelledError) as error:
        message = "a worker process died, so the run is incomplete; if memory ran out, use fewer --jobs"
        raise KernelError(message, "worker-died", task.source, task.piece.line) from error
