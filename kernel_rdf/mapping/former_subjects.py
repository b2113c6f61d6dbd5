"""The subjects that release 1.0 gave to records, where today's rules give others."""

import re

from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.identifiers import info, urn
from kernel_rdf.identifiers.former import former_reading, is_ordinary, likely_spellings
from kernel_rdf.identifiers.iri import escape_component
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.mapping.subject import (
    NAMING_TERMS,
    Candidate,
    best_identifier,
    candidates_of,
    is_usable,
    leading,
    uuid_of,
)
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model.entry import Entry, Group, groups_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, Term
from kernel_rdf.model.value import is_bare

_ARK = "info:ark/"
_LOOSE_SEPARATOR = re.compile(r"\A[./]|(?<!http:)(?<!https:)[./]-*+(?:[./]|\Z)")
_NAME_BASED_UUID = r"urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-5[0-9a-f-]{21}"


def former_subjects(entry: Entry) -> list[str]:
    """The subjects, other than today's, under which the release may have stored this record. Most have none."""
    groups = groups_of(entry)
    subject, found = entry.subject, []
    if _may_have_moved(groups):
        own, former = best_identifier(candidates_of(entry, groups, SILENT)), best_identifier(former_candidates(groups))
        if (own or former) and subject in (None, own):
            subject = own or uuid_of(entry)
            found = [former or uuid_of(entry), *likely_spellings(own or "")]
    if subject is None:
        return []
    # A UUID that was made from the text has only ever had one spelling.
    if entry.subject and not re.fullmatch(_NAME_BASED_UUID, subject):
        found += likely_spellings(subject)
        if subject.startswith(_ARK):
            found += _as_a_template_spelled_it(subject, groups)
    return [it for it in dict.fromkeys(found) if it != subject]


def subject_today(stored: Entry) -> str:
    """Today's subject for a stored record. One that a template or RDF had settled is only respelled."""
    groups = groups_of(stored)
    if stored.subject and _may_have_moved(groups):
        former = best_identifier(former_candidates(groups))
        # The UUID is not worked out again, since the text may have been edited in the store.
        if stored.subject == former or (former is None and re.fullmatch(_NAME_BASED_UUID, stored.subject)):
            return subject_for(stored._replace(subject=None))
    return info.finish(urn.normalize(subject_for(stored)))


def former_candidates(groups: list[Group]) -> list[Candidate]:
    """What `candidates_of` gave in the release."""
    candidates = []
    for term, text in _identifying_texts(groups):
        name = "urn:" + text if term is HEADER_IDENTIFIER and text[:5].lower() == "uuid:" else text
        candidates.append((term, former_reading(name) or recognize(name)))
    return candidates


def _identifying_texts(groups: list[Group]) -> list[tuple[Term, str]]:
    return [
        (term, value.text)
        for term, values, _ in groups
        if term in NAMING_TERMS or term.kind == "target"
        for value in leading(values)
        if is_bare(value) or is_usable(value)
    ]


def _may_have_moved(groups: list[Group]) -> bool:
    for term, text in _identifying_texts(groups):
        if term is HEADER_IDENTIFIER and text[:5].lower() == "uuid:":
            return True
        if term in NAMING_TERMS and not is_ordinary(text):
            return True
    return False


def _as_a_template_spelled_it(subject: str, groups: list[Group]) -> list[str]:
    """The ARK with each value that may have filled it put back as it was typed."""
    found = []
    for _, values, _ in groups:
        for value in leading(values):
            if _LOOSE_SEPARATOR.search(value.text):
                typed = escape_component(value.text).replace("%2F", "/").replace("%3A", ":").replace("-", "")
                typed = re.sub("(?i).*ark:/*", "", typed) if "ark:" in typed.lower() else typed
                normal = re.sub(r"([./])[./]++", r"\1", typed).strip("./")
                start = subject.lower().rfind(normal.lower(), len(_ARK))
                if normal and start >= 0:
                    found.append(info.join(*info.split(subject[:start] + typed + subject[start + len(normal) :])))
    return [it for it in found if info.finish(it) == subject]
