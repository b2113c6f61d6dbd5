"""Maps, from the table to RDF, a catalogue and back."""

import csv
import io
import json
import pickle
from pathlib import Path

import pytest
from pyshacl import validate as shacl
from rdflib import DCTERMS, RDFS, Graph, Literal, URIRef

import kernel_rdf as kr
from kernel_rdf.cli import main
from kernel_rdf.publish import build_vocabulary

HEAD = (
    "propertyLabel,propertyID,mandatory,repeatable,valueNodeType,valueConstraint,valueConstraintType,separator,note\n"
)
OWN = "https://library.example/terms#"
ROWS = f"""\
Photographer,dcterms:creator,,,,,,,Who took <it>
Caption,dcterms:title
Taken,dcterms:date
Number,dcterms:identifier
Rights page,dcterms:license,,,IRI
Shelf mark,{OWN}shelfMark,,,,,,,Where it is kept
Tags,dc:subject,,,,,,//
"""
RECORD = """\
Photographer:, Doe, Ann; (:etal)
Caption: Pier ; at dusk
Taken: 1958
Number: ark:/99999/fk4p
Rights page: https://library.example/rights/1
Shelf mark: P 17
Tags: sea // piers
"""
SUBJECT = "info:ark/99999/fk4p"


def a_map(rows=ROWS):
    return io.StringIO(HEAD + rows)


def mapped(text=RECORD, rows=ROWS, **options):
    return kr.parse(text, "anvl", map=a_map(rows), **options)


def derived(records):
    return {(str(name), str(value)) for _, name, value in kr.to_graph(records, profile="dc")}


def quietly(text, form=None, **options):
    problems = []
    records = kr.parse(text, form, on_warning=problems.append, **options)
    assert problems == []
    return records


@pytest.mark.parametrize(
    ("local", "element", "value"),
    [
        ("Photographer", "creator", ", van Gogh, Vincent; Doe, Ann,; (:unkn)"),
        ("Caption", "title", " Pier ; at dusk;1958 (=) Jetty"),
        ("Taken", "date", " 1950-1958"),
        ("Number", "identifier", " doi:10.5072/x"),
    ],
)
def test_a_mapped_label_gives_all_that_the_element_gives(local, element, value):
    [one], [other] = mapped(f"{local}:{value}\n"), kr.parse(f"{element}:{value}\n", "anvl")
    assert derived(one) == derived(other) != set()
    assert one.citation == other.citation
    assert one.subject == other.subject or element != "identifier"


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("dcterms:issued", "19580102", {"issued", "date", "earliestYear", "latestYear"}),
        ("dcterms:modified", "19580102", {"modified"}),
        ("relators:pht", "Doe", {"pht", "creator"}),
        ("relators:fmo", "Doe", {"fmo"}),
        ("erc:h1", "Doe", {"creator"}),
        ("dcterms:license", "(:unav)", set()),
    ],
)
def test_related_properties(name, value, expected):
    found = derived(mapped(f"Field: {value}\n", f"Field,{name}\n"))
    assert {iri.replace("#", "/").rpartition("/")[2] for iri, _ in found} == expected


@pytest.mark.parametrize("form", ["turtle", "ntriples", "json-ld", "rdfxml"])
@pytest.mark.parametrize("namespace", [None, OWN])
def test_rdf_comes_back_without_the_map(form, namespace):
    rows = ROWS + f"maker,{OWN}maker,,,IRI\nHelper,{OWN}maker\nOther,label:caption\nKind,rdf:type,,,IRI\n"
    text = RECORD + "maker: https://a.example/\nHelper: Bo\nOther: x\nKind: https://a.example/Print\n"
    rdf = kr.serialize(mapped(text, rows), form, label_namespace=namespace)
    back = quietly(rdf, form)
    assert kr.serialize(back, "anvl") == text
    assert kr.serialize(back, form, label_namespace=namespace) == rdf


def test_records_without_a_mapped_label_keep_their_bytes():
    text = "erc:\nwho: A\nColour: red\n"
    assert kr.serialize(mapped(text)) == kr.serialize(kr.parse(text))


def test_the_meaning_survives_every_change():
    [record] = mapped()
    assert derived(pickle.loads(pickle.dumps(record))) == derived(record)
    assert record.replace({"Photographer": None}).replace({"Photographer": "Bo"}).citation.creators == ("Bo",)
    rdf = kr.serialize(record)
    for options in ({"dialect": "ezid"}, {"labels_only": ["Taken"]}, {"as_erc": True}):
        assert kr.parse(rdf, **options)[0].citation.years == (1958, 1958)
    assert kr.parse(rdf, map=a_map("Taken,\n"))[0].citation.years is None


def test_an_edit_in_rdf_is_mapped_and_stale_triples_do_not_come_back():
    rdf = kr.serialize(mapped()).replace('label:taken "1958"', 'label:taken "1960"')
    problems = []
    [record] = kr.parse(rdf.replace('label:shelf_mark "P 17"', 'label:tags "new"'), on_warning=problems.append)
    assert str(record) == RECORD.replace("1958", "1960").replace("Shelf mark: P 17\n", "") + "tags: new\n"
    assert record.citation.years == (1960, 1960)
    assert [problem.code for problem in problems] == ["derived-conflict"] * 2


