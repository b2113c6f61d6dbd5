"""What a report needs to know of one record. Workers find this beside the checks."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.identifiers.recognition import Reading
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.subject import candidates_of, subject_of
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import EARLIEST_YEAR, LATEST_YEAR
from kernel_rdf.model.terms import BY_LABEL, FOUR_HS, HEADER_IDENTIFIER, SHADOW_IDENTIFIER, WHERE, WHO, Term
from kernel_rdf.model.value import atom
from kernel_rdf.validation.gaps import describes_object, gaps_in
from kernel_rdf.validation.placeholders import placeholder_in
from kernel_rdf.validation.record_checks import check_records

_SCHEME_NAMES = {"hdl": "Handle", "arxiv": "arXiv", "oclcnum": "OCLC number"}
_LONGEST_TEXT = 300


class Facts(NamedTuple):
    """`hs` and `elements` say of each label that the record has whether it holds a real value."""

    is_described: bool
    hs: dict[str, bool]
    elements: dict[str, bool]
    year: int | None
    names: tuple[str, ...]
    subjects: tuple[str, ...]
    schemes: tuple[str, ...]


def check_and_describe(entries: Iterable[Entry], reporter: Reporter) -> Iterator[object]:
    """What `check_records` gives, and each record's facts."""
    for entry in entries:
        yield from check_records([entry], reporter)
        yield _facts_of(entry)


def _facts_of(entry: Entry) -> Facts:
    groups = groups_of(entry)
    candidates = candidates_of(entry, groups, SILENT)
    derived = derive(entry, groups, candidates, subject_of(entry, candidates), SILENT)

    def texts(predicate: str) -> list[str]:
        return [text for name, text, _ in derived if name == predicate]

    def real(term: Term) -> tuple[str, ...]:
        found = (text for text in texts(DCTERMS + term.dublin_core) if not _stands_in(term, text))
        return tuple(dict.fromkeys(text[:_LONGEST_TEXT] for text in found))

    elements: dict[str, bool] = {}
    for term, values, _ in groups:
        if term not in (HEADER_IDENTIFIER, SHADOW_IDENTIFIER):
            is_real = any(not (value.is_missing or _stands_in(term, value.text)) and value.text for value in values)
            elements[term.label] = elements.get(term.label, False) or bool(is_real)
    hs = {}
    if is_described := describes_object(entry):
        gaps = gaps_in(groups, derived)
        hs = {h.label: h not in gaps and (h is WHERE or bool(real(h))) for h in FOUR_HS if gaps.get(h, True)}
    year = next(map(int, texts(EARLIEST_YEAR) or texts(LATEST_YEAR)), None)
    schemes = dict.fromkeys(_scheme_of(reading) for term, reading in candidates if term.kind != "target")
    names, subjects = real(WHO), real(BY_LABEL["subject"])
    return Facts(is_described, hs, elements, year, names, subjects, tuple(schemes) or ("no identifier",))


def _stands_in(term: Term, text: str) -> bool:
    found = placeholder_in(term, atom(text))
    return bool(found and found.is_certain)


def _scheme_of(reading: Reading) -> str:
    if reading.info:
        name = reading.info.removeprefix("info:").partition("/")[0]
        return _SCHEME_NAMES.get(name, name.upper())
    if uri := reading.urn or reading.iri:
        scheme, second, *_ = uri.upper().split(":")
        return second if scheme == "URN" else "web address" if scheme in ("HTTP", "HTTPS") else scheme
    return "local or unrecognised"
