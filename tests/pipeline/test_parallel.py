import gzip
import inspect
import io
import multiprocessing
import os
import signal
import subprocess
import sys
import time
import weakref
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache
from multiprocessing.connection import Connection
from pathlib import Path
from unittest import mock

import pytest

from kernel_rdf import Catalog, KernelError, convert, read, serialize, validate
from kernel_rdf.formats.base import Piece, Reading
from kernel_rdf.pipeline.process_pool import ProcessPool
from kernel_rdf.pipeline.tasks import Task, run_elsewhere
from tests.support import COMMAND, run_command, unavailable


def record(number):
    text = f"erc:\nwho: Author {number}\nwhat: {'Title ' * 20}\nwhere: ark:/99999/x{number}\n"
    faults = {7: "wrapped\n", 11: ": no label\n", 13: "note: \x01\n", 17: "\n:: ark:/99999/r\n_export: no\n"}
    return (text + faults.get(number % 997, "") + "\n").encode() + b"who: \xe9\n\n" * (number == 5000)


DATA = b"".join(map(record, range(6000)))


TABLE = b"who,what,where\n" + b"".join(b"A%d,%s,ark:/99999/t%d\n" % (n, b"Title " * 40, n) for n in range(2500))
OAI_DC = (
    '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">'
    f"<dc:title>{'Title ' * 150}%d</dc:title><shelf>B</shelf></oai_dc:dc>\n"
)
XML = f"<?xml version='1.0'?><all>{''.join(OAI_DC % number for number in range(1200))}</all>".encode()


@cache
def edited_turtle():
    """Records far apart share a subject, and every hundredth has a triple that no record can hold."""
    text = "".join(f"erc:\nwhat: {'Title ' * 30}{n}\nwhere: ark:/99999/x{n % 1990}\n\n" for n in range(2000))
    turtle = serialize(read(io.StringIO(text)))
    return turtle.replace("00>\n", "00>\n    <http://a.example/shelf> <a:%> ;\n").encode(), text[:-1].encode()


def outcome(data=DATA, **options):
    output, problems = io.BytesIO(), []
    try:
        ending = convert(io.BytesIO(data), output, on_warning=problems.append, on_error=problems.append, **options)
    except KernelError as error:
        ending = error.problem
    return output.getvalue(), problems, ending


@pytest.mark.parametrize("to_format", ["anvl", "turtle", "json-ld", "rdf-xml"])
def test_jobs_give_the_same_bytes_and_problems(to_format):
    expected = outcome(to_format=to_format)
    assert {"lost-indent", "bad-label", "not-utf8", "not-public"} <= {problem.code for problem in expected[1]}
    assert outcome(to_format=to_format, jobs=3) == expected


def test_long_turtle_is_shared_out_and_its_counts_add_up():
    turtle, anvl = edited_turtle()
    output, problems, _ = alone = outcome(turtle)
    assert output == anvl
    assert [(it.code, it.message.split()[0]) for it in problems] == [("bad-iri", "19"), ("unmapped-property", "19")]
    with ThreadPoolExecutor(2) as executor, mock.patch.object(executor, "submit", wraps=executor.submit) as submit:
        assert outcome(turtle, executor=executor) == outcome(turtle, jobs=2) == alone
    assert submit.call_count > 1


def test_a_syntax_error_at_the_end_of_long_turtle_comes_before_any_record():
    turtle = edited_turtle()[0]
    output, _, ending = outcome(turtle + b"<a:a> oops .\n", jobs=2)
    assert (output, ending.code, ending.line) == (b"", "rdf-syntax", turtle.count(b"\n") + 1)


def test_long_turtle_with_a_bad_prefix_is_a_syntax_error():
    output, _, ending = outcome(edited_turtle()[0].replace(b"http://purl.org/dc/terms/", b"http://[", 1))
    assert (output, ending.code) == (b"", "rdf-syntax")


def test_problems_keep_the_order_of_their_records_whichever_stage_finds_them():
    texts = ["where: ISSN 1560-1561", "who: :unkn", "no colon", "where: ISSN 1560-1561\nwho: :unkn", "what: Sound"]
    data = "".join(f"erc:\n{texts[number % 7 % 5]}\n\n" for number in range(300)).encode()
    _, problems, _ = outcome(data)
    assert {it.code for it in problems} == {"bad-issn", "bare-code", "lost-indent"}
    assert [it.line for it in problems] == sorted(it.line for it in problems)


def test_unmapped_elements_are_counted_once_for_a_file():
    _, problems, _ = alone = outcome(XML)
    assert [(it.code, it.message.split()[0]) for it in problems] == [("unmapped-element", "1,200")]
    assert outcome(XML, jobs=2) == alone


def test_a_run_that_stops_early_stops_at_the_same_place():
    clean = b"".join(record(number * 997) for number in range(4000))
    for data, options in ((clean + DATA, {"strict": True}), (gzip.compress(DATA)[:-3000], {})):
        expected = outcome(data, **options)
        assert expected[0]
        assert expected[2].severity == "error"
        assert outcome(data, jobs=2, **options) == expected


