import json
from xml.parsers import expat

import pytest
import rdflib
from pyld import jsonld

import kernel_rdf
from kernel_rdf import InputError, Record, RecordError, parse, serialize
from tests.support import EXAMPLES

BOOKS = list(kernel_rdf.read(EXAMPLES / "books.anvl"))


def test_json_ld_reads_like_the_record():
    document = json.loads(serialize(BOOKS[0], "json-ld"))
    (node,) = document["@graph"]
    assert list(document) == ["@context", "@graph"]
    assert (node["@id"], node["who"], node["kr:earliestYear"]) == ("info:ark/99999/fk4emma", "Austen, Jane", 1815)
    assert node["about-what"] == ["Courtship", "Village life"]
    assert not {"ark", "info", "doi", "urn"} & document["@context"].keys()


def test_json_ld_in_a_user_s_context():
    context = {
        "id": "@id",
        "name": "http://purl.org/dc/terms/title",
        "url": {"@id": "https://schema.org/url", "@type": "@id"},
    }
    text = serialize(BOOKS, "json-ld", context={"@context": context})
    first = json.loads(text)["@graph"][0]
    assert (first["id"], first["name"], first["url"]) == (
        BOOKS[0].subject,
        "Emma",
        "https://library.example/books/emma",
    )
    assert jsonld.expand(json.loads(text)) == jsonld.expand(json.loads(serialize(BOOKS, "json-ld")))
    assert parse(text) == BOOKS


@pytest.mark.parametrize("text", ["{", '{"a": 1}', '"http://127.0.0.1:9/context"', '{"a": {"@id": []}}'])
def test_a_context_that_cannot_be_used(text, tmp_path):
    (path := tmp_path / "context.json").write_text(text)
    with pytest.raises(InputError) as raised:
        serialize(BOOKS, "json-ld", context=path)
    assert (raised.value.code, raised.value.source) == ("bad-context", str(path))


def test_an_iri_that_json_ld_would_expand_is_refused():
    with pytest.raises(RecordError, match="prefix"):
        serialize(Record().with_subject("schema:x"), "json-ld")
    with pytest.raises(RecordError, match="context"):
        serialize(BOOKS, "json-ld", context={"info": "http://a.example/"})


@pytest.mark.parametrize("character", ["\x01", "\x0b", "\x0c", "\ufffe"])
def test_a_character_that_xml_cannot_hold_refuses_only_its_record(character):
    refused = []
    text = serialize(parse(f"who: a\n\nwho: b{character}c\n\nwho: d"), "rdf-xml", on_error=refused.append)
    expat.ParserCreate().Parse(text, True)
    assert [str(record.who) for record in parse(text)] == ["a", "d"]
    assert [(it.code, it.line, f"U+{ord(character):04X}" in it.message) for it in refused] == [("not-xml", 3, True)]


def test_graphs_go_in_and_out():
    graph = kernel_rdf.to_graph(BOOKS)
    assert set(graph) == set(rdflib.Graph().parse(data=serialize(BOOKS), format="turtle"))
    assert kernel_rdf.from_graph(graph) == sorted(BOOKS, key=lambda record: record.subject)


def test_the_rdflib_parser_respects_the_encoding_of_a_text_file(tmp_path):
    (path := tmp_path / "a.anvl").write_text("who: Толстой", "cp1251")
    with path.open(encoding="cp1251") as file:
        assert rdflib.Literal("Толстой") in set(rdflib.Graph().parse(file, format="anvl").objects())


def test_the_rdflib_plugins():
    path = EXAMPLES / "books.anvl"
    expected = set(kernel_rdf.to_graph(BOOKS))
    for arguments in (
        {"source": path},
        {"data": path.read_text("utf-8")},
        {"data": path.read_text("utf-8").encode("utf-16")},
    ):
        graph = rdflib.Graph().parse(**arguments, format="anvl")
        assert set(graph) == expected
    assert set(parse(graph.serialize(format="anvl"))) == set(BOOKS)
    assert set(rdflib.Graph().parse(path, format="anvl", profile="dc")) == set(kernel_rdf.to_graph(BOOKS, profile="dc"))


def test_a_context_that_does_not_propagate():
    context = {"@propagate": False, "title": "http://purl.org/dc/terms/title"}
    text = kernel_rdf.serialize(kernel_rdf.Record(what="Tides"), "json-ld", context=context)
    assert '"title": "Tides"' in text
    assert str(kernel_rdf.parse(text)[0].what) == "Tides"


def test_a_subject_in_a_message_is_printable():
    refused = []
    record = kernel_rdf.Record(what="\x01").with_subject("x:a\u200db")
    kernel_rdf.serialize(record, "rdf-xml", on_error=refused.append)
    assert refused[0].message.startswith("<x:a\\u200db>: ")
