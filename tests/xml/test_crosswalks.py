"""Each schema gives the ERC that a cataloguer would write."""

import pytest

import kernel_rdf
from kernel_rdf.mapping.datacite import UnreadableXml, items_of_xml, read_citation
from tests.xml.reading import dc, hs, lines, oai_record, read

ORCID = "https://orcid.org/0000-0002-1825-0097"
DATACITE = """<resource xmlns="http://datacite.org/schema/kernel-4">
<identifier identifierType="DOI">10.5072/t</identifier>
<creators><creator><creatorName>Ana Ruiz</creatorName><givenName>Ana</givenName><familyName>Ruiz</familyName>
<nameIdentifier nameIdentifierScheme="ORCID">0000-0002-1825-0097</nameIdentifier></creator></creators>
<titles><title titleType="Subtitle">A survey</title><title xml:lang="en">Tides</title></titles>
<publisher>Gull</publisher><publicationYear>1901</publicationYear><dates><date dateType="Updated">2020</date></dates>
<rightsList><rights rightsURI="https://example.org/licence"/></rightsList>
<relatedItems><relatedItem relationType="IsPublishedIn"><titles><title>Sea Notes</title></titles><volume>3</volume>
<relatedItemIdentifier relatedItemIdentifierType="ISSN">1560-1560</relatedItemIdentifier></relatedItem></relatedItems>
</resource>"""
ARTICLE = """<journal_article><titles><title>Tides of CO<sub>2</sub></title></titles><contributors>
<person_name contributor_role="editor"><surname>Zorn</surname></person_name>
<person_name contributor_role="author"><given_name>Ana</given_name><surname>Ruiz</surname></person_name></contributors>
<publication_date><year>1902</year></publication_date><publication_date><month>21</month><year>1901</year>
</publication_date><pages><first_page>5</first_page></pages><doi_data><doi>10.5072/t</doi></doi_data></journal_article>"""
CROSSREF = """<doi_batch xmlns="http://www.crossref.org/schema/5.3.1"><head/><body><journal><journal_metadata>
<full_title>Sea Notes</full_title><issn>1560-1560</issn><doi_data><doi>10.5072/sea</doi></doi_data></journal_metadata>
{}</journal></body></doi_batch>"""


@pytest.mark.parametrize(
    ("dates", "when"),
    [
        (["2012-06-01T22:02:19Z", "2012-06-01T22:02:19Z", "1894"], "1894"),
        (["2012-06-01T22:02:19Z"] * 2, "(:unav)"),
        (["2012-06-01T22:02:19Z"] * 3, "20120601"),
        (["2012-06-01", "ca. 1894"], "1894~"),
        (["info:eu-repo/date/embargoEnd/2030-01-01"], "(:unav)"),
    ],
)
def test_only_the_date_of_issue_is_kept(dates, when):
    assert lines(dc(title="Tides", date=dates), "when", "date") == [f"when: {when}"]


def test_names_are_split_but_an_identifier_stays_with_its_name():
    record = dc(title="Tides", creator=[f"Zorn, Zoe; {ORCID}", "Ruiz, Ana; Board (Sea; Land);"], publisher="Gull")
    assert lines(record, "who")[:2] == [f"who: Zorn, Zoe (=) {ORCID}", "who: Ruiz, Ana"]
    assert len(lines(record, "who")) == 3
    assert lines(dc(title="Tides", publisher="Gull"), "who") == ["who: Gull"]


@pytest.mark.parametrize("issn", ["1560-1560", "ISSN: 1560-1560", "urn:issn:1560-1560"])
def test_a_journals_issn_is_not_an_articles_subject(issn):
    (record,), _ = read(dc(title="Tides", identifier=[issn, "https://example.org/t"]))
    assert record.subject == "https://example.org/t"
    assert "1560-1560" in str(record.get("in"))


@pytest.mark.parametrize("identifier", ["oai:example.org:1", "item 1"])
def test_a_harvested_record_with_no_identifier_keeps_its_subject(identifier):
    records, _ = read(oai_record(dc(title="Tides"), identifier) + oai_record(dc(title="Tides, mended"), identifier))
    assert records[0].subject == records[1].subject


DSPACE_FIELDS = [
    ("contributor", "advisor", "Zorn, Zoe"),
    ("contributor", "author", "Ruiz, Ana"),
    ("date", "accessioned", "2012-06-01"),
    ("date", "issued", "1894"),
    ("title", "none", "Tides"),
    ("identifier", "uri", "http://hdl.handle.net/1/2"),
]


