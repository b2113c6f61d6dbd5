"""What a sequence of labels means. Most records of a file share one, so it is worked out once."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from kernel_rdf.model import label
from kernel_rdf.model.meaning import NO_MEANINGS, Meanings
from kernel_rdf.model.properties import mapped_term
from kernel_rdf.model.terms import BY_LABEL, ERC_STORY, HEADER_IDENTIFIER, SHADOW_IDENTIFIER, STORY_PARTS, Term

DialectName: TypeAlias = Literal["erc", "ezid", "plain"]

BATCH_HEADER = "::"
REPLY_HEADER = "success"

# Larger outlines are rare, and would make the caches large.
CACHED_FIELDS = 64
_CACHED_CHARACTERS = 2000


class Field(NamedTuple):
    """One label in its place."""

    name: str
    term: Term
    parts: tuple[Term, ...]  # what the `|` parts of a story or header are; empty for any other label
    primary: bool  # False from a second `erc:` on
    embedded: bool  # inside the `erc` value of an EZID record
    is_header: bool
    segment: bool  # in a stretch where bare h's belong to another story


@dataclass(frozen=True, slots=True, eq=False)
class Outline:
    """A record without its values."""

    dialect: DialectName
    fields: tuple[Field, ...]
    names: tuple[str, ...]
    has_header: bool
    embedded: range
    is_erc: bool
    visibility: tuple[int, ...]  # where EZID's _status and _export stand
    terms: tuple[tuple[int, Term, tuple[Term, ...], bool], ...]  # of each field, as the hottest loop unpacks them
    meanings: Meanings = NO_MEANINGS  # a map's, also of labels that the record may gain later

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        # Terms are compared by identity, so a copy must look them up again.
        plain = (self.dialect, self.names, self.has_header, self.embedded)
        return (_restored, (*plain, self.meanings)) if self.meanings else (outline_of, plain)

    @property
    def used_meanings(self) -> Meanings:
        """Those of the labels that the record has."""
        return self.meanings and frozenset(field.term.meaning for field in self.fields if field.term.meaning)


def outline_of(
    dialect: DialectName, names: tuple[str, ...], has_header: bool = False, embedded: range = range(0)
) -> Outline:
    """Interpret labels in order. With `has_header`, the first name is one of the two headers."""
    if len(names) <= CACHED_FIELDS and sum(map(len, names)) <= _CACHED_CHARACTERS:
        return _build_cached(dialect, names, has_header, embedded)
    return _build(dialect, names, has_header, embedded)


def _build(dialect: DialectName, names: tuple[str, ...], has_header: bool, embedded: range) -> Outline:
    fields: list[Field] = []
    segment: Term | None = None
    ercs = 0
    for index, name in enumerate(names):
        if has_header and index == 0:
            fields.append(
                Field(name, HEADER_IDENTIFIER, (HEADER_IDENTIFIER, SHADOW_IDENTIFIER), True, False, True, False)
            )
            continue
        if embedded and index == embedded.stop:
            segment, ercs = None, 1
        term, base, has_synonym = label.resolve(name)
        if term.kind == "story":
            segment = term if base in label.SEGMENTS else None
            # An embedded record may repeat the label that holds it.
            ercs += term is ERC_STORY and not (embedded and index == embedded.start)
        elif segment and not has_synonym and term.story == "erc" and base == term.label:
            term = BY_LABEL.get(segment.label.removesuffix("erc") + base, term)
        fields.append(Field(name, term, STORY_PARTS.get(term, ()), ercs < 2, index in embedded, False, bool(segment)))
    visibility = tuple(index for index, field in enumerate(fields) if field.term.label in ("_status", "_export"))
    terms = tuple((index, field.term, field.parts, field.primary) for index, field in enumerate(fields))
    return Outline(dialect, tuple(fields), names, has_header, embedded, ercs > 0, visibility, terms)


_build_cached = lru_cache(maxsize=512)(_build)


def mapped_outline(outline: Outline, meanings: Meanings) -> Outline:
    """The same labels with these meanings, in place of any that they had."""
    if meanings == outline.meanings:
        return outline
    return (_map_cached if len(outline.names) <= CACHED_FIELDS else _map)(outline, meanings)


def _map(outline: Outline, meanings: Meanings) -> Outline:
    plain = outline_of(outline.dialect, outline.names, outline.has_header, outline.embedded)
    by_key = {meaning.key: meaning for meaning in meanings}
    fields = tuple(
        field._replace(term=mapped_term(field.term, meaning))
        if label.is_mappable(field.term) and (meaning := by_key.get(label.map_key(field.name)))
        else field
        for field in plain.fields
    )
    terms = tuple((index, field.term, field.parts, field.primary) for index, field in enumerate(fields))
    return replace(plain, fields=fields, terms=terms, meanings=meanings)


_map_cached = lru_cache(maxsize=512)(_map)


def _restored(
    dialect: DialectName, names: tuple[str, ...], has_header: bool, embedded: range, meanings: Meanings
) -> Outline:
    return mapped_outline(outline_of(dialect, names, has_header, embedded), meanings)
