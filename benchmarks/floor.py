"""The floor: a bare loop that splits lines and joins strings. It checks nothing, and its output is often wrong."""

import sys
from collections.abc import Iterable, Iterator

TERMS = {"who": ("h1", "creator"), "what": ("h2", "title"), "when": ("h3", "date"), "where": ("h4", "identifier")}


def records(lines: Iterable[str]) -> Iterator[list[list[str]]]:
    """Each record's labels and values."""
    elements: list[list[str]] = []
    for line in lines:
        if not line.strip():
            if elements:
                yield elements
            elements = []
        elif line[0] in " \t" and elements:
            elements[-1][1] += " " + line.strip()
        else:
            label, _, value = line.partition(":")
            elements.append([label, value.strip()])
    if elements:
        yield elements


def main(path: str) -> None:
    with open(path, encoding="utf-8") as lines, open(sys.stdout.fileno(), "w", encoding="utf-8") as output:
        for elements in records(lines):
            subject, triples = "", []
            for label, value in elements:
                if label in TERMS:
                    number, name = TERMS[label]
                    text = value.replace("\\", "\\\\").replace('"', '\\"')
                    triples += [f'erc:{number} "{text}"', f'dcterms:{name} "{text}"']
                    subject = value if label == "where" else subject
            output.write(f"<{subject}>\n    " + " ;\n    ".join(triples) + " .\n\n")


if __name__ == "__main__":
    main(sys.argv[1])
