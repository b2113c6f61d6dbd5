"""Real servers on loopback, and the records that they serve."""

import http.client
import re
import subprocess
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
import uvicorn

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.web.server import listening_socket
from tests.support import COMMAND, EXAMPLES, unavailable

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
EMMA = "https://library.example/books/emma"
MARKUP = '</script><script>document.title="run"</script><img src=x onerror="document.title=1"><!--'
OTHER_GRAPH = "urn:example:staging"
_TRIPLES = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(6))
_LENGTHS = "+".join(f"STRLEN(STR(?o{n}))" for n in range(6))
RUNAWAY = f"SELECT (SUM({_LENGTHS}) AS ?n) {{ {_TRIPLES} }}"

AWKWARD_SUBJECTS = [
    "info:doi/10.5072/A%3FB%23C%25D+E",
    "info:doi/10.5072/%3CX%3E;2-%23",
    "info:sid/a/../b/./c",
    "info:sid/a//b",
    "info:ark/99999/fk4whole#part",
    "https://site.example/item?id=1&format=pdf",
    "https://site.example/a%2Fb%20c",
    "https://site.example/café",
    "x-shelf:b/12",
]

_MORE = f"""
erc: Example Society | Example Quarterly | 1990- | ISSN 0259-000X
where: https://serial.example/first
where: https://serial.example/second

erc: Abara, B | First account | 2001 | ark:/99999/fk4shared
where: https://one.example/

erc: Moss, C | Second account | 2002 | ark:/99999/fk4shared
where: https://two.example/

erc: Abara, B | Bell\x01 | 2003 | ark:/99999/fk4control

erc: Abara, B | Query | 2004 | https://site.example/page?id=7

erc: Abara, B | Nowhere | 2005 | urn:example:nowhere

erc: Abara, B | Book | 2006 | doi:10.5072/fk2book
where: ISBN 978-0-306-40615-7

erc: Abara, B | =1+1 | 2007 | ark:/99999/fk4formula

:: ark:/99999/fk4hostile
_target: javascript:alert(1)
erc.who: {MARKUP}
erc.what: {MARKUP}
erc.where: (:at) javascript:alert(2)
<b>label: data:text/html,x

:: ark:/99999/fk4header
_target: https://bücher.example/é%0D%0ASet-Cookie:a=b
"""


def fill(store):
    with Catalog(store) as catalog:
        records = [*kernel_rdf.read(sorted(EXAMPLES.glob("*.anvl"))), *kernel_rdf.parse(_MORE)]
        records += [kernel_rdf.Record(what=f"Awkward {n}").with_subject(it) for n, it in enumerate(AWKWARD_SUBJECTS)]
        records += [kernel_rdf.Record(what=f"Pamphlet {n}", when="1900", where=f"ark:/99999/p{n}") for n in range(45)]
        catalog.load(records)
    with Catalog(store, graph=OTHER_GRAPH) as catalog:
        catalog.load([kernel_rdf.Record(what="Embargoed", where="ark:/99999/fk4embargoed")])
    return store


class Client(httpx.Client):
    """It never follows a redirect."""

    def __init__(self, url):
        super().__init__(base_url=url, trust_env=False, timeout=60)
        self.url = url.rstrip("/")

    def ask(self, query, accept="text/csv, text/turtle", **fields):
        return self.post("/sparql", data={"query": query, **fields}, headers={"Accept": accept})

    def verbatim(self, target, **headers):
        """Send a target that httpx would tidy."""
        connection = http.client.HTTPConnection(self.base_url.host, self.base_url.port, timeout=60)
        try:
            connection.request("GET", target, headers=headers)
            answer = connection.getresponse()
            return httpx.Response(answer.status, headers=answer.getheaders(), content=answer.read())
        finally:
            connection.close()


@contextmanager
def command_serving(store, *flags, **options):
    """A client of `kernel-rdf serve`, with its `process` and what that `said` before it was ready."""
    command = [*COMMAND, "serve", "--store", str(store), "--port", "0", *map(str, flags)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options) as process:
        try:
            said = ""
            while not (address := re.search(r"Serving the catalogue at (\S+)", said)):
                line = process.stderr.readline()
                assert line, said
                said += line
            with Client(address[1]) as client:
                client.process, client.said = process, said
                yield client
        finally:
            process.terminate()
        assert "Traceback" not in (rest := process.stderr.read()), rest


@contextmanager
def running(app, **options):
    """A client of an application that is sent no lifespan events."""
    server = uvicorn.Server(uvicorn.Config(app, lifespan="off", log_config=None, ws="none", **options))
    with (
        listening_socket("127.0.0.1", 0) as listener,
        Client(f"http://127.0.0.1:{listener.getsockname()[1]}") as client,
    ):
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        try:
            wait_until(lambda: server.started)
            yield client
        finally:
            server.should_exit = True
            thread.join()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


def living_processes():
    """The parent of each process that has not ended."""
    if not Path("/proc/self/stat").exists():
        unavailable("there is no /proc")
    parents = {}
    for path in Path("/proc").glob("[0-9]*"):
        try:
            state, parent = (path / "stat").read_text().rpartition(")")[2].split()[:2]
        except (OSError, ValueError):
            continue
        if state != "Z":
            parents[int(path.name)] = int(parent)
    return parents


def workers_of(client):
    return {pid for pid, parent in living_processes().items() if parent == client.process.pid}


def code_of(response):
    """The status of a refusal, and the code at the end of its line."""
    return response.status_code, response.text.rstrip().rpartition(" ")[2].strip("[]")
