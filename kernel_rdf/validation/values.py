"""Values that are legal, but probably not what their author meant."""

import re
from collections.abc import Iterator

from kernel_rdf.dates import is_temper, to_temper
from kernel_rdf.errors.problems import excerpt, printable
from kernel_rdf.identifiers.recognition import recognize, unregistered_namespace
from kernel_rdf.mapping.subject import is_usable, leading
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, IDENTIFIER, WHERE, Term
from kernel_rdf.model.value import Peers, Value, atoms, is_empty
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.validation.labels import Fault, closest

# UTF-8 that was read as Windows-1252 or Latin-1: a lead byte, then continuation bytes.
_CONTINUATION = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
_MOJIBAKE = f"[ÂÃÄÅÎÐÑ]{_CONTINUATION}|[\xe1-\xef]{_CONTINUATION}{{2}}|\ufffd"


def value_faults(entry: Entry) -> Iterator[Fault]:
    """Unknown codes, dates that are not TEMPER, odd info: URIs, split titles and mojibake."""
    dialect = DIALECTS[entry.outline.dialect]
    for term, values, index in groups_of(entry, everything=True):
        faults = [fault for value in atoms(values) for fault in _atom_faults(term, value)]
        if term.kind in ("date", "period") and dialect.expects_temper(term):
            faults += _date_faults(values)
        if term.kind == "title" and sum(not is_empty(value) for value in values) > 1:
            name = entry.outline.names[index]
            mark = "|;" if entry.outline.fields[index].parts else f"{printable(name)}:;"
            message = f'the ";" after {excerpt(values[0].text[-40:])} splits the title'
            faults.append(("split-title", f'{message}; to keep it whole, start it with "{mark}" or write %sc'))
        yield from ((index, code, message) for code, message in faults)


def _atom_faults(term: Term, value: Value) -> Iterator[tuple[str, str]]:
    for code in value.codes:
        if code not in VALUE_CODES:
            meant = closest(code.lower()[:10], list(VALUE_CODES))
            hint = f"; did you mean (:{meant})?" if meant else ""
            yield "unknown-code", f"(:{printable(code)}) is not a standard value code{hint}"
    text = value.text
    if not text.isascii() and (found := re.search(_MOJIBAKE, text)):
        near = excerpt(text[max(0, found.start() - 15) : found.end() + 15])
        meant = _repaired(found[0])
        hint = f": {excerpt(found[0])} is probably {excerpt(meant)}" if meant else ""
        yield "mojibake", f"{near} seems to have been decoded in the wrong encoding{hint}"
    if text[:6].lstrip("<").lower().startswith("info:") and not text[5:6].isspace():
        reading = recognize(text)
        # The subject rules warn of faults in the values that they read.
        if reading.fault and term not in (WHERE, IDENTIFIER, HEADER_IDENTIFIER):
            yield reading.fault
        if reading.info and (namespace := unregistered_namespace(reading.info)):
            yield (
                "unregistered-namespace",
                f"{excerpt(namespace)} is not a registered info: namespace, in {excerpt(text)}",
            )


def _repaired(garbled: str) -> str | None:
    data = b"".join(char.encode("cp1252", "ignore") or char.encode("latin-1", "ignore") for char in garbled)
    return data.decode("utf-8", "ignore") or None


def _date_faults(values: Peers) -> Iterator[tuple[str, str]]:
    for value in leading(values):
        if is_usable(value) and not value.codes and not is_temper(value.text):
            spelling = to_temper(value.text)
            hint = f"; write {printable(spelling)}" if spelling else ""
            yield "not-temper", f"the date {excerpt(value.text)} is not TEMPER{hint}"
