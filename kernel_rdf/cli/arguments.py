"""The arguments that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from functools import partial

from kernel_rdf import formats
from kernel_rdf.cli.console import Console
from kernel_rdf.mapping.to_triples import PROFILES
from kernel_rdf.pipeline.options import ChoiceOptions, InputOptions, ReadOptions
from kernel_rdf.syntax.dialects import DIALECTS


def add_files_argument(parser: ArgumentParser) -> None:
    """What is read, and how."""
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="*",
        help="a file in any format, also in gzip or zip, or a folder (default: stdin)",
    )
    add_input_arguments(parser)
    add_jobs_argument(parser)


def add_input_arguments(parser: ArgumentParser) -> None:
    """How files are read."""
    group = parser.add_argument_group("reading")
    names = ", ".join(form.name for form in formats.READ)
    add = group.add_argument
    add("--from", dest="from_format", metavar="FORMAT", help=f"{names} (default: by content, then file name)")
    add("--encoding", metavar="NAME", help="the input's encoding (default: Unicode, else Windows-1252)")
    add("--dialect", choices=DIALECTS, help="read ANVL as this dialect; write records from RDF in it")
    add("--subject", metavar="TEMPLATE", help="make subjects from a template such as 'info:ark/{what}'")
    add(
        "--keep-whole",
        metavar="LABEL",
        action="append",
        default=[],
        help="do not split this label at ; or | (repeatable)",
    )
    add("--public-only", action="store_true", help="leave out EZID records that are not public")
    add("--context", metavar="FILE", help="a JSON-LD context, for output and for input that only names one")
    add("--label-namespace", metavar="IRI", help="the namespace of labels that are not Kernel terms")
    add("--strict", action="store_true", help="hold input to the letter of the drafts, and stop at the first fault")
    add("--sheet", metavar="NAME", help="the sheet of a workbook to read, by name or number (default: the first)")
    add("--map", metavar="FILE", help="a table (DCTAP) that says what your own labels mean")
    add_choice_arguments(parser)
    add_verbose_argument(parser)


def add_choice_arguments(parser: ArgumentParser) -> None:
    """Which records go on, and what of them."""
    add = parser.add_argument_group("choosing").add_argument
    add("--match", metavar="PATTERN", help="keep the records in which this regular expression occurs, in any case")
    add("--match-label", metavar="LABEL", help="look for the pattern only under this label")
    words = "keep only these elements or columns, as in who,what (repeatable)"
    add("--labels-only", metavar="LABELS", type=lambda text: text.split(","), action="extend", default=[], help=words)
    add("--as-erc", action="store_true", help="retell each record as an ERC: who, what, when and where")


def choice_options(options: Namespace) -> ChoiceOptions:
    """What `add_choice_arguments` parsed, as keyword arguments."""
    labels = [name.strip() for name in options.labels_only if name.strip()]
    return ChoiceOptions(
        match=options.match, match_label=options.match_label, labels_only=labels, as_erc=options.as_erc
    )


def add_verbose_argument(parser: ArgumentParser) -> None:
    """Whether problems of one kind are cut short."""
    parser.add_argument("-v", "--verbose", action="store_true", help="print every problem, not a few of each kind")


def add_jobs_argument(parser: ArgumentParser) -> None:
    """How many processes share the work."""
    words = "processes to use (default: by the input's size)"
    parser.add_argument("--jobs", metavar="N", type=partial(count_from, 1), help=words)


def count_from(least: int, text: str) -> int:
    """The type of an argument that is a count."""
    if not (text.isdecimal() and int(text) >= least):
        raise ArgumentTypeError(f"{text!r} is not a number from {least} up")
    return int(text)


def add_output_arguments(parser: ArgumentParser, default: str) -> None:
    """Where and how records are written."""
    group = parser.add_argument_group("writing")
    names = ", ".join(form.name for form in formats.WRITTEN)
    add = group.add_argument
    add("-o", "--output", metavar="OUT", default="-", help="the file to write, whole or not at all (default: stdout)")
    add("--to", dest="to_format", metavar="FORMAT", help=f"{names} (default: by OUT's name, else {default})")
    add(
        "--profile",
        choices=PROFILES,
        default="full",
        help="all three layers (default), Kernel only, or Dublin Core only",
    )


def input_options(options: Namespace) -> InputOptions:
    """What `add_input_arguments` parsed, but for the format, as keyword arguments."""
    return InputOptions(
        dialect=options.dialect,
        encoding=options.encoding,
        subject=options.subject,
        keep_whole=options.keep_whole,
        strict=options.strict,
        public_only=options.public_only,
        context=options.context,
        label_namespace=options.label_namespace,
        sheet=options.sheet,
        map=options.map,
        **choice_options(options),
    )


def read_options(options: Namespace, console: Console) -> ReadOptions:
    """The same, with problems going to the console."""
    return ReadOptions(**input_options(options), on_warning=console.report, on_error=console.report)
