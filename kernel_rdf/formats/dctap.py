"""Reading a map: a DCTAP profile, in any table format."""

import os
import re
from contextlib import suppress

from kernel_rdf.errors import RecordError, UsageError, limits
from kernel_rdf.errors.problems import counted, excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import Source, name_of
from kernel_rdf.formats.tables.grid import rows_in
from kernel_rdf.mapping.kernel import borrowed_term
from kernel_rdf.mapping.meanings import property_fault
from kernel_rdf.model import label
from kernel_rdf.model import namespaces as known
from kernel_rdf.model.label_map import LabelMap, Rule, choices_of, term_of
from kernel_rdf.model.properties import RELATORS
from kernel_rdf.model.statement import URL

PREFIXES = known.PREFIXES | {
    "dc": known.DC,
    "dce": known.DC,
    "dct": known.DCTERMS,
    "sdo": known.SCHEMA,
    "foaf": known.FOAF,
    "skos": known.SKOS,
    "rdf": known.RDF,
    "rdfs": known.RDFS,
    "relators": RELATORS,
    "marcrel": RELATORS,
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "dcat": "http://www.w3.org/ns/dcat#",
    "edm": "http://www.europeana.eu/schemas/edm/",
    "owl": "http://www.w3.org/2002/07/owl#",
    "prov": "http://www.w3.org/ns/prov#",
    "rdau": "http://rdaregistry.info/Elements/u/",
    "wdt": "http://www.wikidata.org/prop/direct/",
}
# The last two are what a draft adds for the person who fills it in.
_COLUMNS = (
    *("propertyLabel", "propertyID", "mandatory", "repeatable", "valueNodeType", "valueConstraint"),
    *("valueConstraintType", "note", "separator", "shapeID", "shapeLabel", "records", "sample"),
)
_TRUTH = {"": None} | dict.fromkeys(("true", "1", "yes", "y"), True) | dict.fromkeys(("false", "0", "no", "n"), False)
_CONSTRAINTS = ("", "picklist", "pattern", "iristem", "minlength", "maxlength")
_UNCHECKED_CONSTRAINTS = ("languagetag", "mininclusive", "maxinclusive")
_GUARD = re.compile(r"\A'(?=[=+@-])")
_TOO_LARGE = f"the map is larger than the limit of {limits.MAP_ROWS:,} rows or {limits.RECORD_BYTES // 2**20} MiB"


class _BadCell(Exception):
    """A column, and what is wrong with its cell."""


def read_map(source: Source | LabelMap, reporter: Reporter) -> LabelMap:
    """Every bad row is reported, and then the whole map is refused: half a map would give wrong records."""
    if isinstance(source, LabelMap):
        return source
    if not (isinstance(source, str | os.PathLike) or hasattr(source, "read")):
        raise UsageError(f"a map is a path or an open file, not {type(source).__name__}", "bad-map")
    name = name_of(source)
    errors: list[UsageError] = []
    rows = _rows_of(source, name, reporter)
    reader = _RowReader(rows, name, reporter)
    for number, cells in rows[reader.first :]:
        try:
            reader.take(number, cells)
        except _BadCell as fault:
            errors.append(UsageError(f"row {number}, {fault.args[0]}: {fault.args[1]}", "bad-map", name, number))
    reader.report_skipped()
    if len(errors) > 1 and reporter.on_error:
        for error in errors:
            reporter.on_error(error.problem)
        raise UsageError(f"the map has {counted(len(errors), 'bad row')}, so nothing is done", "bad-map", name)
    if errors:
        raise errors[0]
    return LabelMap(tuple(rule for _, rule in reader.rules.values()))


def _rows_of(source: Source, name: str | None, reporter: Reporter) -> list[tuple[int, list[str]]]:
    rows, size = [], 0
    try:
        # A row that the table reader refuses must not be passed over.
        for number, cells in rows_in(source, Reporter(reporter.on_warning)):
            rows.append((number, cells))
            if (size := size + len(cells) + sum(map(len, cells))) > limits.RECORD_BYTES or len(rows) > limits.MAP_ROWS:
                raise UsageError(_TOO_LARGE, "bad-map", name, number)
    except RecordError as error:
        if error.code != "record-too-large":
            raise
        raise UsageError(_TOO_LARGE, "bad-map", name, error.line) from None
    return rows


def _column(heading: str) -> str:
    key = re.sub(r"[\s_]", "", heading).lower()
    return next((column for column in _COLUMNS if column.lower() == key), heading.strip())


