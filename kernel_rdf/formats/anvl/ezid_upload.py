"""Records as the body of a request that creates or changes an identifier in EZID."""

import re
from collections.abc import Iterable, Iterator

from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.writing import Writer
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.terms import IDENTIFIER, WHERE
from kernel_rdf.model.value import atom, atoms
from kernel_rdf.syntax.dialects import EZID
from kernel_rdf.syntax.editing import in_dialect
from kernel_rdf.syntax.items import Item, items_of

_SETTABLE = ("_owner", "_target", "_profile", "_status", "_export", "_crossref")
# These would send a visitor back to EZID, and round for ever.
_RESOLVER = re.compile(
    r"https?://(?:www\.|dx\.)?(?:doi\.org|n2t\.net|n2t\.info|arks\.org|identifiers\.org|ezid\.cdlib\.org)/", re.I
)


class UploadWriter(Writer):
    """The identifier goes in a request's address, so here it is a comment."""

    separator = "\n"

    def render(self, entries: Iterable[Entry], reporter: Reporter) -> Iterator[str]:
        return (_upload_of(entry, reporter) for entry in entries)


def _upload_of(original: Entry, reporter: Reporter) -> str:
    entry, subject = in_dialect(original, EZID.name, reporter), subject_for(original)
    items, left_out = [], []
    for item in items_of(entry):
        name = item.name.lower()
        if item.is_header:
            continue
        if item.embedded or not name.startswith("_"):
            items.append(item)
        elif name == "_crossref" and item.values and item.values[0].text.lower().startswith("yes"):
            # EZID reports the state of the registration after the word.
            items.append(Item(name, (atom("yes"),)))
        elif name in _SETTABLE and name != "_crossref":
            items.append(item._replace(name=name))
        else:
            left_out.append(printable(item.name))
    if left_out:
        message = f"<{printable(subject, 100)}>: EZID lets no client set {', '.join(left_out)}, so the upload has none"
        reporter.notice("not-settable", message, original.source, original.line_of())
    names = [item.name.lower() for item in items if item.values and not item.embedded]
    if "_profile" not in names and (profile := _profile_of([item.name.lower() for item in items])):
        items = [Item("_profile", (atom(profile),)), *(item for item in items if item.name != "_profile")]
    if "_target" not in names and (target := _target_of(original)):
        items = [Item("_target", (atom(target),)), *(item for item in items if item.name != "_target")]
    body = EZID.write(EZID.assemble(items)) if items else ""
    return f"# {printable(_identifier_of(entry, subject), 4096)}\n{body}"


def _profile_of(names: list[str]) -> str | None:
    """EZID reads a citation only from the labels of the record's profile."""
    titles = {"datacite": "datacite", "crossref": "crossref", "erc.what": "erc", "dc.title": "dc"}
    by_title = (profile for name, profile in (titles | {"datacite.title": "datacite"}).items() if name in names)
    by_prefix = (it for it in ("erc", "dc", "datacite") if any(name.partition(".")[0] == it for name in names))
    return next(by_title, None) or next(by_prefix, None)


def _target_of(entry: Entry) -> str | None:
    groups = groups_of(entry)
    texts = (
        value.text
        for wanted in (WHERE, IDENTIFIER)
        for term, values, _ in groups
        if term is wanted
        for value in atoms(values)
        if value.codes in ((), ("at",))
    )
    # In EZID's dialect one value may list several addresses.
    addresses = (recognize(part).iri or "" for text in texts for part in re.split(r" ?; ", text))
    return next((it for it in addresses if it.startswith(("http://", "https://")) and not _RESOLVER.match(it)), None)


def _identifier_of(entry: Entry, subject: str) -> str:
    if entry.outline.has_header and entry.values[0]:
        return next(atoms(entry.values[0])).text
    return subject.replace("info:ark/", "ark:/", 1).replace("info:doi/", "doi:", 1)