@pytest.mark.parametrize(
    ("whole", "field"),
    [
        ("<dublin_core>{}</dublin_core>", '<dcvalue element="{}" qualifier="{}">{}</dcvalue>'),
        ('<dim:dim xmlns:dim="d">{}</dim:dim>', '<dim:field mdschema="dc" element="{}" qualifier="{}">{}</dim:field>'),
        (
            '<metadata xmlns="http://www.lyncode.com/xoai"><element name="dc">{}</element></metadata>',
            '<element name="{}"><element name="{}"><element name="en"><field name="value">{}</field>'
            + "</element>" * 3,
        ),
    ],
)
def test_dspace(whole, field):
    xml = whole.format("".join(field.format(*it) for it in DSPACE_FIELDS))
    assert hs(xml) == ["who: Ruiz, Ana", "what: Tides", "when: 1894", "where: http://hdl.handle.net/1/2"]


def test_datacite():
    assert hs(DATACITE) == [
        f"who: Ruiz, Ana (=) {ORCID}",
        "what: (en) Tides (=) A survey",
        "when: 1901",
        "where: doi:10.5072/t",
        "in: Sea Notes | v3 | | ISSN 1560-1560",
    ]
    assert lines(DATACITE, "rights") == ["rights: https://example.org/licence"]
    assert hs(oai_record(f"<oai_datacite><payload>{DATACITE}</payload></oai_datacite>")) == hs(DATACITE)
    assert [it.message for it in read(DATACITE)[1]] == ["1 element has no place in an ERC: dates (1)"]


def test_crossref_gives_the_articles_or_else_the_journal():
    assert hs(CROSSREF.format(ARTICLE)) == [
        "who: Ruiz, Ana",
        "what: Tides of CO2",
        "when: 1901",
        "where: doi:10.5072/t",
        "in: Sea Notes | p5 | | ISSN 1560-1560",
    ]
    assert len(read(CROSSREF.format(ARTICLE * 2))[0]) == 2
    assert lines(CROSSREF.format(""), "what") == ["what: Sea Notes"]


def test_mods_keeps_the_host_apart():
    assert hs("""<mods xmlns="http://www.loc.gov/mods/v3">
    <titleInfo type="alternative"><title>Ebb</title></titleInfo>
    <titleInfo><nonSort>The</nonSort><title>tides</title><subTitle>a survey</subTitle></titleInfo>
    <name><namePart>Zorn, Zoe</namePart><role><roleTerm>dnr</roleTerm></role></name>
    <name><namePart type="given">Ana</namePart><namePart type="family">Ruiz</namePart></name>
    <originInfo><dateCaptured>2012</dateCaptured></originInfo>
    <relatedItem type="host"><titleInfo><title>Sea Notes</title></titleInfo><name><namePart>Ed</namePart></name>
    <identifier type="doi">10.5072/sea</identifier><part><date>1901</date></part></relatedItem></mods>""") == [
        "who: Ruiz, Ana",
        "what: The tides: a survey (=) Ebb",
        "when: 1901",
        "where: (:unav)",
        "in: Sea Notes",
    ]


def test_ezids_xml_download_gives_the_records_of_its_anvl_download():
    xml = f"""<records><record identifier="doi:10.5072/T"><element name="erc.who">A; B &amp; 100%</element>
    <element name="erc">who: C\nwhat: D</element><element name="datacite">{DATACITE}</element></record></records>"""
    anvl = ":: doi:10.5072/T\nerc.who: A; B & 100%25\nerc: who: C%0Awhat: D\ndatacite: " + DATACITE.replace("\n", "%0A")
    assert read(xml)[0] == read(anvl)[0]


def test_a_value_of_an_ezid_record_is_read_as_a_file_is():
    xml = CROSSREF.format(ARTICLE).replace("\n", "")
    (record,) = kernel_rdf.parse(f":: doi:10.5072/T\ncrossref: {xml}\n")
    citation = record.citation
    assert (citation.creators, citation.title, citation.years) == (("Ruiz, Ana",), "Tides of CO2", (1901, 1901))
    assert [item.values[0].text for item in items_of_xml(xml) if item.name == "who"] == ["Ruiz, Ana"]
    assert read_citation(DATACITE)[:2] == [("creator", "Ana Ruiz", ""), ("alternative", "A survey", "")]
    for unreadable in ("<a>", "<a><b/></a>", '<!DOCTYPE a [<!ENTITY b "c">]><a/>'):
        with pytest.raises(UnreadableXml):
            items_of_xml(unreadable)


def test_text_that_looks_like_kernel_syntax_stays_text():
    (record,), _ = read(dc(title="a | b; c (=) 5%sc", creator=", Ruiz", subject=":x", identifier="https://e.org/a;b"))
    assert record.citation.title == "a | b; c (=) 5%sc"
    assert list(kernel_rdf.parse(str(record))) == [record]
