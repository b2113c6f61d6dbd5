"""Finding the records in XML, whatever is wrapped around them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from typing import NamedTuple, NoReturn

from kernel_rdf.errors import InputError, limits
from kernel_rdf.errors.problems import counted, excerpt, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.xml.scanner import Scanner, Tag
from kernel_rdf.mapping.xml_records.kinds import kind_of
from kernel_rdf.mapping.xml_records.trees import local_name

_DUBLIN_CORE_PREFIX = re.compile(r"""xmlns(?::([^\s=]++))?\s*=\s*["']https?://purl\.org/dc/(?:elements|terms)""")
_ERROR_CODE = re.compile(r"""\bcode\s*=\s*["']([^"']*)""")
_COLLECTIONS = ("records", "collection", "modsCollection", "ListRecords", "GetRecord", "searchRetrieveResponse")
_OTHER_VERBS = ("Identify", "ListSets", "ListMetadataFormats", "ListIdentifiers")
# What these hold describes a file or its handling, and not the object.
_NOT_SEARCHED = ("RDF", "amdSec", "fileSec", "structMap")
# DataONE divides one record between these two.
_RECORD_HALVES = ("simpleDc", "dcTerms")
# Profiles such as RIOXX have these in namespaces of their own, and may give an agent in parts.
_BESIDE_DUBLIN_CORE = ("creator", "author", "contributor", "publisher", "publication_date", "isShownAt")
_FARTHEST_FIRST_RECORD = 4_000_000


class Cut(NamedTuple):
    """The XML of one record. It is None if the record is too large."""

    kind: str
    xml: str | None
    line: int
    depth: int


@dataclass(slots=True)
class _Wrapper:
    name: str
    line: int
    dublin_core_prefixes: frozenset[str]  # those that it declares itself
    attributes: str = ""
    # Any element is a record if it has Dublin Core elements in it, with a title among them.
    dublin_core: list[str] = field(default_factory=list)
    size: int = 0
    characters_read: int = 0
    has_title: bool = False
    others: Counter[str] = field(default_factory=Counter)
    cuts_before: int = 0


