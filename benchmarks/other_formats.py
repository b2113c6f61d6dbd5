"""The varied corpus as a table and as an OAI-PMH response, and what the peers need to convert them."""

import csv
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

import kernel_rdf
from benchmarks.corpus import write_varied

_OAI_START = """<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2024-01-01T00:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="oai_dc">https://archive.example/oai</request><ListRecords>
"""
_OAI_RECORD = """<record><header><identifier>oai:archive.example:{number}</identifier><datestamp>2024-01-01</datestamp>
</header><metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
 xmlns:dc="http://purl.org/dc/elements/1.1/">
{elements}</oai_dc:dc></metadata></record>
"""
_PROPERTIES = {"who": "creator", "what": "title", "when": "date", "where": "identifier"}
_RML = """@prefix rr: <http://www.w3.org/ns/r2rml#> . @prefix rml: <http://semweb.mmlab.be/ns/rml#> .
@prefix ql: <http://semweb.mmlab.be/ns/ql#> . @prefix dcterms: <http://purl.org/dc/terms/> .
<#records> rml:logicalSource [ rml:source "{table}" ; rml:referenceFormulation ql:CSV ] ;
    rr:subjectMap [ rr:template "https://archive.example/{{where}}" ] {properties} .
"""
_RML_PROPERTY = '; rr:predicateObjectMap [ rr:predicate dcterms:{name} ; rr:objectMap [ rml:reference "{column}" ] ]'


def _rows(folder: Path, count: int) -> Iterator[list[str]]:
    write_varied(folder / "varied.anvl", count)
    for record in kernel_rdf.read(folder / "varied.anvl"):
        yield ["; ".join(value.text for value in record.get(h) if not value.codes) for h in _PROPERTIES]


def write_table(path: Path, count: int) -> None:
    """Write who, what, when and where as CSV."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_PROPERTIES)
        writer.writerows(_rows(path.parent, count))


def write_oai(path: Path, count: int) -> None:
    """Write one page of oai_dc records."""
    with path.open("w", encoding="utf-8") as file:
        file.write(_OAI_START)
        for number, row in enumerate(_rows(path.parent, count)):
            pairs = [("creator", name) for name in row[0].split("; ")] + [*zip(_PROPERTIES.values(), row, strict=True)][
                1:
            ]
            elements = "".join(f"<dc:{name}>{escape(text)}</dc:{name}>\n" for name, text in pairs if text)
            file.write(_OAI_RECORD.format(number=number, elements=elements))
        file.write("</ListRecords></OAI-PMH>\n")


def morph_command(python: str, table: Path) -> list[str]:
    """Morph-KGC on one core, with a mapping that gives each column its Dublin Core property and does no more."""
    properties = "".join(_RML_PROPERTY.format(name=name, column=column) for column, name in _PROPERTIES.items())
    (mapping := table.with_suffix(".rml.ttl")).write_text(_RML.format(table=table, properties=properties), "utf-8")
    settings = f"[CONFIGURATION]\noutput_file={table}.nt\nnumber_of_processes=1\n[Table]\nmappings={mapping}\n"
    table.with_suffix(".ini").write_text(settings, "utf-8")
    return [python, "-m", "morph_kgc", str(table.with_suffix(".ini"))]


def catmandu_command(response: Path) -> list[str]:
    """Catmandu's OAI-PMH importer on a file, giving each element its Dublin Core property."""
    fixes = [f"move_field({name},dct_{name})" for name in _PROPERTIES.values()]
    kept = ",".join(f"dct_{name}" for name in _PROPERTIES.values())
    fix = ";".join([*fixes, f"retain(_id,{kept})", "append(dct_identifier.*,'@')"])
    importer = ["OAI", "--url", response.as_uri(), "--metadataPrefix", "oai_dc"]
    return ["catmandu", "convert", *importer, "to", "RDF", "--type", "NTriples", "--fix", fix]