class _RowReader:
    def __init__(self, rows: list[tuple[int, list[str]]], source: str | None, reporter: Reporter) -> None:
        self._source, self._reporter = source, reporter
        found = next((at for at, (_, cells) in enumerate(rows) if "propertyLabel" in map(_column, cells)), None)
        if found is None:
            message = "the map has no propertyLabel column; `kernel-rdf map FILE` drafts one"
            raise UsageError(message, "bad-map", source)
        self.first, self._columns = found + 1, list(map(_column, rows[found][1]))
        for twice in (column for column in _COLUMNS if self._columns.count(column) > 1):
            raise UsageError(f"the map has the column {twice} twice", "bad-map", source, rows[found][0])
        self.rules: dict[str, tuple[int, Rule]] = {}  # by term, each with its row
        self._shapes: list[str] = []
        self._unused: dict[str, None] = {}
        self._skipped: dict[str, list[int]] = {}

    def take(self, number: int, cells: list[str]) -> None:
        if "".join(cells[len(self._columns) :]).strip():
            raise _BadCell(f"column {len(cells)}", "it has no heading; put quotation marks around a cell with a comma")
        texts = (_GUARD.sub("", cell.strip()) for cell in cells)
        row = dict.fromkeys(_COLUMNS, "") | dict(zip(self._columns, texts, strict=False))
        self._shapes += filter(None, [row["shapeID"]])
        if self._shapes and self._shapes[-1] != self._shapes[0]:
            self._skipped.setdefault("only the first shape describes a record", []).append(number)
        elif row["propertyLabel"]:
            self._unused |= {column: None for column, cell in row.items() if cell and column not in _COLUMNS}
            self._add(number, self._rule(number, row))
        elif row["propertyID"] or not row["shapeID"]:
            self._skipped.setdefault("a row needs a propertyLabel", []).append(number)

    def _rule(self, number: int, row: dict[str, str]) -> Rule:
        iri = _property(row["propertyID"])
        kind, constraint = _constraint(row["valueConstraintType"], row["valueConstraint"])
        if kind in _UNCHECKED_CONSTRAINTS:
            self._warn(f"row {number}, valueConstraintType: {row['valueConstraintType']} is not checked", number)
            kind = constraint = ""
        is_iri = _is_iri(row["valueNodeType"])
        return Rule(
            label.tidy(row["propertyLabel"]),
            iri,
            _truth(row, "mandatory"),
            _truth(row, "repeatable"),
            True if is_iri is None and (iri == URL or kind == "iristem") else is_iri,
            kind,
            constraint,
            row["note"],
            row["separator"],
        )

    def _add(self, number: int, rule: Rule) -> None:
        term = term_of(rule)
        if term.kind == "story":
            raise _BadCell("propertyLabel", f"{excerpt(rule.label)} opens a story; name its parts, such as who")
        usual = [start + term.dublin_core for start in (known.DCTERMS, known.DC) if term.dublin_core]
        if rule.property and not term.meaning and rule.property not in usual:
            kept = f"gives {known.short_name(usual[0])}" if usual else "keeps its meaning"
            self._warn(f"row {number}, propertyID: {excerpt(rule.label)} is not a local label, and {kept}", number)
            rule = rule._replace(property="")
        first, earlier = self.rules.setdefault(key := label.map_key(term.label), (number, rule))
        if first != number:
            # Profiles give a label two rows to say that its value is a literal or an IRI.
            if earlier._replace(is_iri=rule.is_iri, note=rule.note) != rule or earlier.is_iri == rule.is_iri:
                raise _BadCell("propertyLabel", f"{excerpt(rule.label)} is already in row {first}")
            self.rules[key] = first, earlier._replace(is_iri=None, note=f"{earlier.note} {rule.note}".strip())

    def report_skipped(self) -> None:
        if self._unused:
            self._warn(f"these columns of the map have no effect: {', '.join(map(excerpt, self._unused))}")
        for cause, numbers in self._skipped.items():
            self._warn(f"{counted(len(numbers), 'row is', 'rows are')} passed over: {cause}", numbers[0])

    def _warn(self, message: str, line: int | None = None) -> None:
        self._reporter.notice("unused-in-map", message, self._source, line)


def _property(cell: str) -> str:
    if not cell:
        return ""
    prefix, _, name = (iri := cell.removeprefix("<").removesuffix(">")).partition(":")
    if prefix.lower() in PREFIXES:
        iri = PREFIXES[prefix.lower()] + name
    elif prefix not in ("http", "https", "urn", "info", "tag", "ark"):
        raise _BadCell("propertyID", f"{excerpt(cell)} has no known prefix; give one such as dcterms:, or a full IRI")
    term = borrowed_term(iri) or (label.resolve(name).term if prefix == "erc" else None)
    if term and term.dublin_core:
        # Only the record's own elements are in the Kernel layer, so a map gives what they would give.
        return known.DCTERMS + term.dublin_core
    if fault := "is reserved for the record itself" if prefix == "erc" else property_fault(iri):
        raise _BadCell("propertyID", f"{excerpt(cell)} {fault}")
    return iri


def _truth(row: dict[str, str], column: str) -> bool | None:
    if row[column].lower() not in _TRUTH:
        raise _BadCell(column, f"{excerpt(row[column])} is neither true nor false")
    return _TRUTH[row[column].lower()]


def _is_iri(cell: str) -> bool | None:
    """A choice of node types, or one that a record cannot hold, says nothing."""
    kinds = set(re.findall(r"[^\s,;|]+", cell.lower().replace("uri", "iri")))
    if not kinds <= {"iri", "literal", "bnode"}:
        raise _BadCell("valueNodeType", f"{excerpt(cell)} is neither literal nor IRI")
    return "iri" in kinds if len(kinds - {"bnode"}) == 1 else None


def _constraint(named: str, text: str) -> tuple[str, str]:
    kind = named.lower()
    if kind not in _CONSTRAINTS + _UNCHECKED_CONSTRAINTS:
        raise _BadCell(
            "valueConstraintType", f"{excerpt(named)} is not picklist, pattern, IRIstem, minLength or maxLength"
        )
    if kind and not choices_of(Rule("", constraint_type=kind, constraint=text)):
        raise _BadCell("valueConstraint", f"it is empty, but {named} needs one")
    if kind.endswith("length") and not re.fullmatch("[0-9]{1,9}", text):
        raise _BadCell("valueConstraint", f"{excerpt(text)} is not a number of characters")
    if kind == "pattern":
        text = text[1:-1] if len(text) > 2 and text[0] == text[-1] == "/" else text
        if len(text) > limits.MAP_PATTERN_LENGTH:
            raise _BadCell(
                "valueConstraint", f"it is longer than the limit of {limits.MAP_PATTERN_LENGTH:,} characters"
            )
        with suppress(re.error, OverflowError, RecursionError):
            return kind, re.compile(text).pattern
        raise _BadCell("valueConstraint", f"{excerpt(text)} is not a regular expression")
    return kind, text
