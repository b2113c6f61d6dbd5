"""`kernel-rdf tidy`. The counts go to standard error, so that the records or the diff can be piped."""

import sys
from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import counted
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.tidying import Tidying, tidy

_KINDS = {
    "dates": "dates written as TEMPER",
    "placeholders": "placeholders given a Kernel code",
    "mojibake": "values with garbled characters restored",
    "titles": "titles with a semicolon kept whole",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="a file in any format (default: stdin)")
    add("-o", "--output", metavar="OUT", help="the file to write, which may be FILE itself (default: stdout)")
    add("--diff", action="store_true", help="print the changes as a unified diff; without -o, write nothing else")
    add = parser.add_argument_group("repairs").add_argument
    for kind, words in _KINDS.items():
        add(f"--no-{kind}", dest=kind, action="store_false", help=f"switch off: {words}")
    add = parser.add_argument_group("reading").add_argument
    add("--from", dest="from_format", metavar="FORMAT", help="the input's format (default: by content, then file name)")
    add("--encoding", metavar="NAME", help="the input's encoding (default: Unicode, else Windows-1252)")
    add("--dialect", choices=DIALECTS, help="read ANVL as this dialect")
    add("--subject", metavar="TEMPLATE", help="the template that you convert or load with, whose subjects must stay")
    add("--keep-whole", metavar="LABEL", action="append", default=[], help="do not split this label at ; or |")
    add("--context", metavar="FILE", help="a JSON-LD context, for output and for input that only names one")
    add("--sheet", metavar="NAME", help="the sheet of a workbook to read, by name or number (default: the first)")
    add("--map", metavar="FILE", help="a table (DCTAP) that says which of your own labels are dates, names or titles")
    arguments.add_verbose_argument(parser)


def run(options: Namespace, console: Console) -> int:
    if options.diff and options.output == "-":
        raise UsageError("the diff and the records cannot both go to standard output")
    target = options.output or (None if options.diff else "-")
    done = tidy(
        options.file,
        target,
        from_format=options.from_format,
        encoding=options.encoding,
        dialect=options.dialect,
        subject=options.subject,
        keep_whole=options.keep_whole,
        context=options.context,
        sheet=options.sheet,
        map=options.map,
        on_warning=console.report,
        on_error=console.report,
        **{kind: getattr(options, kind) for kind in _KINDS},
    )
    if options.diff:
        sys.stdout.write(done.diff)
    sys.stdout.flush()
    console.close()
    console.say(_summary(done, "Mended" if target else "Would mend"))
    return 0


def _summary(done: Tidying, verb: str) -> str:
    records = counted(done.records, "record")
    lines = [f"{verb} {done.changed:,} of {records}:" if done.changed else f"Nothing to mend in {records}."]
    lines += [f"{count:>9,}  {_KINDS[kind]}" for kind, count in done.mended.items()]
    if done.pinned:
        lines.append(f"{done.pinned:>9,}  records with no identifier given a comment that keeps their subject")
    lines.append("Left, as validate shows:" if done.left else "No problems are left.")
    return "\n".join(lines + [f"{count:>9,}  {code}" for code, count in done.left.items()])
