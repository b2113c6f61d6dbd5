import hashlib
import os
import subprocess
import sys

import pytest

from kernel_rdf import OutputError, UsageError
from kernel_rdf.publish import build_vocabulary
from tests.support import EXAMPLES, ROOT, run_command

NAMES = {"index.html", "kernel.ttl", "kernel.jsonld", "kernel.rdf", "context.jsonld", "shapes.ttl"}
NAMES |= {".htaccess", "nginx.conf"}
MANIFEST = ".kernel-rdf.sha256"
BASE = "https://library.example/vocab/"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_the_committed_files_are_up_to_date(tmp_path):
    build_vocabulary(tmp_path)
    built, committed = contents(tmp_path), contents(ROOT / "vocab")
    stale = sorted(name for name in built.keys() | committed.keys() if built.get(name) != committed.get(name))
    assert stale == [], "run: kernel-rdf vocab build vocab --force"


def test_the_command_and_the_function_write_the_same(tmp_path, site):
    done = run_command("vocab", "build", tmp_path / "new" / "site")
    paths = build_vocabulary(str(tmp_path / "other"))
    assert (done.stdout, done.stderr) == ("", "")
    assert set(paths) == {tmp_path / "other" / name for name in NAMES}
    assert contents(tmp_path / "new" / "site") == contents(tmp_path / "other")
    assert site.items() <= contents(tmp_path / "other").items()


def test_the_bytes_depend_on_neither_hash_seed_nor_locale_nor_order(tmp_path):
    files = sorted(EXAMPLES.glob("*.anvl"))
    for seed, locale, zone, order in (("1", "C", "UTC-14", files), ("2", "C.UTF-8", "UTC+12", files[::-1])):
        environment = os.environ | {"PYTHONHASHSEED": seed, "LC_ALL": locale, "TZ": zone, "PYTHONUTF8": "0"}
        run_command("vocab", "build", tmp_path / seed, "--base", BASE, "--labels", *order, env=environment)
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_the_build_imports_no_extra(tmp_path):
    script = (
        "import sys; from kernel_rdf.publish import build_vocabulary; build_vocabulary(sys.argv[1]);"
        "print(sorted({'jinja2', 'starlette', 'uvicorn', 'pyshacl', 'owlrl', 'httpx'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True)
    assert done.stdout == "[]\n"


def test_a_rebuild_replaces_its_own_files_and_keeps_others(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    build_vocabulary(tmp_path)
    unchanged = (tmp_path / "shapes.ttl").stat().st_ino
    (tmp_path / "kernel.rdf").unlink()
    build_vocabulary(tmp_path, base=BASE)
    files = contents(tmp_path)
    assert files.keys() == NAMES | {MANIFEST, "notes.txt"}
    assert files["notes.txt"] == b"mine"
    assert BASE.encode() in files["kernel.ttl"]
    assert (tmp_path / "shapes.ttl").stat().st_ino == unchanged
    listed = [f"{hashlib.sha256(files[name]).hexdigest()}  {name}" for name in sorted(NAMES)]
    assert files[MANIFEST].decode().splitlines() == listed


@pytest.mark.parametrize("name", ["index.html", ".htaccess", MANIFEST])
@pytest.mark.parametrize("built_before", [False, True])
def test_somebody_elses_file_stops_the_build_before_it_writes(tmp_path, name, built_before):
    if built_before:
        build_vocabulary(tmp_path)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    done = run_command("vocab", "build", tmp_path, "--base", BASE, status=2)
    assert name in done.stderr
    assert "[foreign-file]" in done.stderr
    assert contents(tmp_path) == before
    run_command("vocab", "build", tmp_path, "--force")
    assert contents(tmp_path) == contents(ROOT / "vocab")


def test_a_link_is_never_written_through(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "home.html").write_text("mine")
    (tmp_path / "site" / "index.html").symlink_to(tmp_path / "home.html")
    with pytest.raises(OutputError, match=r"index\.html"):
        build_vocabulary(tmp_path / "site")
    build_vocabulary(tmp_path / "site", force=True)
    assert (tmp_path / "home.html").read_text() == "mine"
    assert contents(tmp_path / "site") == contents(ROOT / "vocab")


def test_a_build_that_runs_out_of_room_can_be_run_again(tmp_path):
    resource = pytest.importorskip("resource")
    build_vocabulary(tmp_path, base=BASE)
    before = contents(tmp_path)
    sizes = sorted(len(data) for data in before.values())
    limit = (sizes[-1] + sizes[-2]) // 2

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    done = run_command("vocab", "build", tmp_path, "--base", BASE + "2/", status=2, preexec_fn=limit_file_size)
    assert "[unwritable-output]" in done.stderr
    assert contents(tmp_path).keys() == before.keys()
    assert contents(tmp_path)["index.html"] != before["index.html"]
    build_vocabulary(tmp_path)
    assert contents(tmp_path) == contents(ROOT / "vocab")


@pytest.mark.parametrize("target", ["file", "file/site", "folder"])
def test_a_place_that_cannot_hold_the_site(tmp_path, target):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "folder" / "kernel.ttl").mkdir(parents=True)
    done = run_command("vocab", "build", tmp_path / target, "--force", status=2)
    assert done.stderr.startswith(str(tmp_path / target))
    assert "[unwritable-output]" in done.stderr
    assert (tmp_path / "file").read_text() == "mine"
    assert contents(tmp_path / "folder") == {}


@pytest.mark.parametrize("directory", ["", "-", "a\0b", None])
def test_what_does_not_name_a_folder(directory):
    with pytest.raises(UsageError, match="folder"):
        build_vocabulary(directory)


@pytest.mark.parametrize(
    ("base", "cause"),
    [
        ("", "http://"),
        ("library.example/vocab", "http://"),
        ("ftp://library.example/", "http://"),
        ("https:///vocab", "no host"),
        ("https://library.example:port/", "port"),
        ("https://library.example:70000/", "port"),
        ("https://[::1/", "host"),
        ("https://library.example/a b/", "percent-encoded"),
        ("https://library.example/a\nb/", "percent-encoded"),
        ('https://library.example/"/', "percent-encoded"),
        ("https://library.example/?a=b", "query"),
        ("https://library.example/vocab#", "fragment"),
        ("https://me:secret@library.example/", "password"),
        ("https://library.example/a/../b", "segment"),
        ("https://library.example//b", "segment"),
        ("https://library.example/a%0Ab", "segment"),
        ("https://library.example/" + "a" * 600, "longer"),
    ],
)
def test_a_bad_base_is_refused_before_anything_is_made(tmp_path, base, cause):
    with pytest.raises(UsageError, match=cause) as raised:
        build_vocabulary(tmp_path / "site", base=base)
    assert raised.value.code == "bad-base"
    assert "secret" not in str(raised.value)
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize("arguments", [[], ["build"], ["make", "site"], ["build", "site", "--nonsense"]])
def test_a_wrong_call_shows_the_usage(tmp_path, arguments):
    assert "usage: kernel-rdf vocab build DIR" in run_command("vocab", *arguments, status=2, cwd=tmp_path).stderr
