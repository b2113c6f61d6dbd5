"""What a format is, what its reader is given, and what it gives back."""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any, NamedTuple

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.mapping.to_triples import Profile
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label_map import LabelMap
from kernel_rdf.model.outline import DialectName


class Sample(NamedTuple):
    """The start of an input. `text` has no leading comments, and is empty while formats of bytes are tried."""

    data: bytes
    text: str


class Format(NamedTuple):
    """One row of the table. Its code is named as `module:name`, so that only the formats in use are imported."""

    name: str
    title: str
    media_type: str
    extensions: tuple[str, ...]
    other_names: tuple[str, ...] = ()
    recognizes: Callable[[Sample], object] | None = None
    reader: str = ""  # a function of an Input, the Reading and a Reporter, which returns the input's pieces
    writer: str = ""  # makes a Writer from the Writing
    becomes: str = "anvl"  # what `convert` writes unless it is told otherwise
    family: str = ""  # content cannot tell these formats apart, so a file's name does
    reads_bytes: bool = False
    reads_dialect: bool = False  # --dialect says how to read it, rather than what its records become
    has_comments: bool = False  # lines that start with #
    own_mark: str = "layout"  # a text that a file has if this package wrote it
    keeps_all: bool = True  # a record comes back whole from what is written


def loaded(path: str) -> Any:
    """The code that a row names."""
    module, _, name = path.partition(":")
    return getattr(import_module(f"kernel_rdf.formats.{module}"), name)


class Input(NamedTuple):
    """One file, or one member of an archive. It must be read before the next is asked for."""

    name: str | None
    format: Format
    start: str
    text: Iterator[str]  # all of it, in stretches that end at line ends; empty for a format of bytes
    blocks: Iterator[bytes]  # empty for a format of text
    is_member: bool  # of an archive or a folder, and so to be skipped unless it holds records
    in_folder: bool = False


class Piece(NamedTuple):
    """Some of an input's records. A piece with a `size` can be pickled, and needs nothing from the others."""

    read: Callable[[Reporter], Iterable[Entry]]
    size: int | None = None  # about as many characters as the same records would have in ANVL
    line: int | None = None


class Choice(NamedTuple):
    """Which records go on, and what of them."""

    match: str | None = None
    match_label: str | None = None
    labels: tuple[str, ...] = ()
    as_erc: bool = False


class Reading(NamedTuple):
    """Checked options of reading, in a form that can be sent to another process."""

    format: Format | None = None
    dialect: DialectName | None = None
    encoding: str | None = None
    subject: str | None = None
    keep_whole: tuple[str, ...] = ()
    strict: bool = False
    public_only: bool = False
    context_json: str | None = None
    label_namespace: str | None = None
    choice: Choice | None = None
    sheet: str | None = None
    map: LabelMap | None = None


class Writing(NamedTuple):
    """Checked options of writing, in a form that can be sent to another process."""

    format: Format
    profile: Profile = "full"
    dialect: DialectName | None = None
    context_json: str | None = None
    label_namespace: str | None = None
    with_origins: bool = False
