"""A record as a reference: in a sentence, in RIS and in BibTeX. No text of the record can end a line or a field."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.model.entry import groups_of
from kernel_rdf.model.value import natural_text
from kernel_rdf.model.word_order import from_trailing_comma
from kernel_rdf.web.views.dates import readable_date
from kernel_rdf.web.views.facts import Facts
from kernel_rdf.web.views.summary import Summary
from kernel_rdf.web.views.wording import as_uri

_BREAKS = re.compile("[\\s\x00-\x1f\x7f-\x9f]++")
_NAMES_IN_A_SENTENCE = 20
_RIS_TYPES = {
    "Book": "BOOK",
    "Chapter": "CHAP",
    "Dataset": "DATA",
    "ScholarlyArticle": "JOUR",
    "Thesis": "THES",
    "Report": "RPRT",
    "Map": "MAP",
    "AudioObject": "SOUND",
    "VideoObject": "VIDEO",
    "SoftwareApplication": "COMP",
    "SoftwareSourceCode": "COMP",
}
_TEX = str.maketrans(
    {it: "\\" + it for it in "#$%&_"}
    | {
        character: f"\\text{name}{{}}"
        for character, name in zip(
            "\\{}~^<>|",
            ("backslash", "braceleft", "braceright", "asciitilde", "asciicircum", "less", "greater", "bar"),
            strict=True,
        )
    }
)


class Reference(NamedTuple):
    """All that a citation is made from. `address` is the identifier as a link, if it can be one."""

    record: Record
    summary: Summary
    facts: Facts
    address: str

    def as_text(self) -> str:
        """Creators (date). Title. Publisher. Identifier"""
        citation = self.summary.citation
        names = [
            *citation.creators[:_NAMES_IN_A_SENTENCE],
            *["and others"][: len(citation.creators) > _NAMES_IN_A_SENTENCE],
        ]
        date = f"({readable_date(citation.dates[0]) if citation.dates else 'n.d.'})"
        title = citation.title or "[Untitled]"
        parts = [f"{'; '.join(names)} {date}", title] if names else [f"{title} {date}"]
        parts += self.facts.texts("publisher")[:1]
        sentences = (part if part.endswith((".", "?", "!")) else part + "." for part in parts)
        return _one_line(" ".join([*sentences, self.address or self.summary.identifier])) + "\n"

    def as_ris(self) -> str:
        """One entry for a reference manager."""
        facts, dates = self.facts, self.summary.citation.dates
        fields: dict[str, Iterable[str | None]] = {
            "TY": [_RIS_TYPES.get(facts.kind, "GEN")],
            "AU": self._names(),
            "TI": [self.summary.citation.title],
            "PY": [self._year()],
            "DA": [it.replace("-", "/") for it in dates[:1] if re.fullmatch(r"[0-9]{4}(-[0-9]{2}){2}", it)],
            "PB": facts.texts("publisher")[:1],
            "AB": [" ".join(facts.texts("description"))],
            "KW": facts.texts("subject"),
            "LA": facts.texts("language")[:1],
            "DO": [self._doi()],
            "UR": [as_uri(self.address)],
            "ID": [self.summary.identifier],
            "N1": [self._date_note()],
        }
        lines = [f"{tag}  - {_one_line(text)}" for tag, texts in fields.items() for text in texts if text]
        return "".join(f"{line}\r\n" for line in [*lines, "ER  - ", ""])

    def as_bibtex(self, number: int = 0) -> str:
        """One entry. `number` tells apart the keys of records that share an identifier."""
        title, doi = self.summary.citation.title, self._doi()
        # Braces keep BibTeX from taking apart a name that is not known to be a surname and a forename.
        names = [_tex(it) if _is_surname_first(it) else f"{{{_tex(it)}}}" for it in self._names()]
        fields = {
            "author": " and ".join(names),
            "title": title and f"{{{_tex(title)}}}",
            "year": self._year(),
            "publisher": _tex("".join(self.facts.texts("publisher")[:1])),
            # These two are read verbatim, so nothing in them can be escaped.
            "doi": doi if re.fullmatch(r"[\w./:;()<>-]*+", doi, re.ASCII) else "",
            "url": as_uri(self.address),
            "note": _tex("; ".join(filter(None, [self._date_note(), self.summary.identifier]))),
        }
        key = re.sub("[^A-Za-z0-9]++", "_", self.summary.identifier)[-80:] + f"_{number + 1}" * bool(number)
        body = ",\n".join(f"  {name} = {{{text}}}" for name, text in fields.items() if text)
        return f"@{'book' if self.facts.kind == 'Book' else 'misc'}{{{key},\n{body}\n}}\n"

    def _names(self) -> list[str]:
        """The creators, each with the surname first where the record has it so."""
        (entry,) = entries_in(self.record)
        values = (it for term, values, _ in groups_of(entry) if term.dublin_core == "creator" for it in values)
        typed = {natural_text(it, "name"): it.text.rstrip(", ") for it in values if not it.subvalues}
        return [typed.get(name, name) for name in self.summary.citation.creators]

    def _year(self) -> str:
        first = (self.summary.citation.years or (None,))[0]
        return str(first) if first and first > 0 else ""

    def _date_note(self) -> str:
        """The date in full, where a year alone would claim more than the record does."""
        dates = self.summary.citation.dates
        is_plain = not dates or (len(dates) == 1 and re.fullmatch(r"[0-9]{4}(-[0-9]{2}){0,2}(T.*)?", dates[0]))
        return "" if is_plain else "Date: " + "; ".join(map(readable_date, dates))

    def _doi(self) -> str:
        return self.summary.identifier.removeprefix("doi:") if self.summary.subject.startswith("info:doi/") else ""


def _is_surname_first(name: str) -> bool:
    is_one_name = name.count(",") == 1 and " and " not in f" {_one_line(name).lower()} "
    return is_one_name and "," not in from_trailing_comma(name + ",", "name")


def _one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).strip()


def _tex(text: str) -> str:
    return _one_line(text).translate(_TEX)
