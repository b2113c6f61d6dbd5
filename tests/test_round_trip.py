"""The promise: whatever is accepted comes back from RDF as the same canonical text."""

import json
import random
import subprocess
from xml.parsers import expat

import pytest
import rdflib
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pyld import jsonld

import kernel_rdf
from kernel_rdf import InputError, Record, parse, serialize
from tests import strategies
from tests.support import EXAMPLES, SYNTAXES, require_program


def sorted_texts(records):
    return sorted(set(map(str, records)))


def check_round_trip(records, **options):
    text = serialize(records, "anvl")
    again = parse(text, "anvl", **options)
    assert again == records
    assert serialize(again, "anvl") == text

    # Identical records are one record in RDF.
    distinct = list({str(record): record for record in records}.values())
    expected = serialize(distinct, "anvl")
    for syntax in SYNTAXES:
        refused, warnings = [], []
        rdf = serialize(distinct, syntax, on_error=refused.append)
        if refused:
            assert {(syntax, problem.code) for problem in refused} == {("rdf-xml", "not-xml")}
            continue
        back = parse(rdf, syntax, on_warning=warnings.append)
        assert serialize(back, "anvl") == expected, syntax
        assert back == distinct
        assert {warning.code for warning in warnings} <= {"not-public"}

    lines = serialize(distinct, "ntriples").split("\n")
    random.Random(0).shuffle(lines)
    assert sorted_texts(parse("\n".join(lines), "ntriples")) == sorted_texts(records)


def accepted(text, **options):
    try:
        return parse(text, "anvl", on_error=lambda _: None, **options)
    except InputError:
        return []


@settings(max_examples=100)
@given(st.lists(strategies.records, max_size=3))
def test_records_built_in_code(records):
    check_round_trip(records)


@settings(max_examples=600)
@given(strategies.anvl_like)
@example("erc: a||b|c\nwhat: x ;y;; z")
def test_text_that_looks_like_anvl(text):
    check_round_trip(accepted(text))


@given(st.text(), st.text())
def test_arbitrary_text(label, value):
    check_round_trip(accepted(f"{label}:{value}"))
    check_round_trip(accepted(f"erc:\nwhat:{value}\nwhere:{label}"))


@pytest.mark.parametrize(
    "options", [{"dialect": "erc"}, {"dialect": "ezid"}, {"dialect": "plain"}, {"keep_whole": "what"}]
)
@settings(max_examples=100)
@given(text=strategies.anvl_like)
def test_under_each_option(text, options):
    check_round_trip(accepted(text, **options), **options)


@given(strategies.fragments)
def test_strict_output_is_a_fixed_point_of_strict_input(value):
    try:
        records = parse(f"erc:\nwhere:{value}\nwhat:{value}", strict=True)
    except kernel_rdf.RecordError:
        return
    check_round_trip(records, strict=True)
    assert parse(serialize(records, "anvl")) == records


@settings(max_examples=60)
@given(st.lists(strategies.records, min_size=1, max_size=2))
def test_other_parsers_read_the_same_graph_from_every_syntax(records):
    expected = set(rdflib.Graph().parse(data=serialize(records, "ntriples"), format="nt"))
    assert set(rdflib.Graph().parse(data=serialize(records, "turtle"), format="turtle")) == expected
    document = serialize(records, "json-ld")
    assert set(rdflib.Graph().parse(data=document, format="json-ld")) == expected
    assert len(jsonld.to_rdf(json.loads(document))["@default"]) == len(expected)
    refused = []
    xml = serialize(records, "rdf-xml", on_error=refused.append)
    expat.ParserCreate().Parse(xml, True)
    if not refused:
        assert sorted_texts(kernel_rdf.from_graph(rdflib.Graph().parse(data=xml, format="xml"))) == sorted_texts(
            records
        )


AWKWARD = Record(
    [
        ("erc", ()),
        ("what", '"a" <b> & ]]> \\n \\ """ \'\'\' ü 漢 😀 \u2028 \x85 end\\'),
        ("café/2 (x)", " padded "),
        ("2nd.", "ends in a dot"),
        ("where", "http://a.example/x?a=1&b=<2>"),
    ]
)


@pytest.fixture(scope="module")
def samples():
    return [*kernel_rdf.read(sorted(EXAMPLES.glob("*.anvl"))), AWKWARD]


@pytest.mark.parametrize("syntax", ["turtle", "json-ld", "xml", "nt", "trig", "pretty-xml"])
def test_after_rdflib_has_reserialised(samples, syntax):
    text = rdflib.Graph().parse(data=serialize(samples), format="turtle").serialize(format=syntax)
    warnings = []
    assert sorted_texts(parse(text, on_warning=warnings.append)) == sorted_texts(samples)
    assert [warning.code for warning in warnings] == ["not-public"]


@pytest.mark.parametrize(("ours", "theirs"), [("turtle", "rdfxml"), ("rdfxml", "ntriples"), ("ntriples", "turtle")])
def test_after_rapper_has_reserialised(samples, ours, theirs):
    command = [require_program("rapper"), "-q", "-i", ours, "-o", theirs, "-", "http://base.example/"]
    done = subprocess.run(command, input=serialize(samples, ours).encode(), capture_output=True, check=True)
    assert done.stderr == b""
    assert sorted_texts(parse(done.stdout)) == sorted_texts(samples)


def test_after_pyld_has_expanded_and_flattened(samples):
    document = json.loads(serialize(samples, "json-ld"))
    for processed in (jsonld.expand(document), jsonld.flatten(document)):
        assert sorted_texts(parse(json.dumps(processed))) == sorted_texts(samples)


def test_after_a_store_has_held_them(samples):
    import pyoxigraph as ox

    dated = Record(when=["19990916145903_0000", "20001229235955500", "0384"], what="(pt-BR) Iracema")
    store = ox.Store()
    store.load(serialize([*samples, dated]), ox.RdfFormat.TURTLE)
    warnings = []
    back = parse(store.dump(format=ox.RdfFormat.N_QUADS), "nquads", on_warning=warnings.append)
    assert sorted_texts(back) == sorted_texts([*samples, dated])
    assert [warning.code for warning in warnings] == ["not-public"]
