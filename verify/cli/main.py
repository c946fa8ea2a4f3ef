"""Dispatch to one module a command. Each has `add_arguments(parser)` and `run(arguments) -> exit status`."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from verify.cli.faults import INTERRUPTED, guarded, watch_for_interrupts

COMMANDS = {
    "check": "check claims and what they rest on",
    "report": "check all claims and write REPORT.md",
    "show": "show one claim and its evidence",
    "prove": "decide one relation",
    "bound": "enclose the infimum and supremum of an expression",
    "replay": "recheck a certificate with the kernel alone",
    "run": "run an online algorithm on an instance",
    "compare": "run several online algorithms on the same arrivals",
    "audit": "check the relations in a LaTeX source",
    "tune": "search a proof's free constants for the best ratio",
    "stress": "search for the worst instance for a theorem",
}


def _protect_minus(word: str) -> str:
    """A leading space stops argparse from reading the formula `-x^2 <= 0` as an option."""
    is_option = word == "-h" or (word.startswith("--") and word[2:3].isalpha()) or word == "--"
    return f" {word}" if word.startswith("-") and not is_option else word


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import, so only on request

        print(parser.prog, version("socs-verify"))
        parser.exit()


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. Exit status: 0 holds, 1 false or undefined, 2 bad input, 3 undecided, 4 could not run."""
    if argv is not None:
        return guarded(partial(_dispatch, list(argv)))
    watch_for_interrupts()  # the process is ours
    if (status := guarded(partial(_dispatch, sys.argv[1:]))) == INTERRUPTED:
        os._exit(status)  # a normal exit would wait for a solver's thread
    gc.freeze()  # or the interpreter would look through every term once more as it exits
    return status


def _dispatch(words: list[str]) -> int:
    gc.set_threshold(100_000, 20, 50)  # the caches of terms live long, and frequent collections only rescan them
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name in any script must print on any terminal
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="socs-verify", description="Check the mathematics of a paper.")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:  # importing only the chosen command keeps start-up short
            module = import_module(f"verify.cli.{name}")
            module.add_arguments(command)
            command.add_argument("--json", action="store_true", help="print JSON alone on standard output")
    arguments = parser.parse_args([_protect_minus(word) for word in words])
    return int(module.run(arguments))
