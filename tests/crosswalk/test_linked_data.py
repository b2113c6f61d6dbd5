import json
import random
import re
from pathlib import Path

import pytest
import rdflib

from kernel_rdf import InputError, parse, serialize
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.formats.rdf.rdflib_graphs import triples_of
from kernel_rdf.library.records import record_of
from kernel_rdf.mapping import triples_by_subject
from kernel_rdf.mapping.crosswalk.rows import PARSED, ROWS
from kernel_rdf.mapping.crosswalk.vocabularies import NAMESPACES, prefixed
from kernel_rdf.mapping.from_triples import entries_of
from kernel_rdf.model.label_map import LabelMap, Rule

PREFIXES = "".join(f"@prefix {name}: <{its[-1 if name == 'dc' else 0]}> .\n" for name, its in NAMESPACES.items())
PREFIXES += "@prefix : <http://a.example/> .\n"

# Each graph, and the lines of its records, less those that say nothing or give a subject's own address.
CASES = {
    "Zotero": (
        """[] a bib:Article ; dc:title "Tides" ; dc:publisher [ foaf:name "Gull" ] ; dc:date "1894" ; bib:pages "3-9" ;
            dc:dateSubmitted "2020-01-01 10:00:00" ; dc:isPartOf <urn:issn:0028-0836> ; :link :pdf ;
            bib:authors [ rdf:_1 [ foaf:surname "Zorn" ; foaf:givenName "Zoe" ] ; rdf:_2 [ foaf:surname "Ash" ] ] ;
            bib:editors [ rdf:_1 [ foaf:surname "Eddy" ] ] ; dc:creator "Zoe Zorn" ; dc:identifier "ISSN 0028-0836" .
        <urn:issn:0028-0836> a bib:Journal ; dc:title "Sea Notes" ; prism:volume "4" ;
            dc:identifier "DOI 10.5555/1", "ISSN 0028-0836" .
        :pdf a z:Attachment ; dc:title "Full text" .""",
        "who: Zorn, Zoe / who: Ash / what: Tides / when: 1894 / where: DOI 10.5555/1 / publisher: Gull"
        " / contributor: Eddy / in: Sea Notes | v4, p3-9",
    ),
    "a data set's documentation is no record": (
        """:d dc:title "Rain" ; foaf:page :p . :p dc:title "Manual" ; dc:issued "2001" .""",
        "what: Rain",
    ),
    "a time span with no label": (
        """:a dc:title "T" ; dc:created :t . :t a edm:TimeSpan ; edm:begin "1901" ; edm:end "1903" .""",
        "what: T / when: 1901-1903",
    ),
    "a former owner is no creator": (
        """:w bf:title [ bf:mainTitle "T" ] ; bf:contribution [ bf:agent [ rdfs:label "Abe" ] ; bf:role marcrel:fmo ],
            [ bf:agent [ rdfs:label "Zed" ] ; bf:role marcrel:aut, marcrel:dnr ] .""",
        "who: Zed / what: T",
    ),
    "Omeka's main title": (""":a dc:title "Waves", "Tides" ; o:title "Waves" .""", "what: Waves / what: Tides"),
    "a video's upload": (""":v schema:name "V" ; schema:uploadDate "2019" .""", "what: V / when: 2019"),
    "DSpace": (
        """:item dc:title "Tides" ; dc:date "2012-06-01T22:02:18Z" ; dc:available "2012-06-01T22:02:19Z" ;
            dc:issued "1894" ; dc:isPartOf :set ; dc:abstract "<p>High &amp; low</p>" .
        :set dc:title "Maps" ; dc:hasPart :item .""",
        "what: Tides / when: 1894 / about-how: High & low / in: Maps",
    ),
    "only a date of deposit": (
        ':a dc:title "T" ; dc:date "2012-06-01" ; dc:available "2012-06-01" ; dc:modified "2013" .',
        "what: T",
    ),
    "an editor comes before the publisher": (
        """:a dc:title "T" ; dc:publisher "P" ; marcrel:edt <https://viaf.org/viaf/1> ;
            marcrel:trl "R" ; marcrel:own "O" .
        <https://viaf.org/viaf/1> a foaf:Person ; foaf:name "E" ; dc:title "Dr" .""",
        "who: E (=) https://viaf.org/viaf/1 / what: T / publisher: P / contributor: R",
    ),
    "BIBFRAME": (
        """:i a bf:Instance ; bf:instanceOf :w ;
            bf:title [ a bf:Title ; bf:mainTitle "Tides" ; bf:subtitle "a study" ] ;
            bf:provisionActivity [ a bf:Publication ; bf:date "1994/9999" ] ; bf:adminMetadata [ bf:date "2020" ] ;
            bf:identifiedBy [ a bf:Lccn ; rdf:value " 85000002" ] .
        :scan a bf:Instance ; bf:instanceOf :w ; bf:title [ bf:mainTitle "Scan" ] .
        :w a bf:Work ; bf:title [ bf:mainTitle "Tides" ] ; bf:relation [ bf:associatedResource :other ] ;
            bf:contribution [ bf:agent [ rdfs:label "Ash" ] ],
                [ a bf:PrimaryContribution ; bf:agent [ rdfs:label "Zorn" ] ] .
        :other a bf:Work ; bf:title [ bf:mainTitle "Waves" ] ; bf:hasInstance [ a bf:Instance ] .""",
        "who: Zorn / who: Ash / what: Tides : a study / when: 1994- / where: info:lccn/85000002",
    ),
    "EDM": (
        """:cho a edm:ProvidedCHO . :p ore:proxyFor :cho ; dc:title "Film" ; dc:creator "C" .
        :q ore:proxyFor :cho ; dc:identifier "1" ; edm:year "1984" . :jpg a edm:WebResource ; dc:title "Still" .
        :agg edm:aggregatedCHO :cho ; edm:isShownAt <https://b.example/1> ; edm:rights <https://b.example/free> .""",
        "who: C / what: Film / when: 1984 / where: 1 / where: https://b.example/1"
        " / rights: (:at) https://b.example/free",
    ),
    "DCAT": (
        """:c a dcat:Catalog ; dc:title "All" ; dcat:dataset :d .
        :d dc:title "Rain" ; dc:publisher [ foaf:name "City" ] ; dc:issued "2020" ; dc:modified "2024" ;
            dcat:distribution [ dc:title "CSV" ; dc:issued "2021" ] .""",
        "who: City / what: Rain / when: 2020",
    ),
    "WorldCat": (
        """:b a schema:Book ; schema:name "Tides" ; schema:creator [ schema:name "Zorn" ] ; :describedBy :page ;
            schema:isSimilarTo :stub ; schema:citation [ schema:name "Waves" ; schema:author "Ash" ] .
        :page schema:about :b . :stub schema:isSimilarTo :b .""",
        "who: Zorn / what: Tides",
    ),
    "a part with its own creator": (
        ':a dc:title "Box" ; dc:creator "A" ; dc:date "1900" ; dc:hasPart :b, [ dc:title "Lid" ] .'
        ':b dc:title "Letter" ; dc:creator "B" .',
        "who: A / what: Box / when: 1900 / who: B / what: Letter",
    ),
    "records that link to each other": (
        ':a dc:title "A" ; :next :b . :b dc:title "B" ; :next :a .',
        "what: A / what: B",
    ),
    "an authority's page": (':a dc:creator :p . :p a foaf:Person ; foaf:name "P" .', ""),
}