@pytest.mark.parametrize("wrong", ["https://w3id.org/kernel-rdf/terms#layout", "http://a.example/1", "x"])
def test_a_layout_cannot_bring_a_property_that_a_map_could_not(wrong):
    problems = []
    kr.parse(kr.serialize(mapped()).replace(f"=<{OWN}shelfMark>", f"=<{wrong}>"), on_warning=problems.append)
    assert problems[0].code == "bad-layout"


def test_export_edit_and_load_without_the_map(tmp_path):
    problems, out = [], tmp_path / "out.anvl"
    with kr.Catalog(tmp_path / "store") as catalog:
        catalog.load(io.StringIO(RECORD), "anvl", map=a_map())
        catalog.export(out, on_warning=problems.append)
        assert kr.serialize(kr.read(out), "anvl") == RECORD
        out.write_text(out.read_text().replace("Doe", "Roe"))
        assert catalog.load(out, on_warning=problems.append).replaced == 1
    for index in (tmp_path / "store").glob("*/search*.sqlite"):
        index.unlink()
    with kr.Catalog(tmp_path / "store") as catalog:
        [record] = catalog.search(who="roe", when="1958")
    assert derived(record) == derived(mapped(RECORD.replace("Doe", "Roe")))
    assert (record.subject, problems) == (SUBJECT, [])


@pytest.mark.parametrize("replace", [False, True])
def test_a_forgotten_map_is_noticed(replace, tmp_path):
    problems, text = [], "where: ark:/99999/fk4p\nTaken: 1958\n"
    with kr.Catalog(tmp_path / "store") as catalog:
        catalog.load(mapped(text))
        catalog.load(kr.parse(text), replace=replace, on_warning=problems.append)
    assert [problem.code for problem in problems] == ["dropped-map"]


def test_a_label_that_a_dialect_respells_keeps_its_meaning():
    rdf = kr.serialize(mapped(":: ark:/99999/fk4p\nby%3Awhom: A; B\n", "by:whom,dcterms:creator\n"))
    assert kr.parse(rdf, dialect="erc")[0].citation.creators == ("A", "B")


def test_workers_give_the_same_bytes():
    one, two = io.BytesIO(), io.BytesIO()
    for target, jobs in ((one, 1), (two, 2)):
        kr.convert(io.StringIO((RECORD + "\n") * 3), target, from_format="anvl", map=a_map(), jobs=jobs)
    assert one.getvalue() == two.getvalue()
    assert b"dcterms:creator" in two.getvalue()


def test_a_value_that_is_no_iri_stays_text_with_a_warning():
    problems = []
    assert 'dcterms:license "ask us"' in kr.serialize(mapped("Rights page: ask us\n"), on_warning=problems.append)
    assert [problem.code for problem in problems] == ["not-an-iri"]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("A,nope:x", "propertyID"),
        ("A,kr:layout", "propertyID"),
        ("A,erc:h21", "propertyID"),
        ("A,rdf:li", "propertyID"),
        ("A,https://a.example/12", "propertyID"),
        ("A,,perhaps", "mandatory"),
        ("A,,,,text", "valueNodeType"),
        ("A,,,,,(,pattern", "valueConstraint"),
        ("A,,,,,few,minLength", "valueConstraint"),
        ("A,,,,,x,list", "valueConstraintType"),
        ("FIRST,", "propertyLabel"),
    ],
)
def test_a_bad_row_is_named(row, column):
    with pytest.raises(kr.UsageError, match=f"row 3, {column}: "):
        mapped(rows=f"First,\n{row}\n")


@pytest.mark.parametrize("typed", ["Doe", "Doe; Roe"])
def test_a_table_is_exported_edited_and_loaded_without_the_map(typed, tmp_path):
    table, out = f"Number,By,Local:Tags\nark:/99999/fk4p,{typed},a|b\n", tmp_path / "out"
    rows = "Number,dcterms:identifier\nBy,relators:pht\nLocal:Tags,dcterms:subject,,,,,,|\n"
    records = kr.parse(table, "csv", map=a_map(rows))
    assert kr.parse(kr.serialize(records, "csv"), "csv") == records
    with kr.Catalog(tmp_path / "store") as catalog:
        catalog.load(records)
        catalog.export(out, "csv")
        catalog.load(out, "csv")
        assert derived(catalog.records()) == derived(records)
        out.write_text(out.read_text().replace("Doe", "Moe; Poe"))
        catalog.load(out, "csv")
        [record] = catalog.records()
    assert record.citation.creators == ("Moe", "Poe", *typed.split("; ")[1:])


def test_two_rows_allow_either_node_type():
    rows = "By,dcterms:creator,,,IRI\nBy,dcterms:creator,,,literal\n"
    assert mapped("By: Doe\n", rows)[0].citation.creators == ("Doe",)
    assert kr.validate(io.StringIO("By: Doe\n"), "anvl", map=a_map(rows)).counts == {"incomplete": 1}


