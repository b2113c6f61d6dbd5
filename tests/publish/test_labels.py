import io
import json

import pytest
from rdflib import RDF, RDFS, SKOS, Graph, Literal, URIRef

import kernel_rdf
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.publish import build_vocabulary
from tests.support import EXAMPLES, SYNTAXES, canonical, run_command

OWN = "https://library.example/vocab/label#"
RECORDS = """\
erc:
who: Private Person
Shelf mark: secret-1
SHELF  MARK: secret-2
wer(h1): secret-3
café/2: secret-4
a<b>"&\\'.: secret-5

:: ark:/99999/fk4secret
_owner: secret-6
nul%00%0Aend: secret-7
"""


def described(folder, name="kernel.ttl", syntax="turtle"):
    return Graph().parse(data=(folder / name).read_bytes(), format=syntax)


def local_properties(graph, namespace):
    return {subject for subject in graph.subjects(RDF.type, RDF.Property) if subject.startswith(namespace)}


@pytest.mark.parametrize("namespace", [None, OWN, "https://library.example/a&b/", "tag:library.example,2024:terms#"])
def test_the_site_describes_the_predicates_that_the_converter_writes(tmp_path, namespace):
    build_vocabulary(tmp_path, labels=io.StringIO(RECORDS), label_namespace=namespace)
    records = kernel_rdf.parse(RECORDS)
    converted = kernel_rdf.to_graph(records, label_namespace=namespace)
    written = {predicate for predicate in converted.predicates() if predicate.startswith(namespace or LABEL)}
    graph = described(tmp_path)
    assert len(written) == 5
    assert local_properties(graph, namespace or LABEL) == written
    assert set(described(tmp_path, "kernel.rdf", "xml")) == set(graph)
    assert set(described(tmp_path, "kernel.jsonld", "json-ld")) == set(graph)
    context = json.loads(kernel_rdf.serialize(records, "json-ld", label_namespace=namespace))["@context"]
    assert json.loads((tmp_path / "context.jsonld").read_bytes()) == {"@context": context}


def test_labels_stay_text_and_values_stay_private(tmp_path):
    paths = build_vocabulary(tmp_path, labels=[io.StringIO(RECORDS)], label_namespace=OWN)
    graph = described(tmp_path)
    assert (URIRef(OWN + "shelf_mark"), RDFS.label, Literal("SHELF MARK")) in graph
    assert (URIRef(OWN + "shelf_mark"), SKOS.altLabel, Literal("Shelf mark")) in graph
    assert (None, RDFS.label, Literal("a<b>\"&\\'.")) in graph
    for path in paths:
        assert b"secret" not in path.read_bytes()
        assert b"Private" not in path.read_bytes()


def test_rdf_input_keeps_the_namespace_that_it_was_written_with(tmp_path):
    turtle = kernel_rdf.serialize(kernel_rdf.parse("erc:\nShelf mark: 1\n"), label_namespace=OWN)
    build_vocabulary(tmp_path, labels=io.StringIO(turtle))
    assert local_properties(described(tmp_path), OWN) == {URIRef(OWN + "shelf_mark")}


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_the_round_trip_holds_under_a_sites_namespace(syntax):
    text = RECORDS.partition("nul%")[0]
    rdf = run_command("convert", "--to", syntax, "--label-namespace", OWN, stdin=text).stdout
    assert OWN in rdf
    assert LABEL not in rdf
    assert run_command("convert", stdin=rdf).stdout == canonical(text)


def test_reading_options(tmp_path):
    (tmp_path / "in.anvl").write_bytes("полка: 1\n\n:: ark:/99999/a\n_status: reserved\nhidden: 2\n".encode("koi8-r"))
    options = ["--encoding", "koi8-r", "--public-only"]
    done = run_command("vocab", "build", tmp_path / "site", "--labels", tmp_path / "in.anvl", *options)
    assert done.stderr == ""
    assert local_properties(described(tmp_path / "site"), LABEL) == {URIRef(LABEL + "полка")}


def test_labels_may_be_repeated_and_come_from_standard_input(tmp_path):
    run_command("vocab", "build", tmp_path, "--labels", "-", "--labels", EXAMPLES / "books.anvl", stdin="box: 1\n")
    assert local_properties(described(tmp_path), LABEL) == {URIRef(LABEL + "box"), URIRef(LABEL + "shelf_mark")}


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--labels", "absent.anvl"], "absent.anvl"),
        (["--label-namespace", "a b"], "a b"),
        (["--label-namespace", "kernel:local#"], "JSON-LD"),
    ],
)
def test_bad_input_makes_no_site(tmp_path, arguments, named):
    assert named in run_command("vocab", "build", "site", *arguments, status=2, cwd=tmp_path).stderr
    assert not (tmp_path / "site").exists()


def test_a_namespace_that_the_servers_cannot_answer_for_is_warned_of(tmp_path):
    warnings = []
    base = "https://library.example/"
    labels = EXAMPLES / "books.anvl"
    build_vocabulary(tmp_path, base=base, labels=labels, label_namespace=base + "?a#", on_warning=warnings.append)
    assert [warning.code for warning in warnings] == ["unserved-namespace"]