class Cutter:
    """Iterates over a document's records. Several documents may follow each other."""

    def __init__(self, text: Iterator[str], source: str | None, reporter: Reporter) -> None:
        self._scanner = Scanner(text, source)
        self._source = source
        self._reporter = reporter
        self._open = [_Wrapper("", 1, frozenset({"dc", "dcterms"}))]
        self._root = ""
        self._cuts = 0
        self._may_be_empty = False
        self._dublin_core_read = 0  # characters, in the elements that are still open
        self.unplaced: Counter[str] = Counter()

    def __iter__(self) -> Iterator[Cut]:
        scanner = self._scanner
        while True:
            tag = scanner.next_tag()
            if scanner.last_text and len(self._open) == 1:
                message = f"the text {excerpt(scanner.last_text.strip())} is outside the XML, and is skipped"
                self._reporter.fault("stray-text", message, self._source, scanner.line)
            if not tag:
                break
            self._root = self._root or tag.name
            if cut := self._end(tag.name) if tag.is_end else self._start(tag):
                self._cuts += 1
                yield cut
            elif not self._cuts and scanner.characters > _FARTHEST_FIRST_RECORD + self._dublin_core_read:
                self._refuse_root()
        if not (self._cuts or self._may_be_empty):
            self._refuse_root()
        if len(self._open) > 1:
            scanner.refuse(f"{excerpt(self._open[-1].name)} has no end; the file may have been cut short")
        if not self._cuts:
            self._reporter.notice("no-records", "this XML holds no record", self._source)

    def _refuse_root(self) -> NoReturn:
        message = f"this seems to be XML with the root {excerpt(self._root)}, not RDF/XML or records of a known kind"
        raise InputError(message, "unknown-format", self._source, self._open[min(1, len(self._open) - 1)].line)

    def _start(self, tag: Tag) -> Cut | None:
        scanner, parent, depth = self._scanner, self._open[-1], len(self._open) - 1
        name, outer = local_name(tag.name), local_name(parent.name)
        child, attributes = ("", "") if tag.is_empty else scanner.first_child()
        if kind := kind_of(name, local_name(child), outer, tag.attributes + attributes):
            line, xml = scanner.line, scanner.take_element(tag)
            # The first description in METS is the object's. The others repeat it, or describe its parts.
            if outer != "xmlData" or not any(self._is_described_mets(it) for it in self._open):
                return Cut(kind, xml, line, depth)
            self.unplaced["dmdSec"] += 1
            return None
        prefixes = frozenset(_DUBLIN_CORE_PREFIX.findall(tag.attributes) if "xmlns" in tag.attributes else ())
        prefix = tag.name.rpartition(":")[0]
        is_dublin_core = prefix in prefixes or any(prefix in it.dublin_core_prefixes for it in self._open)
        if depth and ((not child and is_dublin_core) or (prefix and name in _BESIDE_DUBLIN_CORE)):
            self._add_dublin_core(tag, self._open[-2] if outer in _RECORD_HALVES and depth > 1 else parent)
        elif depth and name in _NOT_SEARCHED:
            scanner.take_element(tag)
        elif outer == "OAI-PMH" and name in _OTHER_VERBS:
            message = f"this is OAI-PMH's answer to {name}, which holds no records; ListRecords gives them"
            raise InputError(message, "unknown-format", self._source, scanner.line)
        elif depth >= limits.NESTING:
            scanner.refuse(limits.TOO_DEEP, "too-deep")
        else:
            if name in _COLLECTIONS and not child:
                self._may_be_empty |= not depth or name != "collection"
            if name not in _RECORD_HALVES and len(parent.others) < limits.NESTING:
                parent.others[tag.name] += 1
            kept = tag.attributes if name == "error" else ""
            self._open.append(_Wrapper(tag.name, scanner.line, prefixes, kept, cuts_before=self._cuts))
            return self._end(tag.name) if tag.is_empty else None
        return None

    def _is_described_mets(self, wrapper: _Wrapper) -> bool:
        return local_name(wrapper.name) == "mets" and self._cuts > wrapper.cuts_before

    def _add_dublin_core(self, tag: Tag, record: _Wrapper) -> None:
        before = self._scanner.characters
        xml = self._scanner.take_element(tag)
        read = len(xml) if xml else self._scanner.characters - before + limits.RECORD_BYTES
        record.characters_read += read
        self._dublin_core_read += read
        record.size += len(xml) if xml else limits.RECORD_BYTES + 1
        record.has_title |= local_name(tag.name) == "title"
        if xml and record.size <= limits.RECORD_BYTES:
            record.dublin_core.append(xml)

    def _end(self, name: str) -> Cut | None:
        if name != self._open[-1].name:
            self._scanner.refuse(f"the end tag of {excerpt(name)} does not match the element that is open")
        closed = self._open.pop()
        self._dublin_core_read -= closed.characters_read
        name, text = local_name(name), self._scanner.last_text.strip()
        if name == "error" and local_name(self._open[-1].name) == "OAI-PMH":
            self._report_error(closed, " ".join(unescape(text).split()))
        elif name == "resumptionToken":
            self._may_be_empty = True
            if text:
                message = (
                    f"this is only one page of a longer list, with {counted(self._cuts, 'record')}; "
                    "kernel-rdf harvest fetches them all"
                )
                self._reporter.notice("one-page", message, self._source, closed.line)
        elif closed.has_title and self._cuts == closed.cuts_before:
            self.unplaced.update(closed.others)
            xml = f"<dc>{''.join(closed.dublin_core)}</dc>" if closed.size <= limits.RECORD_BYTES else None
            return Cut("dc", xml, closed.line, len(self._open) - 1)
        elif closed.dublin_core:
            self.unplaced[closed.name] += 1
        return None

    def _report_error(self, error: _Wrapper, text: str) -> None:
        code = found[1] if (found := _ERROR_CODE.search(error.attributes)) else ""
        self._may_be_empty = True
        if code != "noRecordsMatch":
            message = f"this is the OAI-PMH error {excerpt(code)}" + (text and f": {printable(text, 200)}")
            raise InputError(message, "oai-error", self._source, error.line)
