"""Running whole processes in turns, and what they cost."""

import os
import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple

KERNEL_RDF = [sys.executable, "-m", "kernel_rdf"]

# A child's peak starts at its parent's size, so a small go-between starts it and reports.
_GO_BETWEEN = """
import os, sys
null = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=null), 0)
print(usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    """Wall-clock time, and the peak resident memory of the largest process."""

    seconds: float
    megabytes: float


def measure(command: list[str]) -> Cost:
    """Run a command once, with its output thrown away."""
    # Users' Pythons buffer their output and keep their bytecode.
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE")}
    started = time.perf_counter()
    done = subprocess.run([sys.executable, "-S", "-c", _GO_BETWEEN, *command], capture_output=True, env=environment)
    seconds = time.perf_counter() - started
    if done.returncode:
        raise SystemExit(f"{' '.join(command)} failed: {done.stderr.decode(errors='replace')[-500:]}")
    return Cost(seconds, int(done.stdout) * (1 if sys.platform == "darwin" else 1024) / 1e6)


def compare(contenders: dict[str, list[str]], rounds: int, bases: list[str]) -> None:
    """Print a table. Each ratio is the median of the ratios within a round, so that drift cancels out."""
    runs = [{name: measure(command) for name, command in contenders.items()} for _ in range(rounds)]
    print("| Contender | Seconds | Peak MB |" + "".join(f" Time / {base} |" for base in bases))
    print("|---|--:|--:|" + "--:|" * len(bases))
    for name in contenders:
        seconds, peak = median(run[name].seconds for run in runs), max(run[name].megabytes for run in runs)
        ratios = "".join(f" {median(run[name].seconds / run[base].seconds for run in runs):.2f} |" for base in bases)
        print(f"| {name} | {seconds:.2f} | {peak:.0f} |{ratios}")
    print(flush=True)
