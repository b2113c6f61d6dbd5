"""Links to other graphs, and DCMI terms beyond the fifteen."""

import json
import random
import re
from pathlib import Path

import pytest
import rdflib

from kernel_rdf import Catalog, parse, read, serialize, to_graph
from kernel_rdf.model.dcmi import TERM_NAMES
from kernel_rdf.model.namespaces import DCMITYPE, RDF, RDFS, SCHEMA
from tests.mapping.test_edits import edited
from tests.support import objects, problems, run_command
from tests.test_round_trip import check_round_trip

CORRECTED = Path(__file__).parents[1] / "stored/v1/corrected"
ORCID = "https://orcid.org/0000-0002-1825-0097"
ROR = "https://ror.org/03yrm5c26"
BY = "https://creativecommons.org/licenses/by/4.0/"
SEE_ALSO, TYPE = RDFS + "seeAlso", RDF + "type"

ERC = f"""erc:
who: Carberry, Josiah ({ORCID})
what: Cracked pots
where: doi:10.5072/pots
about-what: Pottery (=) http://id.loc.gov/authorities/subjects/sh85105706
publisher: Example Library; {ROR}
type: Dataset
rights: {BY}
source: PMID 7
relation: https://example.org/more
in: Example Review (ISSN 1560-1560)
dc.extent: 3 files
dc.date.issued: 2001-02
dcterms.abstract: Some; others
dc.identifier.uri: hdl:1234/5
"""
DATACITE = f""":: doi:10.5072/XML | ark:/b5072/xml
datacite: <resource xmlns="http://datacite.org/schema/kernel-4">
 <identifier identifierType="DOI">10.5072/TEMPLATE</identifier>
 <creators><creator><creatorName>Carberry, Josiah</creatorName>
 <nameIdentifier nameIdentifierScheme="ORCID"> 0000-0002-1825-0097 </nameIdentifier>
 <affiliation affiliationIdentifier="{ROR}">Example</affiliation></creator></creators>
 <titles><title>Pots</title></titles><publicationYear>2001</publicationYear>
 <publisher publisherIdentifier="{ROR}">Example Library</publisher>
 <resourceType resourceTypeGeneral="Software">Script</resourceType><language>en</language>
 <contributors><contributor contributorType="Editor"><contributorName>Austen, Jane</contributorName>
 <nameIdentifier>https://viaf.org/viaf/102333412/</nameIdentifier></contributor></contributors>
 <subjects><subject xml:lang="en" valueURI="http://vocab.getty.edu/aat/300010666">Pottery</subject></subjects>
 <dates><date dateType="Updated">2020-01-02</date><date dateType="Created">1990</date></dates>
 <descriptions><description descriptionType="Abstract">Broken.</description></descriptions>
 <rightsList><rights rightsURI="{BY}legalcode">CC BY</rights></rightsList><relatedIdentifiers>
 <relatedIdentifier relatedIdentifierType="DOI" relationType="IsPartOf">10.5072/all</relatedIdentifier>
 <relatedIdentifier relatedIdentifierType="PMID" relationType="Cites">7</relatedIdentifier>
 </relatedIdentifiers></resource>
""".replace("\n ", " ")
CROSSREF = """:: doi:10.5072/ARTICLE
crossref: <journal xmlns="http://www.crossref.org/schema/4.3.4"><journal_metadata><full_title>Review</full_title>
 <issn>1560-1560</issn></journal_metadata><journal_article><titles><title>Pots</title></titles><contributors>
 <person_name contributor_role="author"><given_name>Josiah</given_name><surname>Carberry</surname>
 <ORCID>http://orcid.org/0000-0002-1825-0097</ORCID></person_name></contributors></journal_article></journal>
""".replace("\n ", " ")


def linked(anvl, name):
    """The objects of a schema.org property, or of one that is given in full."""
    return sorted(map(str, to_graph(parse(anvl)).objects(None, rdflib.URIRef(name if ":" in name else SCHEMA + name))))


@pytest.mark.parametrize("start", ["erc:\nwho: ", ":: ark:/1/a\ndc.creator: ", "erc:\ndc.contributor.author: "])
@pytest.mark.parametrize(
    "form",
    [
        "N (=) I",
        "N (I)",
        "N [I]",
        "N <I>",
        "N | (:at) I",
        "N | I",
        "N; I",
        "N; (:at) I",
        "N I",
        "I (=) N",
        "N (I/)",
        "N (ORCID: I)",
        "N, ORCID: 0000-0002-1825-0097",
        "N (orcid 0000000218250097)",
        f"N (I) ({ROR})",
    ],
)
def test_a_name_and_its_identifier(start, form):
    text = start + re.sub(r"\bI\b", ORCID, form).replace("N", "Carberry, Josiah", 1) + "\n"
    assert objects(text, "dcterms:creator") == ['"Carberry, Josiah"']
    assert linked(text, "creator") == [ORCID]
    assert parse(text)[0].citation.creators == ("Carberry, Josiah",)
    assert problems(text) == []


