"""`audit PAPER`: check the numbers in a LaTeX source."""

import argparse
import json

from verify.latex import audit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="a .tex file, a folder, or an arXiv .tar.gz or .zip")
    parser.add_argument(
        "--all", action="store_true", help="also list the statements, what holds, and what is skipped and why"
    )


def run(arguments: argparse.Namespace) -> int:
    result = audit(arguments.paper)
    if arguments.json:
        print(json.dumps(result.to_json(), indent=2))
    else:
        print(*result.messages(everything=arguments.all), result.summary(), sep="\n")
    return 1 if result.failures else 0