def told(records):
    lines = (line for record in sorted(records, key=lambda it: str(it.what)) for line in str(record).splitlines()[1:])
    return " / ".join(it for it in lines if not it.endswith("(:unav)") and "where: http://a.example/" not in it)


def codes(text, *form):
    warnings = []
    return told(parse(text, *form, on_warning=warnings.append)), [it.code for it in warnings]


@pytest.mark.parametrize("name", CASES)
def test_each_kind_in_any_order_in_memory_and_on_disk(name, monkeypatch):
    turtle, expected = CASES[name]
    assert told(parse(PREFIXES + turtle)) == expected
    triples = sorted(rdflib.Graph().parse(data=PREFIXES + turtle).serialize(format="nt").splitlines())
    random.Random(0).shuffle(triples)
    monkeypatch.setattr(triples_by_subject, "MEMORY_BUDGET", 500)
    assert told(parse("\n".join(triples), "ntriples")) == expected


def test_the_manual_lists_the_rows():
    page = (Path(__file__).parents[2] / "docs" / "crosswalk.md").read_text("utf-8")
    table = page.partition("| Row | Paths |")[2].partition("\n\n")[0]
    rows = re.findall(r"^\| (.+) \| (.+) \|$", table.replace("`", ""), re.M)
    assert rows == list(ROWS)


def test_every_name_in_a_row_can_be_met():
    for name in {it for _, paths in PARSED for path in paths for step in path for it in step if it}:
        prefix, local = name.split(":")
        assert prefixed(NAMESPACES[prefix][0] + local) == name


def test_subjects_passed_over_are_counted():
    warnings = []
    parse(PREFIXES + CASES["DCAT"][0], on_warning=warnings.append)
    assert [it.code for it in warnings] == ["unmapped-property", "passed-over"]
    assert re.fullmatch(r"2 subjects .*: of no class \(1\), dcat:Catalog \(1\)", warnings[1].message)


def test_a_map_takes_what_no_row_does():
    graph = rdflib.Graph().parse(data=PREFIXES + '[] dc:title "T" ; :shelf "B 12" ; :maker [ foaf:name "M" ] .')
    rules = Rule("Shelf", "http://a.example/shelf"), Rule("who", "http://a.example/maker")
    label_map = LabelMap((*rules, Rule("Heading", "http://purl.org/dc/terms/title")))
    entries = entries_of(triples_of(graph), None, SILENT, label_map=label_map)
    assert told(map(record_of, entries)) == "who: M / what: T / Shelf: B 12"