def test_the_command_drafts_a_map_that_converts(tmp_path):
    records, draft, out = (str(tmp_path / name) for name in ("in.anvl", "map.csv", "out.ttl"))
    Path(records).write_text(RECORD)
    assert main(["map", records, "-o", draft]) == 0
    Path(draft).write_text(Path(draft).read_text().replace('"Taken",""', '"Taken","dcterms:date"'))
    assert main(["convert", records, "--map", draft, "-o", out]) == 0
    assert "kr:earliestYear 1958" in Path(out).read_text()


def test_a_kernel_label_keeps_its_meaning():
    problems = []
    [record] = mapped("who: A\n", "who,dcterms:publisher\n", on_warning=problems.append)
    assert derived(record) == {(str(DCTERMS.creator), "A")}
    assert [problem.code for problem in problems] == ["unused-in-map"]


def test_a_draft_is_a_map_and_runs_no_formula():
    text = "who: A\n=Sum: =1+1\n\nh1: B\nBox: (:unav)\n\nbox: 7\n"
    draft = kr.draft_map(io.StringIO(text), "anvl")
    rows = [(it["propertyLabel"], it["records"], it["sample"]) for it in csv.DictReader(io.StringIO(draft))]
    assert rows == [("who", "2", "A"), ("'=Sum", "1", "'=1+1"), ("Box", "2", "7")]
    problems = []
    assert kr.draft_map(io.StringIO(text), "anvl", map=io.StringIO(draft), on_warning=problems.append) == draft
    assert problems == []


CHECKS = """\
who,,true,false
Medium,,,,,"glass plate, film",picklist
Code,,,,,/^[A-Z]\\d+$/,pattern
Link,dcterms:relation,,,IRI
Place,dcterms:spatial,,,,https://geo.example/,IRIstem
Short,,,,,3,maxLength
Caption,dcterms:title,,false
"""


@pytest.fixture(scope="module")
def shapes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build_vocabulary(folder, map=a_map(CHECKS))
    return Graph().parse(folder / "shapes.ttl")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("who: A\nMedium: glass plate\nCode: P17\nLink: doi:10.5072/x\nPlace: https://geo.example/1\nShort: abc", None),
        ("who: (:unkn)\nMedium: (:unav)\nLink: (:none)\nCaption: a; b", None),
        ("Medium: film", "missing-value"),
        ("who: A; B", "repeated-value"),
        ("who: A\nMedium: glass", "disallowed-value"),
        ("who: A\nCode: 17", "disallowed-value"),
        ("who: A\nPlace: https://geoXexample/1", "disallowed-value"),
        ("who: A\nShort: abcd", "disallowed-value"),
        ("who: A\nLink: see above", "not-an-iri"),
    ],
)
def test_validate_and_the_shapes_agree(text, code, shapes):
    found = kr.validate(io.StringIO(text), "anvl", map=a_map(CHECKS))
    assert [it.code for it in found.problems if it.severity == "error"] == ([code] if code else [])
    assert shacl(kr.to_graph(mapped(text, CHECKS)), shacl_graph=shapes)[0] == (code is None)


def test_a_publisher_has_their_own_site(tmp_path):
    base, licence = "https://library.example/", "https://creativecommons.org/licenses/by/4.0/"
    about = {"title": "Prints <b>", "publisher": 'The "Library"', "license": licence}
    build_vocabulary(tmp_path, base=base, label_namespace=OWN, map=a_map(), **about)
    for name in ("kernel.ttl", "kernel.rdf", "kernel.jsonld"):
        graph = Graph().parse(tmp_path / name)
        assert graph.value(URIRef(base), DCTERMS.title) == Literal(about["title"])
        assert graph.value(URIRef(base), DCTERMS.publisher) == Literal(about["publisher"])
        assert graph.value(URIRef(base), DCTERMS.license) == URIRef(licence)
        assert graph.value(URIRef(OWN + "photographer"), RDFS.comment) == Literal("Who took <it>")
        assert graph.value(URIRef(OWN + "photographer"), RDFS.subPropertyOf) == DCTERMS.creator
        assert graph.value(URIRef(OWN + "shelfMark"), RDFS.comment) == Literal("Where it is kept")
        assert not list(graph.predicates(DCTERMS.creator))
    page = (tmp_path / "index.html").read_text("utf-8")
    assert "<h1>Prints &lt;b&gt;</h1>" in page
    assert "Who took &lt;it&gt;" in page
    assert URIRef(licence) in Graph().parse(tmp_path / "shapes.ttl").objects()
    assert json.loads((tmp_path / "context.jsonld").read_text())["@context"]["taken"] == {"@id": OWN + "taken"}
    compacted = kr.serialize(mapped(), "json-ld", label_namespace=OWN, context=tmp_path / "context.jsonld")
    assert kr.serialize(quietly(compacted), "anvl") == RECORD
    with pytest.raises(kr.UsageError, match="web address"):
        build_vocabulary(tmp_path, license="CC-BY")
