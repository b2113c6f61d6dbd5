"""The examples in the README and the docs, run in order in a folder that holds a copy of examples/."""

import doctest
import os
import pydoc
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kernel_rdf
from kernel_rdf.cli import COMMANDS, build_parser
from tests.support import EXAMPLES, ROOT, run_command
from tests.web.serving import command_serving

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(pycon|console|text [\w.]+)\n(.*?)^```$", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name_of(page):
    return page.name


def run_console(block):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for step in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
        command, _, expected = step.partition("\n")
        done = subprocess.run(command, shell=True, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        printed = done.stdout.decode()
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=name_of)
def test_examples_print_what_the_page_says(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, block in BLOCK.findall(page.read_text("utf-8")):
        if kind.startswith("text "):
            Path(kind.removeprefix("text ")).write_text(block, "utf-8")
            continue
        if kind == "console":
            run_console(block)
            continue
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        report = []
        results = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
        assert results.failed == 0, "".join(report)
        names = test.globs
    if page.name == "tutorial.md":
        visit_the_tutorials_server(page.read_text("utf-8"))


def visit_the_tutorials_server(text):
    (store,) = re.findall(r"^kernel-rdf serve --store (\w+)$", text, re.M)
    with command_serving(store) as served:
        for path in re.findall(r"`http://127.0.0.1:8000(/\S*)`", text):
            response = served.get(path)
            assert response.status_code == 200, path
            assert path == "/" or "The pier at dusk" in response.text


def test_each_commands_help_ends_with_an_example_that_works(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for name in COMMANDS:
        parser = build_parser([name])
        example = parser._subparsers._group_actions[0].choices[name].format_help().splitlines()[-1]
        program, *arguments = shlex.split(example)
        assert (program, parser.parse_args(arguments).command) == ("kernel-rdf", name)
        # These would request an address, or run until they are stopped.
        if name not in ("harvest", "check-links", "serve"):
            run_command(*arguments, cwd=tmp_path)


@pytest.mark.parametrize("cls", [kernel_rdf.Record, kernel_rdf.Value, kernel_rdf.Element, kernel_rdf.Citation])
def test_help_shows_no_internal_path_and_true_examples(cls):
    assert re.findall(r"kernel_rdf\.[a-z]\w*\.\w+", pydoc.render_doc(cls, renderer=pydoc.plaintext)) == []
    for test in doctest.DocTestFinder().find(cls, module=False, globs=vars(kernel_rdf)):
        assert doctest.DocTestRunner().run(test).failed == 0


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\)", PAGES[0].read_text("utf-8")))
    assert listed == set(map(name_of, PAGES[1:]))
