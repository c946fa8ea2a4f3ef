"""`socs-verify show`."""

import argparse
import json

from verify.checks.reading.lookup import claims_at_line, dependents
from verify.cli.check import add_shared_arguments, library_of, results_of
from verify.report import terminal
from verify.report.data import claim_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("id", nargs="?", metavar="ID", help="a claim's id or a statement's number")
    which.add_argument("--line", type=int, metavar="N", help="the claim that covers this line of the paper's source")
    add_shared_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    library = library_of(arguments)
    by_line = arguments.id is None
    ids = claims_at_line(library, arguments.line) if by_line else [c.id for c in library.lookup(arguments.id)]
    results = results_of(arguments, library, ids)
    if arguments.json:
        found = [claim_json(results.claims[i]) | {"used_by": dependents(library, i)} for i in ids]
        print(json.dumps(found[0] | {"also": found[1:]}, indent=2))
        return results.status
    for position, claim_id in enumerate(ids):
        print(end="\n" * bool(position))
        terminal.say_claim(results, claim_id, dependents(library, claim_id))
    if by_line:
        terminal.say_errata(results, arguments.line)
    terminal.say_problems(results)
    return results.status
