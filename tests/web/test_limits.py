import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from urllib.parse import urlencode

import pytest

from kernel_rdf.web.settings import WAITING_JOBS
from tests.web.serving import RUNAWAY, code_of, command_serving, living_processes, wait_until, workers_of

NEVER = 600


def start_runaway(client):
    """An open connection that has sent a query which would run for years."""
    connection = socket.create_connection((client.base_url.host, client.base_url.port))
    connection.sendall(f"GET /sparql?{urlencode({'query': RUNAWAY})} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
    return connection


def test_a_runaway_query_is_really_stopped(store):
    with command_serving(store, "--time-limit", 0.5) as client:
        assert code_of(client.ask(RUNAWAY)) == (503, "time-limit")
        assert workers_of(client) == set()


def test_other_requests_go_on_beside_a_runaway_which_ends_with_its_client(store):
    with command_serving(store, "--time-limit", NEVER) as client:
        with start_runaway(client):
            (worker,) = wait_until(lambda: workers_of(client))
            assert client.get("/id/ark:/99999/fk4emma").status_code == 200
            assert client.get("/search?q=emma").status_code == 200
            assert client.ask("ASK {}").status_code == 200
            assert worker in workers_of(client)
        wait_until(lambda: worker not in workers_of(client))


def test_a_full_pool_turns_queries_away_and_nothing_else(store):
    flags = "--time-limit", NEVER, "--workers", 1
    with ThreadPoolExecutor(WAITING_JOBS + 1) as threads, command_serving(store, *flags) as client:
        with start_runaway(client):
            wait_until(lambda: workers_of(client))
            waiting = as_completed([threads.submit(client.ask, "ASK {}") for _ in range(WAITING_JOBS + 1)])
            refused = next(waiting).result()
            assert (code_of(refused), refused.headers["Retry-After"]) == ((503, "busy"), "5")
            assert client.get("/id/ark:/99999/fk4emma").status_code == 200
            assert "dcterms:title" in client.post("/convert", data={"text": "erc:\nwhat: Tides"}).text
        assert [it.result().status_code for it in waiting] == [200] * WAITING_JOBS


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_greedy_query_is_stopped_at_the_memory_limit(store):
    doubled = " ".join(f"BIND(CONCAT(?v{n}, ?v{n}) AS ?v{n + 1})" for n in range(30))
    with command_serving(store, "--time-limit", NEVER, "--memory-limit", 256) as client:
        greedy = f"SELECT (STRLEN(?v30) AS ?n) {{ BIND('four' AS ?v0) {doubled} }}"
        assert code_of(client.ask(greedy)) == (503, "memory-limit")
        assert client.ask("ASK {}").status_code == 200


def test_a_large_result_is_refused_and_never_cut(store):
    with command_serving(store, "--result-limit", 0.01) as client:
        assert len(client.ask("SELECT ?p { ?s ?p ?o } LIMIT 100").text.splitlines()) == 101
        for query in (
            "SELECT ?p { ?s ?p ?o } LIMIT 101",
            "CONSTRUCT WHERE { ?s ?p ?o }",
            f"SELECT ('{'x' * 11_000}' AS ?x) {{}}",
        ):
            assert code_of(client.ask(query)) == (422, "result-too-large")
        page = client.post("/convert", data={"text": "erc:\nwhat: " + "x" * 11_000}).text
        assert ("[result-too-large]" in page, "<pre>" in page) == (True, False)


def test_a_worker_that_dies_is_replaced(store):
    with command_serving(store) as client:
        client.ask("ASK {}")
        (worker,) = workers_of(client)
        os.kill(worker, signal.SIGKILL)
        wait_until(lambda: not workers_of(client))
        assert client.ask("ASK {}").status_code == 200


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_no_worker_outlives_the_server(store, number, status):
    with command_serving(store, "--time-limit", NEVER) as client, start_runaway(client):
        wait_until(lambda: workers_of(client))
        client.ask("ASK {}")
        workers = workers_of(client)
        assert len(workers) == 2
        client.process.send_signal(number)
        assert client.process.wait(60) == status
        if number == signal.SIGKILL:
            wait_until(lambda: workers.isdisjoint(living_processes()))
        assert workers.isdisjoint(living_processes())
