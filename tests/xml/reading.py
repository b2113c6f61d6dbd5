"""Reading some bytes as a user would, with all that is said about them."""

import io

import kernel_rdf

DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'


def read(data, **options):
    problems = []
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return list(kernel_rdf.read(file, on_warning=problems.append, on_error=problems.append, **options)), problems


def lines(data, *labels):
    """The lines of the only record that have these labels."""
    (record,), _ = read(data)
    return [line for line in str(record).splitlines() if line.partition(":")[0] in labels]


def hs(data):
    return lines(data, "who", "what", "when", "where", "in")


def dc(**elements):
    listed = {name: [texts] if isinstance(texts, str) else texts for name, texts in elements.items()}
    body = "".join(f"<dc:{name}>{text}</dc:{name}>" for name, texts in listed.items() for text in texts)
    return f"<oai_dc:dc {DC}>{body}</oai_dc:dc>"


def oai_record(metadata, identifier="oai:example.org:1"):
    header = f"<header><identifier>{identifier}</identifier><datestamp>2024-02-12</datestamp></header>"
    return f"<record>{header}<metadata>{metadata}</metadata></record>\n"


def response(body):
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n{body}</OAI-PMH>'