def test_word_order_and_language_apply_to_the_name_alone():
    text = f"who:, Carberry, Josiah ({ORCID})\nwho: (en) Example Library [{ROR}]\n"
    assert objects(text, "dcterms:creator") == ['"Example Library"@en', '"Josiah Carberry"']


@pytest.mark.parametrize(
    ("typed", "iri"),
    [
        ("http://www.orcid.org/0000-0002-1694-233x", "https://orcid.org/0000-0002-1694-233X"),
        ("ISNI 0000 0001 2283 635X", "https://isni.org/isni/000000012283635X"),
        ("http://ror.org/03YRM5C26", ROR),
        ("http://d-nb.info/gnd/118505173", "https://d-nb.info/gnd/118505173"),
        ("GND: 4074335-4", "https://d-nb.info/gnd/4074335-4"),
        ("https://viaf.org/viaf/102333412/", "http://viaf.org/viaf/102333412"),
        ("https://id.loc.gov/authorities/names/n79032879.html", "http://id.loc.gov/authorities/names/n79032879"),
        ("https://www.wikidata.org/wiki/Q36322", "http://www.wikidata.org/entity/Q36322"),
    ],
)
def test_an_identifier_alone_is_a_link_and_no_name(typed, iri):
    assert linked(f"contributor: {typed}\n", "contributor") == [iri]
    assert objects(f"contributor: {typed}\n", "dcterms:contributor") == []


def test_an_address_with_no_name_stays_in_dublin_core():
    assert objects(f"who: (:at) {ORCID}\n", "dcterms:creator") == [f"<{ORCID}>"]


@pytest.mark.parametrize(
    "typed", [ORCID[:-1] + "8", "ISNI: 0000000122836350", ROR[:-1] + "7", "GND: 118505174", "GND: 4074335-7"]
)
def test_a_wrong_check_digit(typed):
    text = f"what: Pots\nwho: Carberry ({typed})\n"
    assert (linked(text, "creator"), objects(text, "dcterms:creator")) == ([], ['"Carberry"'])
    assert problems(text) == [("bad-agent-id", 2)]


@pytest.mark.parametrize(
    "name",
    [
        "Ann (0000-0002-1825-0097)",
        "Q36322",
        f"Ann (Example Library, {ROR})",
        f"{ORCID}/works",
        f"{ORCID}1",
        "AC/DC",
        "https://sandbox.orcid.org/0000-0002-1825-0097",
        f"https://a.example/?see={ORCID}",
    ],
)
def test_nothing_is_guessed(name):
    assert (linked(f"who: {name}\n", "creator"), objects(f"who: {name}\n", "dcterms:creator")) == ([], [f'"{name}"'])


@pytest.mark.parametrize(
    ("text", "name", "iris"),
    [
        ("where: PMID 7; OCLC 8", "sameAs", ["https://pubmed.ncbi.nlm.nih.gov/7", "https://www.worldcat.org/oclc/8"]),
        ("where: ISSN 1560-1560", "sameAs", ["https://portal.issn.org/resource/ISSN/1560-1560"]),
        ("where: doi:10.5072/a; ISSN 1560-1560", "sameAs", ["https://doi.org/10.5072/A"]),
        (":: ark:/1/a\n_target: https://doi.org/10.5072/b", "sameAs", ["https://n2t.net/ark:1/a"]),
        ("where: https://example.org/a\nmeta-where: doi:10.5072/a", "sameAs", []),
        ("dc.identifier.uri: http://hdl.handle.net/1234/5", "sameAs", ["https://hdl.handle.net/1234/5"]),
        (f"about-who: Carberry ({ORCID})", "about", [ORCID]),
        ("subject: https://id.worldcat.org/fast/01073579", "about", ["http://id.worldcat.org/fast/1073579"]),
        ("subject: https://example.org/pots", "about", []),
        ("rights: See http://creativecommons.org/licenses/by/4.0/deed.de.", "license", [BY]),
        (
            "dc.rights.uri: https://spdx.org/licenses/Apache-2.0.html",
            "license",
            ["https://spdx.org/licenses/Apache-2.0"],
        ),
        (
            "rights: https://rightsstatements.org/page/InC/1.0/?language=en",
            "license",
            ["http://rightsstatements.org/vocab/InC/1.0/"],
        ),
        (f"rights: CC BY 4.0\nrights: (:unkn) {BY}", "license", []),
        ("in: Review | v1 | 2001 | ISSN 1560-1560", "isPartOf", ["https://portal.issn.org/resource/ISSN/1560-1560"]),
        ("source: ISBN 0306406152", "isBasedOn", ["urn:ISBN:9780306406157"]),
        ("relation: 10.5072/b; 17; https://example.org/a has more", SEE_ALSO, ["https://doi.org/10.5072/B"]),
        ("type: TEXT", TYPE, [DCMITYPE + "Text"]),
        ("type: Journal Article", TYPE, [DCMITYPE + "Text", SCHEMA + "ScholarlyArticle"]),
        ("datacite.resourcetype: Dataset/metadata", TYPE, [DCMITYPE + "Dataset", SCHEMA + "Dataset"]),
        ("type: finding aids", TYPE, []),
    ],
)
def test_links(text, name, iris):
    assert linked(text + "\n", name) == iris


