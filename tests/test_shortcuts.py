"""Each shortcut gives what the general path gives."""

import calendar
import io
from unittest import mock

import pyoxigraph as ox
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from kernel_rdf import Catalog, InputError, KernelError, RecordError, formats, parse, serialize
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.embedded.snapshot import Snapshot
from kernel_rdf.dates.reading import read_date, read_in_full
from kernel_rdf.errors import limits
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl import reader
from kernel_rdf.formats.anvl.chunks import Chunk
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf import block_grammar, nesting, parsing, turtle_blocks
from kernel_rdf.formats.rdf import reader as rdf_reader
from kernel_rdf.formats.rdf.turtle import TurtleWriter
from kernel_rdf.identifiers import recognition
from kernel_rdf.mapping import derived, from_triples, to_triples
from kernel_rdf.model.entry import part_term
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.value import parts_of
from kernel_rdf.syntax import lines, value_reader, value_writer
from tests import strategies

WORDS = ["ark:/1/", "doi", "Handle", "pmid", "PubMed", "lccn", "oclc", "eISSN", "isbn", "urn:", "URL:", "tag:", "info:"]


def outcome(read):
    warnings = []
    try:
        return read(Reporter(warnings.append)), warnings
    except RecordError as error:
        return error.problem, warnings


@given(strategies.anvl_like)
def test_familiar_lines(block):
    def tidied(found):
        return found._replace(texts=[text.rstrip(" \t") for text in found.texts])

    general = outcome(lambda reporter: tidied(lines.LineReader(None, reporter, True).read(block.split("\n"), 1)))
    assert outcome(lambda reporter: tidied(lines.read_lines(block, 1, None, reporter, True))) == general


@given(strategies.texts)
def test_values_without_structure(text):
    general = value_reader.read_structure(text, value_reader.Syntax(), lambda *_: None)
    assert value_reader.read_values(text) == general
    if len(general) == 1 and not general[0].subvalues:
        assert value_writer.write_values(general) == value_writer._write_peers(general, may_quote_bars=True)


@settings(max_examples=80)
@given(strategies.records)
def test_single_values_in_the_kernel_layer(record):
    entry, statements = record._entry, []
    for field, values in zip(entry.outline.fields, entry.values, strict=True):
        for position, part in enumerate(parts_of(values) if field.parts else [values]):
            term = part_term(field.parts, position) if field.parts else field.term
            to_triples._refer(to_triples.predicate_of(term, LABEL), part, statements)
    found, _ = to_triples.kernel_layer(entry, LABEL)
    assert found == statements


@settings(max_examples=80)
@given(strategies.records)
def test_single_values_in_the_derived_layer(record):
    quick = to_triples.describe(record._entry)
    with mock.patch.multiple(derived, _TEXT_PROPERTY={}, _GAPS=frozenset()):
        assert to_triples.describe(record._entry) == quick


@settings(max_examples=80)
@given(strategies.records)
def test_texts_that_need_no_escape(record):
    subject, statements = to_triples.describe(record._entry)
    general = TurtleWriter(Writing(formats.TURTLE))
    general._zero_if_special = bytes(256)
    assert TurtleWriter(Writing(formats.TURTLE)).block(subject, statements) == general.block(subject, statements)


@settings(max_examples=80)
@given(strategies.records)
def test_unedited_subjects(record):
    turtle = serialize(record)
    quick = serialize(parse(turtle), "nt"), serialize(parse(turtle), "anvl")
    with mock.patch.object(from_triples, "unedited_entry", return_value=None):
        assert (serialize(parse(turtle), "nt"), serialize(parse(turtle), "anvl")) == quick


OBJECTS = [
    '"a, b" ',
    '""',
    r'"\\u0041\u00E9\t\""',
    '"a"@EN-gb',
    '"a"^^xsd:string',
    '"a"^^<a:b,c>',
    "<a:b,c;>",
    "-007",
    "kr:a.b",
]
EDITS = [
    *(f"    erc:h1 {it.strip()},\n        {it.strip()}, 1 ;\n" for it in OBJECTS),
    *(
        f"    erc:h2 {it} ;\n"
        for it in (r'"\uD800"', '"a"@en_US', "<a>", "[]", "1.5", "kr:a.", "no:a", '"""a"""', "<a:%>")
    ),
    "    erc:h1 <info:ark/99999/a> ;\n",
    '    schema:name "N" ;\n',
    '    <http://www.w3.org/1999/02/22-rdf-syntax-ns#_1> "N" ;\n',
    '    dcterms:title "Other" ;\n',
    "    <a:unknown> <a:%> ;\n",
    '    kr:layout "damaged" ;\n',
    "# A comment\n",
    '<info:ark/99999/a> erc:h3 "2000" .\n',
    "",
]


def read_turtle(text, run_bytes):
    """The records and problems of a document that comes a line at a time."""
    problems, whole = [], rdf_reader.pieces_of

    def by_lines(found, *rest):
        return whole(found._replace(text=iter(io.StringIO("".join(found.text), newline="\n"))), *rest)

    with mock.patch.object(turtle_blocks, "RUN_BYTES", run_bytes), mock.patch.object(rdf_reader, "pieces_of", by_lines):
        try:
            records = parse(text, "turtle", on_warning=problems.append, on_error=problems.append)
        except KernelError as error:
            return error.problem
    return [(it.subject, serialize(it, "anvl")) for it in records], sorted(map(str, problems))