def test_our_own_dublin_core_keeps_its_dates_and_markup():
    written = serialize(
        parse("erc:\nwhat: <i>T</i>\nwhen: 1900; 1950\nwhere: http://a.example/1\n"), "turtle", profile="dc"
    )
    assert told(parse(written)) == "what: <i>T</i> / when: 1900 / when: 1950"


def test_our_own_dublin_core_keeps_its_links_and_warns_only_of_what_is_lost():
    orcid = "https://orcid.org/0000-0002-1825-0097"
    text = f"erc:\nwho: Ann Doe {orcid}\nwhat: T\nwhere: ark:/99999/e\ntype: Dataset\n"
    written, problems = serialize(parse(text), "turtle", profile="dc"), []
    (record,) = parse(written, on_warning=problems.append)
    assert ([value.text for value in record.get("who")], problems) == (["Ann Doe", orcid], [])
    parse(written + "<info:ark/99999/e> schema:url <http://a.example/> .", on_warning=problems.append)
    assert [it.message for it in problems] == ["1 triple has no place in an ERC: schema:url (1)"]


def test_an_excerpt_gives_a_subject_whatever_links_to_it():
    triples = list(triples_of(rdflib.Graph().parse(data=PREFIXES + CASES["DSpace"][0])))
    assert len(list(entries_of(triples, None, SILENT, excerpt=True))) == 2


def test_a_node_that_all_records_share_is_not_read_for_each(monkeypatch):
    turtle = "".join(f':a{n} dc:title "A" ; dc:isPartOf :j . :j dc:hasPart :a{n} .' for n in range(500))
    about, sizes = triples_by_subject.Descriptions.about, []

    def counting(self, node):
        sizes.append(len(about(self, node)))
        return about(self, node)

    monkeypatch.setattr(triples_by_subject.Descriptions, "about", counting)
    assert len(parse(PREFIXES + turtle + ':j dc:title "J" .')) == 500
    assert sum(sizes) < 3 * 1500


@pytest.mark.parametrize(
    ("said", "expected", "code"),
    [
        ("dc:relation <http://b.example/a b#c#d>", "relation: (:at) http://b.example/a%20b#c%23d", "bad-iri"),
        ("dc:relation <http://b.example/a\\b>", "relation: (:at) http://b.example/a%5Cb", "bad-iri"),
        ('dc:source "S"@zh-classical', "source: S", "bad-language"),
        ('dc:source "S"@en_US', "source: (en-US) S", "bad-language"),
        ("dc:source '''\"S\"@en_US''', \"U\"@en_GB", 'source: "S"@en_US / source: (en-GB) U', "bad-language"),
    ],
)
def test_a_faulty_term_costs_no_more_than_itself(said, expected, code):
    assert codes(f'{PREFIXES} :a dc:title "T" ; {said} .') == (f"what: T / {expected}", [code])


def test_schema_org_needs_no_context_and_keeps_the_order_of_authors():
    zorn = {
        "@id": "https://orcid.org/0000-0002-1825-0097",
        "familyName": "Zorn",
        "givenName": "Zoe",
        "name": "Zoe Zorn",
    }
    document = {"@context": "https://schema.org", "name": "T", "author": [zorn, "Ash"], "datePublished": "2015"}
    assert told(parse(json.dumps(document))) == f"who: Zorn, Zoe (=) {zorn['@id']} / who: Ash / what: T / when: 2015"


def test_a_crate_gives_its_root():
    graph = [
        {"@id": "ro-crate-metadata.json", "about": {"@id": "./"}},
        {"@id": "./", "@type": "Dataset", "name": "T", "hasPart": {"@id": "a.csv"}},
        {"@id": "a.csv", "@type": "File", "name": "A", "author": "Ash"},
    ]
    assert told(parse(json.dumps({"@context": "https://w3id.org/ro/crate/1.1/context", "@graph": graph}))) == "what: T"


def test_omeka_is_read_with_assumed_prefixes():
    document = {
        "@context": "http://a.example/api-context",
        "@id": "http://a.example/items/1",
        "dcterms:title": [{"type": "literal", "property_id": 1, "@value": "T", "@language": ""}],
        "dcterms:creator": [{"type": "resource", "@id": "http://a.example/items/2", "display_title": "Zorn"}],
        "dcterms:subject": [{"type": "uri", "@id": "http://b.example/sea", "o:label": "Sea"}],
    }
    assert codes(json.dumps(document)) == ("who: Zorn / what: T / about-what: Sea", ["assumed-context"])


@pytest.mark.parametrize("said", [{"foaf:name": "N"}, {"dcterms:title": "T", "layout": "1"}])
def test_a_guess_that_gives_no_record_or_would_lose_our_own_asks_for_the_context(said):
    with pytest.raises(InputError) as raised:
        parse(json.dumps({"@context": "http://a.example/context", **said}))
    assert raised.value.code == "remote-context"
