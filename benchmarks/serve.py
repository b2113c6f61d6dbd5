"""Record look-ups a second under wrk: alone, beside runaway queries, and by two processes. It needs Linux's /proc."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import httpx

from benchmarks.corpus import identifier, write_varied

TARGET = 500
GAIN_OF_TWO_PROCESSES = 1.5
_COMMAND = [sys.executable, "-m", "kernel_rdf"]
_MEMORY_SAMPLES = 6
_RUNAWAY = "SELECT (SUM(STRLEN(STR(?c)) * STRLEN(STR(?f))) AS ?n) { ?a ?b ?c . ?d ?e ?f }"
_SCRIPT = """
local paths = {}
for line in io.lines(os.getenv("PATHS")) do paths[#paths + 1] = line end
local types = {"text/html", "text/turtle", "application/ld+json", "application/rdf+xml", "text/anvl"}
request = function()
  return wrk.format("GET", paths[math.random(#paths)], {Accept = types[math.random(#types)]})
end
done = function(summary, latency)
  local e = summary.errors
  io.write(string.format("\\nfigures %f %f %f %d\\n", summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1e3, latency:percentile(99) / 1e3, e.connect + e.read + e.write + e.status + e.timeout))
end
"""


@contextmanager
def _serving(store: Path, processes: int = 1) -> Iterator[tuple[str, int]]:
    command = [*_COMMAND, "serve", "--store", str(store), "--port", "0", "--processes", str(processes)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            said = server.stderr.readline() if server.stderr else ""
            if not (address := re.search(r"http://\S+", said)):
                sys.exit(f"the server did not start: {said}")
            yield address[0], server.pid
        finally:
            server.terminate()


@contextmanager
def _runaways(url: str, outcomes: Counter[str]) -> Iterator[None]:
    """Keep one runaway query going at all times."""
    ended = threading.Event()

    def ask() -> None:
        while not ended.is_set():
            answer = httpx.get(f"{url}sparql", params={"query": _RUNAWAY}, timeout=120, trust_env=False)
            outcomes[answer.text.split()[-1].strip("[]")] += 1

    thread = threading.Thread(target=ask)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def _resident_mib(pid: int) -> int:
    return int(Path(f"/proc/{pid}/status").read_text().partition("VmRSS:")[2].split()[0]) // 1024


def _measure(name: str, url: str, pid: int, folder: Path, seconds: int, connections: int) -> float:
    """The rate, or 0 if there was an error."""
    command = [str(shutil.which("wrk")), "-t1", f"-c{connections}", f"-d{seconds}s", "-s", str(folder / "wrk.lua"), url]
    memory = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env={"PATHS": str(folder / "paths")}) as wrk:
        for _ in range(_MEMORY_SAMPLES):
            time.sleep(seconds / _MEMORY_SAMPLES)
            memory.append(_resident_mib(pid))
        rate, median, slow, errors = map(float, wrk.communicate()[0].rpartition("figures")[2].split())
    print(f"{name}: {rate:,.0f} look-ups/s, median {median:.0f} ms, 99th percentile {slow:.0f} ms, {errors:.0f} errors")
    print(f"  the server's memory in MiB, every {seconds / _MEMORY_SAMPLES:g} s: {', '.join(map(str, memory))}")
    return 0 if errors else rate


def main() -> int:
    """Print the figures, and fail if a run has an error or is below the target."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.serve", description=__doc__)
    parser.add_argument("--records", type=int, default=100_000, help="the catalogue's size (default: %(default)s)")
    parser.add_argument("--seconds", type=int, default=60, help="the length of each run (default: %(default)s)")
    parser.add_argument("--connections", type=int, default=16, help="how many clients (default: %(default)s)")
    options = parser.parse_args()
    if not shutil.which("wrk"):
        parser.error("wrk is not installed")
    outcomes: Counter[str] = Counter()
    rates = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_varied(folder / "records.anvl", options.records)
        subprocess.run([*_COMMAND, "load", folder / "records.anvl", "--store", folder / "catalog"], check=True)
        (folder / "paths").write_text("".join(f"/id/{identifier(number)}\n" for number in range(options.records)))
        (folder / "wrk.lua").write_text(_SCRIPT)
        with _serving(folder / "catalog") as (url, pid):
            for title, beside in (("alone", nullcontext()), ("beside runaway queries", _runaways(url, outcomes))):
                with beside:
                    rates.append(_measure(title, url, pid, folder, options.seconds, options.connections))
        print("  the queries ended with:", ", ".join(f"{code} ({count})" for code, count in outcomes.items()))
        with _serving(folder / "catalog", 2) as (url, pid):
            rates.append(_measure("two processes", url, pid, folder, options.seconds, options.connections))
    gain = rates[-1] / rates[0] if rates[0] else 0
    print(f"  that is {gain:.2f} times the rate of one; the memory is the first process's")
    passed = min(rates) >= TARGET and gain >= GAIN_OF_TWO_PROCESSES
    return 0 if passed and outcomes.keys() <= {"time-limit", "memory-limit"} else 1


if __name__ == "__main__":
    sys.exit(main())
