"""Each shortcut gives what the general path gives."""

from unittest import mock

from hypothesis import given, settings

from kernel_rdf import RecordError, parse, serialize
from kernel_rdf.anvl import lines, value_reader, value_writer
from kernel_rdf.mapping import backward, derived, forward
from kernel_rdf.model.entry import part_term
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.value import parts_of
from kernel_rdf.rdf.turtle import TurtleWriter
from kernel_rdf.reporting import Reporter
from tests import strategies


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
            forward._refer(forward.predicate_of(term, LABEL), part, statements)
    found, _ = forward.kernel_layer(entry, LABEL)
    assert found == statements


@settings(max_examples=80)
@given(strategies.records)
def test_single_values_in_the_derived_layer(record):
    quick = forward.describe(record._entry)
    with mock.patch.multiple(derived, _TEXT_PROPERTY={}, _GAPS=frozenset()):
        assert forward.describe(record._entry) == quick


@settings(max_examples=80)
@given(strategies.records)
def test_texts_that_need_no_escape(record):
    subject, statements = forward.describe(record._entry)
    general = TurtleWriter()
    general._harmless = b""
    assert TurtleWriter().write(subject, statements) == general.write(subject, statements)


@settings(max_examples=80)
@given(strategies.records)
def test_unedited_subjects(record):
    turtle = serialize(record)
    quick = serialize(parse(turtle), "nt"), serialize(parse(turtle), "anvl")
    with mock.patch.object(backward, "unedited_entry", return_value=None):
        assert (serialize(parse(turtle), "nt"), serialize(parse(turtle), "anvl")) == quick
