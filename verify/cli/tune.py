"""`socs-verify tune`."""

import argparse
import json
from functools import partial

from verify.checks.tuning.search import tune
from verify.cli.check import add_shared_arguments, library_of, results_of
from verify.errors import InputError
from verify.report import terminal
from verify.report.data import tuned_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="CONSTANT", help="what to improve (default: each headline)")
    parser.add_argument("--digits", type=int, default=5, metavar="N", help="decimals of the result (default: 5)")
    add_shared_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    library = library_of(arguments)
    names = dict.fromkeys(arguments.names or [headline.constant for headline in library.headlines])
    if not names:
        raise InputError("the claims have no headline; name the constant to improve")
    found = []
    for name in names:
        found.append(tune(library, name, partial(results_of, arguments, quick=True), digits=arguments.digits))
        if not arguments.json:
            terminal.say_tuned(found[-1])
    if arguments.json:
        print(json.dumps({"tuned": [tuned_json(tuned) for tuned in found]}, indent=2))
    return 3 if any(tuned.results and not tuned.settings for tuned in found) else 0
