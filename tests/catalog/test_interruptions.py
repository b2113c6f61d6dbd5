"""A load that is killed, or runs out of room, and is then run again."""

import resource
import signal
import subprocess
import time

import pytest

import kernel_rdf
from kernel_rdf.catalog import Catalog
from tests.catalog.samples import ONLY_REMOTE, numbered
from tests.support import COMMAND, run_command

OLD, NEW = numbered(400), numbered(900, "new")


@pytest.fixture(scope="module")
def new_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("interruptions") / "new.anvl"
    kernel_rdf.write(NEW, path)
    return path


def kill_when(has_begun, *arguments):
    with subprocess.Popen([*COMMAND, "load", *map(str, arguments)], stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not has_begun():
            time.sleep(0.002)
        process.kill()
    assert process.returncode == -signal.SIGKILL


def check_whole_and_finish(catalog, new_file):
    problems = []
    held = set(catalog.records(on_warning=problems.append))
    assert problems == []
    assert held <= {*OLD, *NEW}
    assert len(held) == len({record.subject for record in held}) == catalog.summary().records >= len(OLD)
    catalog.load(new_file)
    assert set(catalog.records()) == set(NEW)
    assert not catalog.search("old")


@pytest.mark.parametrize(("sign", "options"), [("oxigraph/CURRENT", []), ("index.tmp", ["--replace"])])
def test_kill_during_a_load(tmp_path, new_file, sign, options):
    catalog = Catalog(tmp_path)
    catalog.load(OLD)
    kill_when((tmp_path / "generation-3" / sign).exists, new_file, "--store", tmp_path, *options)
    check_whole_and_finish(catalog, new_file)
    assert len(list(tmp_path.glob("generation-*"))) <= 2


def test_kill_during_the_first_load(tmp_path, new_file):
    kill_when((tmp_path / "generation-2" / "index.tmp").exists, new_file, "--store", tmp_path)
    assert run_command("export", "--store", tmp_path).stdout == ""
    assert Catalog(tmp_path).load(new_file).added == len(NEW)
    assert len(list(tmp_path.glob("generation-*"))) == 1


@pytest.mark.parametrize("place", ONLY_REMOTE, indirect=True)
def test_kill_during_a_remote_load(place, catalog, new_file):
    catalog.load(OLD)
    kill_when(lambda: catalog.query("ASK { ?s erc:h2 'Title 0 new' }"), new_file, *place.arguments)
    # The server may still be at work on the last request.
    counts = [None, catalog.summary()]
    while counts[-1] != counts[-2]:
        time.sleep(0.5)
        counts.append(catalog.query("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"))
    check_whole_and_finish(catalog, new_file)


@pytest.mark.parametrize(("room", "options"), [(0, []), (200_000, []), (200_000, ["--replace"])])
def test_no_room_on_the_disk(tmp_path, new_file, room, options):
    def leave_little_room():
        # Any user can set this limit, and a write fails at it as it does on a full disk.
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    catalog = Catalog(tmp_path)
    catalog.load(OLD)
    done = run_command("load", new_file, "--store", tmp_path, *options, status=2, preexec_fn=leave_little_room)
    assert "[unwritable-catalog]" in done.stderr
    assert [path.name for path in tmp_path.glob("generation-*")] == ["generation-2"]
    check_whole_and_finish(catalog, new_file)
