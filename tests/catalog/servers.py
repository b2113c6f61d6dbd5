"""Real SPARQL servers on loopback, for any test that needs one."""

import subprocess
import time
from contextlib import contextmanager
from typing import NamedTuple

import httpx

from tests.support import free_port, require_program

_SECONDS_TO_START = 90


class Server(NamedTuple):
    """A query URL, and the environment variables that let a catalogue write there."""

    url: str
    environment: dict[str, str]


@contextmanager
def oxigraph_server(folder):
    address = f"127.0.0.1:{free_port()}"
    with _running([require_program("oxigraph"), "serve", "--bind", address], folder, f"http://{address}/query") as url:
        yield Server(url, {})


@contextmanager
def virtuoso_server(folder, max_rows=10_000):
    program = require_program("virtuoso-t")
    address = f"127.0.0.1:{free_port()}"
    settings = {
        "Database": {"DatabaseFile": "main.db", "TransactionFile": "main.trx", "ErrorLogFile": "errors.log"},
        "Parameters": {"ServerPort": f"127.0.0.1:{free_port()}", "DisableUnixSocket": 1, "CaseMode": 2},
        "HTTPServer": {"ServerPort": address, "ServerThreads": 8, "Charset": "UTF-8", "HTTPProxyEnabled": 0},
        "SPARQL": {"ResultSetMaxRows": max_rows},
    }
    settings["Parameters"] |= {"NumberOfBuffers": 12_000, "MaxDirtyBuffers": 9_000, "SchedulerInterval": 0}
    lines = (
        f"[{part}]\n" + "".join(f"{key} = {value}\n" for key, value in it.items()) for part, it in settings.items()
    )
    (folder / "test.ini").write_text("".join(lines))
    with _running([program, "+foreground", "+configfile", "test.ini"], folder, f"http://{address}/sparql") as url:
        # The account that every new database starts with.
        yield Server(url, {"KERNEL_RDF_USER": "dba", "KERNEL_RDF_PASSWORD": "dba"})


@contextmanager
def _running(command, folder, url):
    log = folder / "server.log"
    with log.open("wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + _SECONDS_TO_START
        while not _answers(url):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield url
    finally:
        process.kill()
        process.wait()


def _answers(url):
    try:
        return httpx.get(url, params={"query": "ASK {}"}, trust_env=False).is_success
    except httpx.TransportError:
        return False
