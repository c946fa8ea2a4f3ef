"""`socs-verify report`."""

import argparse
import json
import sys
from pathlib import Path

from verify.cli.check import add_shared_arguments, library_of, results_of
from verify.errors import InputError, printable
from verify.report import terminal
from verify.report.data import results_json
from verify.report.markup import FRONT
from verify.report.output import HTML, Report, planned_figures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", "--output", type=Path, default=Path(), metavar="DIR", help="where to write (default: here)"
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="keep the report as it is; exit 1 unless it is current")
    mode.add_argument("--force", action="store_true", help="replace an existing report even if a check fails")
    parser.add_argument("--html", action="store_true", help=f"also write {HTML}, one file that needs no network")
    add_shared_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    folder = arguments.out
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out takes a folder, and {folder} is a file")
    library = library_of(arguments)
    drawings = planned_figures(library)
    results = results_of(arguments, library, cached=False)  # an older proof in the cache may use other lemmas
    report = Report(results, drawings, folder)
    stale = report.stale() if arguments.check else []
    writes = not arguments.check and (results.status == 0 or arguments.force or not (folder / FRONT).exists())
    if writes:
        report.write(force=arguments.force)
        message = f"Wrote {folder / FRONT}."
    elif arguments.check:
        message = f"Out of date: {', '.join(stale)}. Run `socs-verify report`." if stale else f"{FRONT} is current."
    else:
        message = f"Kept the old {folder / FRONT}, because a check did not pass; --force replaces it."
    if arguments.html and (writes or arguments.check):  # it is not committed, so `--check` does not compare it
        report.write_html()
        message += f" Wrote {folder / HTML}."
    if arguments.json:
        print(json.dumps(results_json(results) | {"written": writes, "stale": stale}, indent=2))
    else:
        terminal.say_results(results, each_claim=False)
    print(printable(message), file=sys.stderr if arguments.json else sys.stdout)
    return results.status or int(bool(stale))
