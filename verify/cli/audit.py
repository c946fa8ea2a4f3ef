"""`socs-verify audit`: check the numbers in a LaTeX source."""

import argparse
import json
import sys

from verify.latex import audit

_INSTALLED = ""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="a .tex file, a folder, or an arXiv .tar.gz or .zip")
    parser.add_argument(
        "--claims",
        metavar="PATH",
        nargs="?",
        const=_INSTALLED,
        help="also tie statements and decimals to a claims file or folder (without PATH: the installed claims)",
    )
    parser.add_argument(
        "--all", action="store_true", help="also list the statements, what holds, and what is skipped and why"
    )


def run(arguments: argparse.Namespace) -> int:
    result, ties = audit(arguments.paper), None
    if arguments.claims is not None:
        # Imported here because the claim framework takes longer to load than most audits take to run.
        from verify.checks import load
        from verify.report.ties import tie

        ties = tie(result, load(arguments.claims or None))
    if arguments.json:
        print(json.dumps(result.to_json() | ({"ties": ties.to_json()} if ties else {}), indent=2))
    else:
        messages = [*result.messages(everything=arguments.all), *(ties.messages() if ties else ())]
        text = "\n".join([*messages, result.summary(), *([ties.summary()] if ties else ())])
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 1 if result.failures or (ties and ties.problems) else 0
