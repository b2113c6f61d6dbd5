"""Each shortcut gives what the general path gives."""

import calendar
from unittest import mock

import pyoxigraph as ox
from hypothesis import given, settings
from hypothesis import strategies as st

from kernel_rdf import InputError, RecordError, formats, parse, serialize
from kernel_rdf.dates.reading import read_date, read_in_full
from kernel_rdf.errors import limits
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl import reader
from kernel_rdf.formats.anvl.chunks import Chunk
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf import nesting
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
