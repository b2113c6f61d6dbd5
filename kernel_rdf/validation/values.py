"""Values that are legal, but probably not what their author meant."""

from collections.abc import Iterator

from kernel_rdf.dates import is_temper, to_temper
from kernel_rdf.errors.problems import excerpt, printable
from kernel_rdf.identifiers.recognition import recognize, unregistered_namespace
from kernel_rdf.mapping.subject import is_usable, leading
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, IDENTIFIER, WHERE, Term
from kernel_rdf.model.value import Peers, Value, atoms, is_empty, separator_before
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.value_writer import write_values
from kernel_rdf.validation import mojibake
from kernel_rdf.validation.gaps import expects_codes
from kernel_rdf.validation.labels import Fault, closest
from kernel_rdf.validation.placeholders import placeholder_in


def value_faults(entry: Entry) -> Iterator[Fault]:
    """Unknown codes, dates that are not TEMPER, placeholders, odd info: URIs, split titles and mojibake."""
    dialect = DIALECTS[entry.outline.dialect]
    takes_codes = expects_codes(entry)
    for term, values, index in groups_of(entry, everything=True):
        faults = [fault for value in atoms(values) for fault in _atom_faults(index, term, value)]
        if takes_codes:
            faults += _placeholder_faults(index, term, values)
        if term.kind in ("date", "period") and dialect.expects_temper(term):
            faults += _date_faults(index, term, values, takes_codes)
        if term.kind == "title" and sum(not is_empty(value) for value in values) > 1:
            name = entry.outline.names[index]
            mark = "|;" if entry.outline.fields[index].parts else f"{printable(name)}:;"
            message = f'the ";" after {excerpt(values[0].text[-40:])} splits the title'
            message += f'; to keep it whole, start it with "{mark}" or write %sc'
            faults.append(Fault(index, "split-title", message, _as_one_title(values)))
        yield from faults


def _atom_faults(index: int, term: Term, value: Value) -> Iterator[Fault]:
    for code in value.codes:
        if code not in VALUE_CODES:
            meant = closest(code.lower()[:10], list(VALUE_CODES))
            hint = f"; did you mean (:{meant})?" if meant else ""
            message = f"(:{printable(code)}) is not a standard value code{hint}"
            yield Fault(index, "unknown-code", message, meant and f"(:{meant})")
    text = value.text
    if found := mojibake.first_in(text):
        near = excerpt(text[max(0, found.start() - 15) : found.end() + 15])
        meant = mojibake.probable(found[0])
        hint = f": {excerpt(found[0])} is probably {excerpt(meant)}" if meant else ""
        message = f"{near} seems to have been decoded in the wrong encoding{hint}"
        yield Fault(index, "mojibake", message, mojibake.repaired(text))
    if text[:6].lstrip("<").lower().startswith("info:") and not text[5:6].isspace():
        reading = recognize(text)
        # The subject rules warn of faults in the values that they read.
        if reading.fault and term not in (WHERE, IDENTIFIER, HEADER_IDENTIFIER):
            yield Fault(index, *reading.fault)
        if reading.info and (namespace := unregistered_namespace(reading.info)):
            yield Fault(
                index,
                "unregistered-namespace",
                f"{excerpt(namespace)} is not a registered info: namespace, in {excerpt(text)}",
            )


def _as_one_title(values: Peers) -> str:
    first, *others = (write_values((value,)).strip() for value in values)
    marks = (separator_before(value).replace(";", "%sc") for value in values[1:])
    return first + "".join(mark + text for mark, text in zip(marks, others, strict=True))


def _placeholder_faults(index: int, term: Term, values: Peers) -> Iterator[Fault]:
    for value in leading(values):
        if found := placeholder_in(term, value, len(values) == 1):
            coded = f"(:{found.code}) {value.text}"
            doubt = "stands for a missing value;" if found.is_certain else "may stand for a missing value; if so,"
            yield Fault(index, "placeholder", f"{excerpt(value.text)} {doubt} write {printable(coded)}", coded)


def _date_faults(index: int, term: Term, values: Peers, takes_codes: bool) -> Iterator[Fault]:
    for value in leading(values):
        if is_usable(value) and not value.codes and not is_temper(value.text):
            if takes_codes and placeholder_in(term, value):
                continue
            spelling = to_temper(value.text)
            hint = f"; write {printable(spelling)}" if spelling else ""
            yield Fault(index, "not-temper", f"the date {excerpt(value.text)} is not TEMPER{hint}", spelling)
