"""The `kernel-rdf` command. Each subcommand is a module: arguments in, one library call, text out."""

import argparse
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from kernel_rdf.cli.commands import COMMANDS
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.terminal import guard_standard_output
from kernel_rdf.errors import KernelError, RecordError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.version import VERSION


def build_parser(commands: Sequence[str]) -> argparse.ArgumentParser:
    """The whole command line, with the arguments of the given commands filled in."""
    parser = argparse.ArgumentParser(
        prog="kernel-rdf",
        description="Library and archive records (ERC in ANVL, spreadsheets, XML, MARC) to linked data, and back.",
        epilog="Run kernel-rdf COMMAND --help for a command's options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (summary, example) in COMMANDS.items():
        subparser = subparsers.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"example:\n  kernel-rdf {name} {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        # Only the module of the command that is run gets imported, which keeps the start quick.
        if name in commands:
            module = import_module(f"{__name__}.{name.replace('-', '_')}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run, parser=subparser)
    return parser


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = build_parser(arguments[:1])
    if not arguments:
        parser.print_help(sys.stderr)
        raise SystemExit(2)
    options, unknown = parser.parse_known_args(arguments)
    if unknown:
        # Files may stand on both sides of an option, which argparse allows only one level down.
        again: argparse.Namespace = options.parser.parse_intermixed_args(
            arguments[1:], argparse.Namespace(command=options.command)
        )
        return again
    return options


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    console = Console()
    # Records make no cycles, and the default threshold has the collector look for them all the time.
    gc.set_threshold(50_000)
    options = _parse(list(sys.argv[1:] if arguments is None else arguments))
    guard_standard_output()
    console.verbose = getattr(options, "verbose", False)
    if threading.current_thread() is threading.main_thread():
        # Unwind as Ctrl-C does, so that workers and temporary files are cleared away.
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        status: int = options.run(options, console)
        sys.stdout.flush()
        return max(status, int(console.errors > 0))
    except KernelError as error:
        console.fail(error.problem)
        return 1 if isinstance(error, RecordError) else 2
    except BrokenPipeError:
        _drop_output()
        console.silence()
        return int(console.errors > 0)
    except (OSError, MemoryError) as error:
        _drop_output()
        console.fail(Problem("error", "system-error", str(error) or "there is not enough memory"))
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    finally:
        console.close()
        _flush_quietly()


def _flush_quietly() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()


def _drop_output() -> None:
    """Keep Python from complaining at exit about output that it cannot flush."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
