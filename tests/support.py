"""Helpers that tests share."""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib

import kernel_rdf
from kernel_rdf.model.namespaces import PREFIXES

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "kernel_rdf"]
SYNTAXES = ["turtle", "json-ld", "rdf-xml", "ntriples"]
TURTLE_PREFIXES = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())


def unavailable(reason):
    """Skip on a user's machine. In CI, where everything is installed, fail."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def require_program(*names):
    """The path of the first of these programs that is installed."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", ""), "/usr/sbin"])
    found = next(filter(None, (shutil.which(name, path=path) for name in names)), None)
    return found or unavailable(f"{names[0]} is not installed")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def run_command(*arguments, stdin="", status=0, **options):
    """Run kernel-rdf as a process, and check its exit status and that it showed no traceback."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run([*COMMAND, *map(str, arguments)], input=data, capture_output=True, timeout=120, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stderr
    return done


def canonical(text, **options):
    """What `convert --to anvl` writes for a text in any format."""
    return kernel_rdf.serialize(kernel_rdf.parse(text, **options), "anvl")


def objects(anvl, predicate, **options):
    """The objects that a text gives one predicate, in Turtle's notation and sorted."""
    graph = kernel_rdf.to_graph(kernel_rdf.parse(anvl, **options))
    prefix, _, name = predicate.partition(":")
    found = graph.objects(None, rdflib.URIRef(PREFIXES[prefix] + name))
    return sorted(_show(node, graph.namespace_manager) for node in found)


def _show(node, namespaces):
    if not isinstance(node, rdflib.Literal):
        return node.n3(namespaces) if node.startswith(PREFIXES["kr"]) else f"<{node}>"
    if node.datatype:
        return str(node) if node.datatype == rdflib.XSD.integer else f'"{node}"^^{node.datatype.n3(namespaces)}'
    return f'"{node}"@{node.language}' if node.language else f'"{node}"'


def problems(text, **options):
    """The code and line of each problem on the way from a text to Turtle."""
    found = []
    records = kernel_rdf.parse(text, on_warning=found.append, on_error=found.append, **options)
    kernel_rdf.serialize(records, on_warning=found.append, on_error=found.append)
    return [(problem.code, problem.line) for problem in found]