def test_every_dcmi_property_has_a_label():
    assert set(TERM_NAMES) == {it.split("/")[-1] for it in dir(rdflib.DCTERMS) if it[25].islower()}
    for name in TERM_NAMES:
        for label in (f"dc.{name}", f"DCTERMS.{name.upper()}", f"dcterms%3A{name}", f"dcterms_{name}"):
            assert '"words"' in objects(f":: ark:/1/a\n{label}: words\n", f"dcterms:{name}"), label


def test_a_dcmi_label_stays_local_in_the_kernel_layer():
    assert objects(ERC, "label:dc.extent") == objects(ERC, "dcterms:extent") == ['"3 files"']
    assert parse("dc.identifier.uri: doi:10.5072/a\n")[0].subject.startswith("urn:uuid:")


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("dc.date.accessioned: 2020\ndc.date.available: 2020\ndcterms.modified: 2020", None),
        ("dc.date.accessioned: 2020\ndc.date.issued: 1999", (1999, 1999)),
        ("dcterms.created: 1999\nwhen: 2001", (2001, 2001)),
    ],
)
def test_which_dates_date_the_object(text, years):
    citation = parse(text + "\n")[0].citation
    assert (citation.years, citation.dates) == (years, (str(years[0]),) if years else ())


def test_datacite_xml():
    assert {name: linked(DATACITE, name) for name in ("creator", "contributor", "publisher", "license", "sameAs")} == {
        "creator": [ORCID],
        "contributor": ["http://viaf.org/viaf/102333412"],
        "publisher": [ROR],
        "license": [BY],
        "sameAs": ["https://doi.org/10.5072/XML", "https://n2t.net/ark:b5072/xml"],
    }
    assert linked(DATACITE, "about") == ["http://vocab.getty.edu/aat/300010666"]
    assert linked(DATACITE, "isPartOf") == ["https://doi.org/10.5072/ALL"]
    assert linked(DATACITE, SEE_ALSO) == ["https://pubmed.ncbi.nlm.nih.gov/7"]
    assert DCMITYPE + "Software" in linked(DATACITE, TYPE)
    found = [objects(DATACITE, "dcterms:" + name) for name in ("subject", "description", "language", "modified")]
    assert found == [['"Pottery"@en'], ['"Broken."'], ['"en"'], ['"2020-01-02"^^xsd:date']]
    assert parse(DATACITE)[0].citation.years == (2001, 2001)


def test_crossref_xml():
    assert linked(CROSSREF, "creator") == [ORCID]
    assert linked(CROSSREF, "isPartOf") == ["https://portal.issn.org/resource/ISSN/1560-1560"]
    assert SCHEMA + "ScholarlyArticle" in linked(CROSSREF, TYPE)


@pytest.mark.parametrize("text", [DATACITE, CROSSREF, f"dc.creator: Carberry, Josiah ({ORCID})\n"])
def test_a_record_retold_as_an_erc_keeps_its_creators_identifiers(text):
    assert (
        f"who: Carberry, Josiah (=) {ORCID}\n" in run_command("convert", "--as-erc", "--to", "anvl", stdin=text).stdout
    )


