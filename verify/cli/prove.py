"""`prove`: decide one relation."""

import argparse
import json
import sys
from pathlib import Path

from verify.cli.status import EXIT_STATUS
from verify.files import write_atomically
from verify.prover import prove


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("statement", help='a relation, such as "1 + x <= exp(x)"')
    parser.add_argument("--where", action="append", default=[], metavar="COND", help="a condition; may be repeated")
    parser.add_argument("--timeout", type=float, default=10, metavar="S", help="seconds to search (default 10)")
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="save the evidence for `replay`")
    parser.add_argument("--explain", action="store_true", help="print the proof")


def run(arguments: argparse.Namespace) -> int:
    decision = prove(arguments.statement.strip(), [text.strip() for text in arguments.where], timeout=arguments.timeout)
    for warning in decision.warnings:
        print(f"socs-verify: warning: {warning}", file=sys.stderr)
    if arguments.certificate and decision.certificate:
        write_atomically(arguments.certificate, json.dumps(decision.certificate) + "\n")
    elif arguments.certificate:
        print("socs-verify: no certificate was written, as there is no verdict to certify", file=sys.stderr)
    if arguments.json:
        result = {
            "verdict": decision.verdict,
            "witness": (decision.certificate or {}).get("witness"),
            "reason": decision.reason,
            "vacuous": decision.vacuous,
            "warnings": decision.warnings,
        }
        print(json.dumps(result | ({"explanation": decision.explanation()} if arguments.explain else {})))
    else:
        print(f"{decision.verdict}: {decision.reason}" if decision.reason else decision.verdict)
        if arguments.explain and decision.verdict == "proved":
            print(decision.explanation())
    return EXIT_STATUS[decision.verdict]
