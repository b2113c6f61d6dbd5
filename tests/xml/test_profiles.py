"""Dublin Core as profiles, aggregators and DSpace's archives extend it."""

import io
import zipfile

import pytest

from tests.xml.reading import DC, dc, hs, oai_record, read

ORCID = "https://orcid.org/0000-0002-1825-0097"


@pytest.mark.parametrize("wrap", [str, oai_record])
def test_agents_in_parts_and_elements_of_a_profile(wrap):
    xml = (
        f"<rioxx {DC}><dc:title>T</dc:title><r:creator><r:name>Doe, A</r:name><r:id>{ORCID}</r:id></r:creator>"
        '<r:publication_date>2019</r:publication_date><dc:identifier rdf:resource="https://a.example/1"/></rioxx>'
    )
    assert hs(wrap(xml)) == [f"who: Doe, A (=) {ORCID}", "what: T", "when: 2019", "where: https://a.example/1"]


def test_edm_in_a_harvest_keeps_its_address_and_counts_the_rest():
    xml = oai_record(
        '<rdf:RDF><edm:ProvidedCHO><dc:title>T</dc:title><dc:contributor rdf:resource="#x"/><dc:creator><edm:Agent>'
        "<skos:prefLabel>Doe</skos:prefLabel><skos:altLabel>D.</skos:altLabel></edm:Agent></dc:creator></edm:ProvidedCHO>"
        '<ore:Aggregation><edm:isShownAt rdf:resource="https://a.example/1"/></ore:Aggregation></rdf:RDF>'
    )
    assert hs(xml) == ["who: Doe", "what: T", "when: (:unav)", "where: https://a.example/1"]
    assert "dc:contributor (1), ore:Aggregation (1)" in read(xml)[1][0].message


def test_attributes_say_who_only_advised_and_which_date_is_a_change():
    xml = (
        f'<dc {DC}><dc:title>T</dc:title><dc:contributor role="advisor">A</dc:contributor>'
        '<dc:date opf:event="modification">1990</dc:date><dc:date>2001</dc:date></dc>'
    )
    assert hs(xml)[:3] == ["who: (:unav)", "what: T", "when: 2001"]


def test_a_record_saved_without_its_metadata_wrapper():
    assert "what: T" in hs(oai_record(dc(title="T")).replace("<metadata>", "").replace("</metadata>", ""))


def test_a_thumbnail_is_not_the_subject():
    (record,), _ = read(dc(title="T", identifier=["https://a.example/1.JPG", "https://a.example/1"]))
    assert record.subject == "https://a.example/1"


def test_an_item_of_a_dspace_archive_is_one_record():
    members = {
        "dublin_core.xml": '<dublin_core><dcvalue element="title">T</dcvalue></dublin_core>',
        "metadata_dcterms.xml": '<dublin_core schema="dcterms"><dcvalue element="spatial">Kent</dcvalue></dublin_core>',
        "contents": "a.pdf\tbundle:ORIGINAL\n",
        "license.txt": "NOTE: place your own licence here\n",
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in members.items():
            archive.writestr(f"item_1/{name}", text)
    records, problems = read(data.getvalue())
    assert [it.citation.title for it in records] == ["T"]
    assert [it.code for it in problems] == ["passed-over", "skipped-member", "skipped-member"]