@pytest.mark.parametrize(
    "make", [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))]
)
def test_any_executor(make):
    with make() as executor:
        assert outcome(executor=executor) == outcome()
        assert executor.submit(int).result() == 0


def test_a_local_dask_cluster():
    try:
        from distributed import Client, LocalCluster
    except ImportError:
        unavailable("dask is not installed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        for data, form in ((DATA, "anvl"), (TABLE, "csv"), (XML, "xml-records"), (edited_turtle()[0], "turtle")):
            executor = client.get_executor(pure=False)
            with mock.patch.object(executor, "submit", wraps=executor.submit) as submit:
                assert outcome(data, from_format=form, executor=executor) == outcome(data, from_format=form)
            assert submit.call_count > 1


def test_the_command_with_the_spawn_start_method(tmp_path):
    (path := tmp_path / "in.anvl").write_bytes(DATA)
    script = "import multiprocessing as m, sys, kernel_rdf.cli as c; m.set_start_method('spawn'); sys.exit(c.main())"
    spawned = subprocess.run([sys.executable, "-c", script, "convert", path, "--jobs", "2"], capture_output=True)
    alone = run_command("convert", path, "--jobs", 1, status=1)
    assert (spawned.stdout.decode(), spawned.stderr.decode()) == (alone.stdout, alone.stderr)


def die_while_answering():
    """Send only the start of a long message, as a worker does that is killed while its pipe is full."""
    (connection,) = (it for it in inspect.stack()[1].frame.f_locals.values() if isinstance(it, Connection))
    os.write(connection.fileno(), (10**6).to_bytes(4) + b"part")
    os._exit(1)


def test_a_worker_that_dies_in_the_middle_of_its_answer():
    with ProcessPool(2) as pool, pytest.raises(BrokenExecutor):
        pool.submit(die_while_answering).result(60)


def wait_until(condition):
    for _ in range(600):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("the processes did not get there")


def state_of(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return None


def is_running(pid):
    return state_of(pid) not in ("Z", None)


@pytest.fixture
def running(tmp_path):
    """A conversion with two workers that waits for more input."""
    if not os.path.exists(f"/proc/self/task/{os.getpid()}/children"):
        unavailable("this system does not list a process's children in /proc")
    (tmp_path / "out.ttl").write_text("old")
    command = [*COMMAND, "convert", "--jobs", "2", "-o", "out.ttl"]
    options = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": tmp_path, "start_new_session": True}
    with subprocess.Popen(command, **options) as process:
        process.stdin.write(DATA * 2)
        process.stdin.flush()
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        workers = wait_until(lambda: children.read_text().split())
        wait_until(lambda: all(state_of(pid) == "S" for pid in (process.pid, *workers)))
        yield process, workers
        process.kill()


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interrupt_leaves_no_process_or_file_behind(running, tmp_path, number, status):
    process, workers = running
    os.killpg(process.pid, number)
    assert process.wait(60) == status
    assert b"Traceback" not in process.stderr.read()
    assert not any(map(is_running, workers))
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.ttl", "old")]


def test_workers_do_not_outlive_a_killed_parent(running, tmp_path):
    process, workers = running
    process.kill()
    wait_until(lambda: not any(map(is_running, workers)))
    assert (tmp_path / "out.ttl").read_text() == "old"


def test_a_worker_that_dies_fails_the_run(running, tmp_path):
    process, workers = running
    os.kill(int(workers[-1]), signal.SIGKILL)
    _, messages = process.communicate(DATA, timeout=60)
    assert (process.returncode, b"[worker-died]" in messages, b"Traceback" in messages) == (2, True, False)
    assert os.listdir(tmp_path) == ["out.ttl"]


def test_every_sink_takes_the_same_road(tmp_path):
    def run(jobs):
        problems, exported = [], io.BytesIO()
        callbacks = {"on_warning": problems.append, "on_error": problems.append}
        with Catalog(tmp_path / str(jobs)) as catalog:
            loaded = catalog.load(io.BytesIO(DATA), jobs=jobs, public_only=True, **callbacks)
            catalog.export(exported, jobs=jobs, **callbacks)
        return loaded, problems, exported.getvalue(), validate(io.BytesIO(DATA), jobs=jobs)

    loaded, problems, *_ = alone = run(1)
    assert run(2) == alone
    assert loaded.refused == sum(problem.code == "bad-label" for problem in problems) > 0
    told = []
    assert len(list(read(io.BytesIO(DATA), on_warning=told.append, on_error=told.append))) == outcome()[2].written
    assert told == outcome(to_format="anvl")[1]


def test_a_reader_that_outlives_its_task_does_not_keep_the_results():
    class Result:
        pass

    reporters = []
    piece = Piece(lambda reporter: reporters.append(reporter) or [], size=1)
    events = run_elsewhere(Task(piece, None, Reading(), lambda *_: [Result()], False, []))
    (result,) = (weakref.ref(it) for it in events if isinstance(it, Result))
    del events
    assert (len(reporters), result()) == (1, None)