def test_mapped_labels_link_too(tmp_path):
    rows = "Photographer,http://id.loc.gov/vocabulary/relators/pht\nTerms,dcterms:license\nGenre,dcterms:type\n"
    (tmp_path / "map.csv").write_text("propertyLabel,propertyID\n" + rows)
    text = f"Photographer: Carberry ({ORCID})\nTerms: {BY}\nGenre: Image\n"
    turtle = run_command("convert", "--map", tmp_path / "map.csv", stdin=text).stdout
    for line in (f"schema:creator <{ORCID}>", 'pht> "Carberry"', f"schema:license <{BY}>", f"a <{DCMITYPE}Image>"):
        assert line in turtle
    back = run_command("convert", stdin=turtle)
    assert (back.stdout, back.stderr) == (text, "")


def test_each_syntax_spells_a_type_in_its_own_way():
    records = parse("type: Text\n")
    assert f">\n    a <{DCMITYPE}Text> ;" in serialize(records, "turtle")
    assert json.loads(serialize(records, "json-ld"))["@graph"][0]["@type"] == DCMITYPE + "Text"
    assert f'<rdf:type rdf:resource="{DCMITYPE}Text"/>' in serialize(records, "rdf-xml")


@pytest.mark.parametrize("text", [ERC, DATACITE, CROSSREF, (CORRECTED / "agents.anvl").read_text("utf-8")])
def test_links_are_no_edits(text):
    records = parse(text)
    check_round_trip(records)
    lines = to_graph(records).serialize(format="nt").splitlines()
    random.Random(0).shuffle(lines)
    for kept in (lines, [line for line in lines if "#layout>" not in line]):
        warnings = []
        back = parse("\n".join(kept), on_warning=warnings.append)
        assert warnings == []
        assert set(serialize(back, "nt", profile="kernel").split("\n")) == set(
            serialize(records, "nt", profile="kernel").split("\n")
        )


@pytest.mark.parametrize(
    ("text", "predicate"),
    [(ERC, f"/h{number}") for number in (1, 4, 12, 505, 508, 511, 513, 515, 602)]
    + [(ERC, "#" + label) for label in ("dc.extent", "dc.date.issued", "dc.identifier.uri")]
    + [(DATACITE, "#datacite"), (DATACITE, "#shadowIdentifier"), (CROSSREF, "#crossref")],
    ids=lambda it: it[:20],
)
def test_what_a_deleted_value_leaves_behind_is_a_conflict(text, predicate):
    back, codes = edited(text, delete=predicate + ">")
    assert set(codes) == {"derived-conflict"}
    assert len(back) < len(text)


def test_a_changed_type_leaves_its_classes_in_conflict():
    back, codes = edited(ERC, replace=[("h508", "Dataset", "Sound")], add="a <https://example.org/Pot>")
    assert (back, codes) == (ERC.replace("Dataset", "Sound"), ["derived-conflict"] * 3 + ["unmapped-property"])


@pytest.mark.parametrize(
    "added", ["a schema:Book", "schema:sameAs <https://doi.org/10.5072/B>", "schema:creator <http://viaf.org/viaf/1>"]
)
def test_an_added_link_contradicts_nothing(added):
    assert edited(ERC, add=added) == (ERC, ["unmapped-property"])


@pytest.mark.parametrize("suffix", ["nt", "ttl", "jsonld", "rdf"])
def test_the_identifiers_that_the_release_left_in_names_are_no_edits(suffix):
    warnings = []
    records = read(CORRECTED / f"agents.{suffix}", on_warning=warnings.append)
    assert (serialize(records, "anvl"), warnings) == ((CORRECTED / "agents.anvl").read_text("utf-8"), [])


def test_a_subject_that_was_added_to_the_releases_rdf_is_still_an_addition():
    added = '<info:doi/10.5072/AGENTS-3> <http://purl.org/dc/terms/subject> "Jugs" .\n'
    assert "dc.subject: Jugs\n" in serialize(parse((CORRECTED / "agents.nt").read_text("utf-8") + added), "anvl")


def test_a_catalogue_joins_an_outside_graph_by_doi_and_by_orcid(tmp_path):
    outside = f'<https://doi.org/10.5072/POTS> <x:citations> 12 . <{ORCID}> <x:employer> "Brown" .'
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load(parse(f"{ERC}\n{DATACITE}\nerc:\nwho: Carberry, Josiah\nwhat: No links\n"))
        graph = to_graph(catalog.records()).parse(data=outside, format="turtle")
    rows = graph.query(f"""SELECT ?record ?citations ?employer {{
        ?record <{SCHEMA}creator>/<x:employer> ?employer
        OPTIONAL {{ ?record <{SCHEMA}sameAs>/<x:citations> ?citations }}
    }} ORDER BY ?record""")
    assert [tuple(it and str(it) for it in row) for row in rows] == [
        ("info:doi/10.5072/POTS", "12", "Brown"),
        ("info:doi/10.5072/XML", None, "Brown"),
    ]
