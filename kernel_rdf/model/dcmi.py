"""The local labels that name a DCMI term: `dc.X`, `dcterms.X`, `dcterms:X` and DSpace's `dc.element.qualifier`."""

import re

# Each element with its refinements, and then the terms that refine none.
_FAMILIES = {
    "contributor": "",
    "coverage": "spatial temporal",
    "creator": "",
    "date": "available created dateAccepted dateCopyrighted dateSubmitted issued modified valid",
    "description": "abstract tableOfContents provenance",
    "format": "extent medium",
    "identifier": "bibliographicCitation",
    "language": "",
    "publisher": "",
    "relation": "conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy isReplacedBy isRequiredBy "
    "isVersionOf references replaces requires",
    "rights": "accessRights license rightsHolder",
    "source": "",
    "subject": "",
    "title": "alternative",
    "type": "",
    "audience": "educationLevel mediator",
    "accrualMethod": "",
    "accrualPeriodicity": "",
    "accrualPolicy": "",
    "instructionalMethod": "",
}
_DSPACE = {
    "creator": "contributor.author",
    "contributor": "contributor.advisor contributor.editor contributor.illustrator contributor.other",
    "dateAccepted": "date.accessioned",
    "dateCopyrighted": "date.copyright",
    "dateSubmitted": "date.submitted",
    "modified": "date.updated",
    "description": "description.sponsorship description.statementofresponsibility description.uri description.version",
    "format": "format.mimetype",
    "bibliographicCitation": "identifier.citation",
    "identifier": "identifier.uri identifier.doi identifier.govdoc identifier.isbn identifier.ismn identifier.issn "
    "identifier.sici identifier.other",
    "language": "language.iso language.rfc3066",
    "isPartOf": "relation.ispartofseries",
    "relation": "relation.uri",
    "rights": "rights.uri",
    "rightsHolder": "rights.holder",
    "source": "source.uri relation.isbasedon",
    "subject": "subject.classification subject.ddc subject.lcc subject.lcsh subject.mesh subject.other",
}
TERM_NAMES = tuple(name for element, names in _FAMILIES.items() for name in (element, *names.split()))
_BY_SPELLING = {
    **{name.lower(): name for name in TERM_NAMES},
    **{f"{element}.{name.lower()}": name for element, names in _FAMILIES.items() for name in names.split()},
    **{spelling: name for name, spellings in _DSPACE.items() for spelling in spellings.split()},
}
# DSpace puts a language in square brackets. An ERC's label can hold no colon, and gets an underscore for it.
_LABEL = re.compile(r"(?:dc[.:]|dcterms[.:_])([a-z0-9.]+)(?:\[[\w-]*\])?")


def term_named_by(label: str) -> str:
    """The DCMI term of a normalised label, or nothing.

    >>> [term_named_by(it) for it in ("dc.ispartof", "dc.date.accessioned", "dc.publisher.place", "extent")]
    ['isPartOf', 'dateAccepted', '', '']
    """
    found = _LABEL.fullmatch(label)
    return _BY_SPELLING.get(found[1], "") if found else ""
