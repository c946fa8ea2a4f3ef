"""`replay`: recheck a certificate with the kernel alone."""

import argparse
import json
from pathlib import Path

from verify.budget import budget
from verify.cli.status import EXIT_STATUS
from verify.errors import printable
from verify.kernel.calculus import RejectedError
from verify.kernel.certificate import check, load


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a certificate from `prove --certificate` or `check --certificates`")
    parser.add_argument("--timeout", type=float, default=10, metavar="S", help="seconds of CPU to allow (default 10)")


def run(arguments: argparse.Namespace) -> int:
    try:
        with budget(arguments.timeout):
            certificate = load(arguments.file)
            verdict, reason = check(certificate), ""
    except RejectedError as error:
        verdict, reason = "undecided", f"the certificate is rejected: {error}"
    shown = {key: certificate[key] for key in ("statement", "where")}
    witness = certificate["witness"] if verdict in ("refuted", "undefined") else None
    if arguments.json:
        print(json.dumps({"verdict": verdict, **shown, "witness": witness, "reason": reason}))
    else:
        lines = [f"{verdict}: {reason or shown['statement']}", *(f"  where {text}" for text in shown["where"])]
        lines += [f"  at {name} = {value}" for name, value in (witness or {}).items()]
        print("\n".join(map(printable, lines[: 1 if reason else None])))
    return EXIT_STATUS[verdict]
