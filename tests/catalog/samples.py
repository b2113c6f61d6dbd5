"""Records for the catalogue's tests, and ways to look at what a catalogue holds."""

import io

from kernel_rdf import Record

ONLY_EMBEDDED = ["embedded"]
ONLY_REMOTE = ["oxigraph", "virtuoso"]
# Its second record is refused: it is EZID's answer to a request that failed.
WITH_A_BAD_RECORD = "erc: A | Sound | 2000 | ark:/99999/sound\n\nerror: bad request - no such identifier\n"


def numbered(count, edition="old", start=0):
    return [
        Record(who=f"Author {n} {edition}", what=f"Title {n} {edition}", when="1950", where=f"ark:/99999/n{n}")
        for n in range(start, start + count)
    ]


def anvl(text):
    return io.StringIO(text)


def exported(catalog, format="anvl", **options):
    buffer = io.BytesIO()
    catalog.export(buffer, format, **options)
    return buffer.getvalue().decode()


def triples(catalog):
    return sorted(catalog.query("SELECT ?s ?p ?o { ?s ?p ?o }").serialize("tsv").splitlines())


def titles(records):
    return sorted(str(record.what) for record in records)
