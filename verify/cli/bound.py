"""`bound`: enclose the infimum and supremum of an expression."""

import argparse
import json
import sys
from dataclasses import asdict

from verify.cli.status import EXIT_STATUS
from verify.prover import bound


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expression", help='a formula, such as "x*exp(-x)"')
    parser.add_argument("--where", action="append", default=[], metavar="COND", help="a condition; may be repeated")
    parser.add_argument("--digits", type=int, default=6, metavar="N", help="decimal places (default 6)")
    parser.add_argument("--timeout", type=float, default=10, metavar="S", help="seconds to search (default 10)")


def run(arguments: argparse.Namespace) -> int:
    bounds = bound(arguments.expression, arguments.where, digits=arguments.digits, timeout=arguments.timeout)
    for warning in bounds.warnings:
        print(f"socs-verify: warning: {warning}", file=sys.stderr)
    if arguments.json:
        print(json.dumps(asdict(bounds)))
    else:
        if bounds.verdict != "undefined":
            print(f"infimum  in [{bounds.min.lower}, {bounds.min.upper}]")
            print(f"supremum in [{bounds.max.lower}, {bounds.max.upper}]")
        if bounds.reason:
            print(f"{bounds.verdict}: {bounds.reason}")
    return EXIT_STATUS[bounds.verdict]
