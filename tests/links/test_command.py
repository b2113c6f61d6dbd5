import json
import signal
import subprocess
import threading

import pytest

from tests.support import COMMAND, run_command


@pytest.fixture
def file(site, tmp_path):
    urls = [site.add("/ok", 200), site.add("/moved", (301, {"Location": "/ok"})), site.add("/gone", 410)]
    path = tmp_path / "links.anvl"
    path.write_text("".join(f":: ark:/99999/fk4n{n}\n_target: {url}\n\n" for n, url in enumerate(urls)))
    return path


def test_the_text_report(site, file):
    assert run_command("check-links", file, "--allow-private", "--per-host", 1, status=1).stdout.splitlines() == [
        f"redirected: {site.origin}/moved -> {site.origin}/ok: 301 Moved Permanently [permanent-redirect]",
        f"    info:ark/99999/fk4n1 ({file}:4)",
        f"broken: {site.origin}/gone: 410 Gone [http-error]",
        f"    info:ark/99999/fk4n2 ({file}:7)",
        "3 links in 3 records: 1 ok, 1 redirected, 1 broken, 0 skipped.",
    ]


def test_the_json_report_of_a_store(site, file, tmp_path):
    run_command("load", file, "--store", tmp_path / "catalog")
    done = run_command("check-links", "--store", tmp_path / "catalog", "--allow-private", "--format", "json", status=1)
    report = json.loads(done.stdout)
    assert (report["records"], report["counts"]) == (3, {"ok": 1, "redirected": 1, "broken": 1, "skipped": 0})
    assert report["links"][2] == {
        "url": f"{site.origin}/gone",
        "status": "broken",
        "code": "http-error",
        "message": "410 Gone",
        "http_status": 410,
        "final_url": None,
        "records": [{"subject": "info:ark/99999/fk4n2", "file": None, "line": None}],
    }


def test_a_redirect_alone_is_no_failure(site, file):
    site.add("/gone", 200)
    assert "0 broken" in run_command("check-links", "-", "--allow-private", stdin=file.read_text()).stdout


def test_private_addresses_are_skipped_by_default(site, file):
    assert run_command("check-links", file).stdout.endswith("0 broken, 3 skipped.\n")
    assert site.requests == []


def test_robots_txt_is_obeyed_unless_it_is_ignored(site, file):
    site.add("/robots.txt", b"User-agent: *\nDisallow: /gone")
    assert (
        f"skipped: {site.origin}/gone: robots.txt disallows it; if the site is yours, --ignore-robots checks it "
        "[robots-disallowed]"
    ) in run_command("check-links", file, "--allow-private").stdout.splitlines()
    assert "1 broken" in run_command("check-links", file, "--allow-private", "--ignore-robots", status=1).stdout


def test_a_wrong_delay_is_refused(file):
    assert "the delay is a number of seconds" in run_command("check-links", file, "--delay=-1", status=2).stderr


def test_it_takes_either_files_or_a_store(file):
    for arguments in ([], [file, "--store", "catalog"]):
        assert "either files or --store" in run_command("check-links", *arguments, status=2).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_quietly(site, file, number):
    asked = threading.Event()
    site.add("/ok", lambda _: asked.set() or (site.closing.wait() and None))
    command = [*COMMAND, "check-links", file, "--allow-private", "--timeout", "600"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert asked.wait(60)
        process.send_signal(number)
        assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 128 + number)