@settings(max_examples=100)
@given(
    st.lists(strategies.records, max_size=2),
    st.lists(st.tuples(st.integers(9, 80), st.sampled_from(EDITS)), max_size=4),
    st.sampled_from([500, 900]),
)
def test_turtle_in_blocks(records, edits, run_bytes):
    sharing = parse(
        "".join(f"erc:\nwhat: {what}\nwhere: ark:/99999/{name}\n\n" for what, name in ("Aa", "Bb", "Ca", "Aa"))
    )
    lines = io.StringIO(serialize([*sharing[:2], *records, *sharing[2:]]), newline="\n").readlines()
    for number, line in edits:
        inside = [at for at, it in enumerate(lines) if it.endswith(" ;\n")]
        lines[(at := inside[number % len(inside)]) : at + (not line)] = [line]
    assert read_turtle("".join(lines), run_bytes) == read_turtle("".join(lines), 2**30)


@settings(max_examples=80)
@given(strategies.records, st.sampled_from(EDITS[: len(OBJECTS)]))
def test_the_triples_of_blocks(record, line):
    data = serialize(record).replace("\n    kr:layout ", f"\n{line}    kr:layout ").encode()
    head = block_grammar.HEAD.match(data)[0]
    assert block_grammar.block_pattern(head).fullmatch(data, len(head))
    general = list(parsing.parse_with([data], ox.RdfFormat.TURTLE))
    ((subject, statements),) = block_grammar.read_blocks(head, data[len(head) :])
    assert [(subject, it) for it in statements] == general


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("shortcuts") / "catalog") as catalog:
        yield catalog


@settings(max_examples=4, phases=[Phase.generate])
@given(st.lists(strategies.records, min_size=10, max_size=15))
def test_stored_subjects_that_nobody_has_edited(catalog, records):
    def exported():
        output, problems = io.BytesIO(), []
        catalog.export(output, on_warning=problems.append, on_error=problems.append)
        return output.getvalue(), problems

    catalog.load([*records, *parse("erc:\nwhere: ark:/99999/edited\n\nerc:\nwhere: ark:/99999/left")], replace=True)
    catalog.update('INSERT DATA { <info:ark/99999/edited> dcterms:title "Added" }')
    with backend_of(catalog).view() as view:
        assert view.as_loaded(["info:ark/99999/edited", "info:ark/99999/left"]) == {"info:ark/99999/left"}
    quick = exported()
    assert b"title: Added" in quick[0]
    with mock.patch.object(Snapshot, "as_loaded", return_value=set()):
        assert exported() == quick


@given(st.lists(st.tuples(strategies.fragments, strategies.fragments), max_size=3))
def test_records_of_the_usual_shape(pairs):
    text = "\n\n".join(f"erc:\nwho:{who}\nwhen/x:{when}" for who, when in [("a", "b"), ("c", "d"), *pairs])

    def read(reporter):
        return [(it.values, list(it.lines)) for it in reader.AnvlReader(None, reporter).read(Chunk(text, 1))]

    quick = outcome(read)
    with mock.patch.object(reader, "pattern_for", return_value=None):
        assert outcome(read) == quick


@given(st.lists(st.sampled_from([*"[](){}<>\"'#\\ a\n", '"""', '"a"', "<a>"])).map("".join))
def test_flat_turtle(text):
    def deepest():
        with mock.patch.object(limits, "NESTING", 0):
            try:
                return list(nesting.guard_turtle([text + "\n"], None))
            except InputError:
                return None

    quick = deepest()
    with mock.patch.object(nesting, "_is_flat", return_value=False):
        # The shortcut cannot see text between punctuation, so it is held to the general path on Turtle that parses.
        assert deepest() == quick or not parses(text)


def parses(objects):
    try:
        return list(ox.parse(f"<a:a> <a:a> {objects} .", ox.RdfFormat.TURTLE, base_iri="a:/")) != []
    except SyntaxError:
        return False


@given(
    st.sampled_from([*calendar.month_name, "Sept", "Spring"]),
    st.sampled_from(["", ",", " 1,", " 28,", " 30,"]),
    st.integers(990, 2300),
)
def test_dates_with_month_names(month, day, year):
    for text in (f"{month}{day} {year}", f"[{year}]"):
        assert read_date(text) == read_in_full(text)


@given(st.lists(st.tuples(strategies.fragments, strategies.fragments, strategies.fragments), max_size=3))
def test_ezid_records_of_a_known_shape(rows):
    shape = ":: {}\nerc.who: {}\n_status:\ndc.title: {}"
    text = "\n\n".join(shape.format(*row) for row in [("a", "b", "c"), *rows])

    def read(reporter):
        entries = reader.AnvlReader(None, reporter).read(Chunk(text, 1))
        return [(it.outline.names, it.values, list(it.lines)) for it in entries]

    quick = outcome(read)
    with mock.patch.object(reader, "read_known_shape", return_value=None):
        assert outcome(read) == quick


@given(st.lists(st.sampled_from([*WORDS, *":.-/_1a", "12345678", "0259-000X", "0306406152"]), max_size=4).map("".join))
def test_local_numbers_and_qualified_arks(text):
    assert recognition.recognize(text) == recognition.read_unwrapped(recognition.unwrap(text))
