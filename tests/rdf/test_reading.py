import itertools
import json
import socket
import tracemalloc

import pytest

from kernel_rdf import InputError, parse
from kernel_rdf.formats.rdf.jsonld_parsing import read_json_ld
from tests.support import canonical

TITLE = "http://purl.org/dc/terms/title"


def xml(body, doctype=""):
    namespaces = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/terms/"'
    description = f"<rdf:Description rdf:about='info:pmid/1'>\n{body}\n</rdf:Description>"
    return f"{doctype}<rdf:RDF {namespaces}>\n{description}</rdf:RDF>"


def title(text, **options):
    (record,) = parse(text, **options)
    return str(record.what)


@pytest.mark.parametrize(
    ("text", "form", "line"),
    [
        (f'<info:pmid/1> <{TITLE}> "a" ;\n  oops .\n', "turtle", 2),
        (f'<info:pmid/1> <{TITLE}> "a" .\n<info:pmid/2> <{TITLE}> "b', "ntriples", 2),
        ('{"@id": "info:pmid/1",\n\n "a" 1}', "json-ld", 3),
        (xml("<dc:title>a</dc:titel>"), "rdf-xml", 3),
        (xml("<dc:title>a</dc:title>")[:-10], "rdf-xml", 4),
        (xml('<dc:title>a</dc:title>\n<dc:source rdf:nodeID="1"/>'), "rdf-xml", 4),
    ],
)
def test_a_syntax_error_names_its_line(text, form, line):
    with pytest.raises(InputError) as raised:
        parse(text, form)
    assert (raised.value.code, raised.value.line) == ("rdf-syntax", line)


def test_xml_as_editors_leave_it():
    body = "<dc:title><![CDATA[a <b>]]><!-- c --> &d; &#233;</dc:title>"
    assert (
        title("\n" + xml(body, "<?xml version='1.0'?><!DOCTYPE rdf:RDF [<!ENTITY d 'e &amp; f'>]>")) == "a <b> e & f é"
    )


@pytest.mark.parametrize(
    ("entities", "cause"),
    [
        ('<!ENTITY b "x"><!ENTITY a "&b;&b;">', "nested"),
        ('<!ENTITY b "x"><!ENTITY a "&#38;b;">', "nested"),
        ('<!ENTITY % p "x">', "nested"),
        ('<!ENTITY a SYSTEM "secret.txt">', "external"),
        (f'<!ENTITY a "{"x" * 2000}">', "longer"),
    ],
)
def test_entities_beyond_namespace_shorthands_are_refused(entities, cause):
    with pytest.raises(InputError, match=cause):
        parse(xml("<dc:title>&a;</dc:title>", f"<!DOCTYPE rdf:RDF [{entities}]>"))


def test_one_entity_used_very_often_is_refused():
    with pytest.raises(InputError, match=r"entities|amplification"):
        parse(xml(f"<dc:title>{'&a;' * 100_000}</dc:title>", f'<!DOCTYPE rdf:RDF [<!ENTITY a "{"x" * 1000}">]>'))


def test_json_ld_with_its_keys_in_any_order():
    document = {"@graph": [{"t": "T", "@type": "http://a.example/T", "@id": "info:pmid/1"}], "@context": {"t": TITLE}}
    assert title(json.dumps(document)) == "T"


def test_a_subject_with_a_space_is_not_dropped_in_silence():
    warnings = []
    (record,) = parse(json.dumps({"@id": "http://a.example/a b", TITLE: "T"}), on_warning=warnings.append)
    assert (record.subject, [warning.code for warning in warnings]) == ("http://a.example/a%20b", ["bad-iri"])


@pytest.mark.parametrize(
    "wrap", [lambda url: url, lambda url: [url, {}], lambda url: {"@version": 1.1, "@import": url}]
)
def test_a_named_context_is_supplied_and_never_fetched(wrap, tmp_path):
    (local := tmp_path / "context.jsonld").write_text(json.dumps({"@context": {"t": TITLE}}))
    with socket.create_server(("127.0.0.1", 0)) as server:
        for url in (f"http://127.0.0.1:{server.getsockname()[1]}/context", local.as_uri()):
            document = json.dumps({"@context": wrap(url), "@id": "info:pmid/1", "t": "T"})
            with pytest.raises(InputError, match="--context"):
                parse(document)
            assert title(document, context=local) == "T"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_json_that_is_not_json_ld_is_not_an_empty_success():
    warnings = []
    assert parse('{\n"who": "A", "what": "B"}', on_warning=warnings.append) == []
    assert [warning.code for warning in warnings] == ["no-records"]


def test_a_typed_string_is_a_plain_one():
    plain = '<info:pmid/1> <http://n2t.info/ark:/99152/h2> "a"'
    assert canonical(plain + "^^<http://www.w3.org/2001/XMLSchema#string> .") == canonical(plain + " .")


def test_a_large_json_ld_stream_is_not_held_in_memory():
    pieces = itertools.chain(['{"@graph": ['], itertools.repeat(" " * 2**16, 1000), ['{"@id": "a:a", "a:p": 1}]}'])
    tracemalloc.start()
    try:
        assert len(list(read_json_ld(pieces, None, None, list))) == 1
        assert tracemalloc.get_traced_memory()[1] < 40e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("between", [" ;\n  ", "#part ; ", ' ;\n  dc:date "1901" ;\n  '])
def test_an_unclosed_iri_does_not_swallow_the_triples_after_it(between):
    start = '@prefix dc: <http://purl.org/dc/terms/> .\n<http://a.example/1> dc:title "a <b <c" ;\n'
    with pytest.raises(InputError, match='no closing ">"') as caught:
        parse(f"{start}dc:source <http://a.example/s{between}dc:creator <http://a.example/c> .\n")
    assert caught.value.line == 3
