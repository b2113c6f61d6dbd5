import copy
import pickle
import subprocess
import sys

import pytest

import kernel_rdf
from kernel_rdf import Element, KernelError, Record, UsageError, Value, parse, serialize
from tests.support import EXAMPLES


def test_plain_strings_are_escaped_for_the_caller():
    texts = ["a; b | c", "(:unav)", "100%sc", " padded ", ", x"]
    record = Record(who=texts, what="two\nlines", about_what="topic", when=None)
    (again,) = parse(str(record))
    assert [value.text for value in again.who] == texts
    assert [element.label for element in again.elements] == ["erc", "who", "what", "about-what"]
    assert str(again.what) == "two lines"


def test_a_record_from_pairs_a_mapping_or_another_record_s_elements():
    record = Record([("erc", ()), Element("who", Value("Moss, C", inverted=True))])
    assert record == Record({"erc": "", "who": Value("Moss, C", inverted=True)}) == parse("ERC:\nWho:, Moss, C")[0]
    for original in kernel_rdf.read(sorted(EXAMPLES.glob("*.anvl"))):
        assert str(Record(original.elements, dialect=original.dialect)) == str(original)


def test_labels_choose_the_dialect_that_reads_back():
    record = Record([("who", "A; B"), ("_target", "http://a.example/a%20b")])
    assert (record.dialect, parse(str(record))) == ("ezid", [record])


def test_an_ezid_record_in_code():
    record = Record([("::", "ark:/99999/x")], dialect="ezid", who=["A", "B"], title="5%\n", _target="http://a.example/")
    assert str(record) == ":: ark:/99999/x\nerc.who: A; B\ndc.title: 5%25%0A\n_target: http://a.example/\n"
    assert str(record.get("::")) == "ark:/99999/x"


def test_records_are_immutable_hashable_and_picklable():
    (record,) = parse("erc:, Moss, C | T; u | 2001 | PMID 1")
    for target, name in ((record, "who"), (record.who[0], "text"), (record.elements[0], "label")):
        with pytest.raises(AttributeError):
            setattr(target, name, "x")
    for twin in (pickle.loads(pickle.dumps(record)), copy.deepcopy(record)):
        assert {twin} == {record}
        assert (twin.is_complete, twin.line, serialize(twin)) == (True, 1, serialize(record))


@pytest.mark.parametrize(
    ("text", "changes", "expected"),
    [
        ("Wer(h1): A\nwhat: T\nwho: B", {"who": ["C", "D"]}, "Wer(h1): C; D\nwhat: T"),
        ("erc: A | T | 2001", {"what": "a; b", "who": None, "where": "x"}, "erc: |; a; b | 2001\nwhere: x"),
        ("erc: A | T", {"what": Value(subvalues=["a", "b"])}, "erc: A |\nwhat: a | b"),
        ("erc:\nerc-support:\nwho: S", {"who": "A", "support_who": "R"}, "erc:\nwho: A\nerc-support:\nwho: R"),
        (
            ":: ark:/99999/x\nerc: who: A%0Anote: n",
            {"who": "B", "title": "T"},
            ":: ark:/99999/x\nerc: who: B%0Anote: n\ndc.title: T",
        ),
        ("who: A", {"who": None}, "erc:"),
    ],
)
def test_replace(text, changes, expected):
    record = parse(text)[0].with_subject("https://a.example/1").replace(**changes)
    assert (str(record), record.subject) == (expected + "\n", "https://a.example/1")
    assert parse(str(record)) == [record]


def test_values_can_be_formatted():
    assert f"{Record(who=['A', 'B']).who:>6}|{Value('C'):<2}|" == "  A; B|C |"


def test_the_subject_is_not_part_of_the_content():
    record = Record(what="T")
    named = record.with_subject("https://a.example/1")
    assert (named, named.subject) == (record, "https://a.example/1")


@pytest.mark.parametrize(
    "call",
    [
        lambda: Record({"a:b": "x"}),
        lambda: Record({"#a": "x"}),
        lambda: Record("erc:"),
        lambda: Record(when=2001),
        lambda: Record(what="\ud800"),
        lambda: Record(dialect="marc"),
        lambda: Record().with_subject("no scheme"),
        lambda: Value(codes=["(:unav)"]),
        lambda: Value("a", subvalues=["b", "c"]),
        lambda: serialize(["erc:"]),
        lambda: serialize([], "nquads"),
        lambda: serialize([], profile="all"),
        lambda: serialize([], label_namespace="http://purl.org/dc/terms/"),
        lambda: parse(EXAMPLES),
        lambda: parse("", on_error="ignore"),
        lambda: kernel_rdf.from_graph("erc:"),
        lambda: kernel_rdf.write([], "out.zip"),
        lambda: list(kernel_rdf.read("erc:\nwho: a")),
    ],
)
def test_wrong_arguments(call):
    with pytest.raises(UsageError):
        call()


def test_a_misspelt_option_is_a_type_error():
    with pytest.raises(TypeError, match="stritc"):
        parse("", stritc=True)


def test_errors_share_a_base_carry_their_place_and_can_be_pickled():
    with pytest.raises(KernelError) as raised:
        parse("erc:\n: x")
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, ValueError)
    assert (error.line, error.code, str(error)) == (2, "bad-label", 'line 2: ": x" has an empty label')


def test_converting_anvl_imports_no_large_library_and_prints_nothing():
    script = (
        "import sys, kernel_rdf; kernel_rdf.serialize(kernel_rdf.parse('Title\\nerc: a | b | 2001 | PMID 1'));"
        "assert not {'rdflib', 'pyld', 'pyoxigraph', 'httpx', 'stdnum', 'multiprocessing'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
