"""The program that a worker runs: it takes pickled calls from its parent, and sends back what they give."""

import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from kernel_rdf.errors import KernelError

OUT_OF_MEMORY = 3
_NICENESS = 5
# A process keeps the memory that a heavy job made it take, so it leaves after one.
_PROCESSOR_SECONDS_OF_A_HEAVY_JOB = 2
_GRACE_SECONDS = 2


def main(module: str, seconds: float, memory: int) -> None:
    """Answer calls to functions of `module` until the parent hangs up."""
    calls, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    threading.Thread(target=_exit_with_parent, args=[os.getppid()], daemon=True).start()
    import_module(module)
    _restrain(memory)

    def send(answer: object) -> None:
        pickle.dump(answer, answers)
        answers.flush()

    send("ready")
    used = 0.0
    while used < _PROCESSOR_SECONDS_OF_A_HEAVY_JOB:
        call = pickle.load(calls)
        started = time.process_time()
        # The parent keeps the time. Should it be gone, the signal ends this process even inside native code.
        _set_alarm(seconds + _GRACE_SECONDS)
        send(_answer(call))
        _set_alarm(0)
        used = time.process_time() - started


def _answer(call: Callable[[], object]) -> object:
    try:
        return call()
    except KernelError as error:
        return error
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    except Exception:
        return RuntimeError(f"a worker failed:\n{traceback.format_exc()}")


def _exit_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def _set_alarm(seconds: float) -> None:
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, seconds)


def _restrain(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        os.nice(_NICENESS)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # This fails only where a lower limit is in force already, or the system has no such limit.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))
