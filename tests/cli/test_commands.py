import json
import os
import pty
import subprocess
import time

import pytest

from kernel_rdf import __version__
from kernel_rdf.cli import COMMANDS
from tests.support import COMMAND, EXAMPLES, canonical, run_command

BOOKS = EXAMPLES / "books.anvl"


def test_anvl_becomes_turtle_and_rdf_becomes_anvl_in_silence():
    there = run_command("convert", BOOKS)
    back = run_command("convert", stdin=there.stdout)
    assert there.stdout.startswith("@prefix")
    assert (back.stdout, there.stderr, back.stderr) == (canonical(BOOKS.read_bytes()), "", "")


def test_files_may_stand_on_both_sides_of_an_option():
    assert run_command("convert", BOOKS, "--to", "anvl", "-", stdin="who: Last").stdout.endswith("\n\nwho: Last\n")


def test_output_is_utf_8_whatever_the_locale():
    environment = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii", "PYTHONUTF8": "0"}
    assert run_command("convert", "--to", "anvl", stdin="who: 漢", env=environment).stdout == "who: 漢\n"
    assert "漢" in run_command("validate", stdin="when: 漢", env=environment).stdout


def test_the_same_input_gives_the_same_bytes_under_any_hash_seed():
    files = sorted(EXAMPLES.iterdir())
    outputs = {run_command("convert", *files, env=os.environ | {"PYTHONHASHSEED": seed}).stdout for seed in "123"}
    assert len(outputs) == 1


def test_a_problem_has_a_file_a_line_a_cause_and_a_code(tmp_path):
    (tmp_path / "books.anvl").write_text("erc:\nwhere: ISSN 1560-1561\n")
    message = "books.anvl:2: warning: ISSN 1560-1561 has a wrong check digit (expected 0) [bad-issn]\n"
    assert run_command("convert", "books.anvl", cwd=tmp_path).stderr == message


def test_after_a_few_of_one_kind_the_rest_are_counted():
    text = "who: a\nwrapped \x1b[2J\n\n" * 50
    messages = run_command("convert", stdin=text).stderr
    assert (messages.count("\n"), "45 more" in messages, "\x1b" in messages) == (6, True, False)
    assert run_command("convert", "--verbose", stdin=text).stderr.count("\n") == 50


def test_a_refused_record_gives_1_and_the_rest_is_written_unless_strict(tmp_path):
    text, path = "who: a\n\n: x\n\nwho: b\n", tmp_path / "out.anvl"
    run_command("convert", "--strict", "-o", path, stdin=text, status=1)
    assert os.listdir(tmp_path) == []
    run_command("convert", "-o", path, stdin=text, status=1)
    assert path.read_text() == "who: a\n\nwho: b\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "usage"),
        (["convert", "absent.anvl"], "absent.anvl: error: cannot open it"),
        (["convert", BOOKS, "out.ttl"], "out.ttl: error: cannot open it"),
        (["convert", BOOKS, "-o", "out.ods"], "would not be what its name says"),
        (["convert", "--from", "ezid"], "--dialect ezid"),
        (["convert", "--to", "marc"], "use anvl, turtle"),
        (["convert", "--jobs", "0"], "from 1 up"),
        (["convert", "--subject", "{what}"], "template"),
        (["convert", "--context", "absent.json"], "absent.json"),
        (["convert", "--nonesuch"], "--nonesuch"),
        (["convert", BOOKS, "-o", "absent/out.ttl"], "cannot write it"),
    ],
)
def test_a_wrong_call_gives_2(arguments, words):
    done = run_command(*arguments, status=2)
    assert (done.stdout, words in done.stderr) == ("", True)


def test_a_closed_pipe_ends_quietly(tmp_path):
    (path := tmp_path / "many.anvl").write_text("who: a\n\n" * 50_000)
    with subprocess.Popen([*COMMAND, "convert", path], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == 0


def test_a_long_run_shows_progress_on_a_terminal():
    ours, theirs = pty.openpty()
    os.set_blocking(ours, False)
    shown = b""
    with subprocess.Popen([*COMMAND, "convert", "-o", os.devnull], stdin=subprocess.PIPE, stderr=theirs) as process:
        for _ in range(300):
            process.stdin.write(b"note: " + b"x" * 70_000 + b"\n\n")
            time.sleep(0.1)
            try:
                shown = os.read(ours, 1000)
                break
            except BlockingIOError:
                continue
    os.close(ours)
    os.close(theirs)
    assert b"MB read" in shown


def test_validate_ends_with_a_summary():
    done = run_command("validate", stdin="erc: a | b | 2001 | c\n\nerc:\nwehn: 2001", status=1)
    assert "2 records: 1 complete, 1 stub\n1 error, 1 warning:" in done.stdout
    assert (
        run_command("validate", stdin="erc: a | b | 2001 | c").stdout == "1 record: 1 complete, 0 stubs. No problems.\n"
    )


def test_validate_as_json():
    report = json.loads(run_command("validate", "--format", "json", stdin="erc:\n\n" * 9, status=1).stdout)
    assert (report["records"], report["counts"]["missing-h"], len(report["problems"])) == (9, 9, 17)
    assert report["problems"][0].keys() == {"file", "line", "severity", "code", "message"}


def test_id_prints_what_it_can():
    done = run_command("id", "https://doi.org/10.5072/a", "12345", "urn:issn:0259000x", status=1)
    assert done.stdout == "info:doi/10.5072/A\nurn:ISSN:0259-000X\n"
    assert "12345" in done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert f"usage: kernel-rdf {command}" in run_command(command, "--help").stdout


def test_version():
    assert run_command("--version").stdout == f"kernel-rdf {__version__}\n"


@pytest.mark.parametrize("form", ["anvl", "ezid-upload"])
def test_a_record_cannot_drive_a_terminal(form):
    text = "what: a\x1b[2Jtitle\x07 \x9b2J\n"
    screen, terminal = pty.openpty()
    subprocess.run([*COMMAND, "convert", "--to", form], input=text.encode(), stdout=terminal, check=True)
    assert rb"what: a\x1b[2Jtitle\x07 \x9b2J" in os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert run_command("convert", "--to", form, stdin=text).stdout.endswith(text)
