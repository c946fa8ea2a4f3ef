"""`socs-verify audit`: check the relations in a LaTeX source."""

import argparse
import json
import os
import sys
from pathlib import Path

from verify.errors import InputError
from verify.files import write_atomically
from verify.latex import audit

_INSTALLED = ""
_WORTH_REPORTING = 20  # relations; fewer are done before a reader would wonder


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
        "--all", action="store_true", help="also list the statements, what holds, and what is not checked and why"
    )
    parser.add_argument("--html", metavar="FILE", type=Path, help="also write a page with the relations typeset")
    parser.add_argument("--jobs", type=int, metavar="N", help="worker processes (default: one for each core)")


def _show_progress(done: int, total: int) -> None:
    """A terminal gets one line that is rewritten and then cleared, and a log gets a line for each fifth."""
    if total < _WORTH_REPORTING:
        return
    text = f"audit: {done} of {total} relations with variables tried"
    if sys.stderr.isatty():
        print(f"\r{text}" if done < total else f"\r{' ' * len(text)}\r", end="", file=sys.stderr, flush=True)
    elif done == 1 or 5 * done // total > 5 * (done - 1) // total:
        print(text, file=sys.stderr, flush=True)


def run(arguments: argparse.Namespace) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = cores if arguments.jobs is None else arguments.jobs
    if arguments.html and arguments.html.suffix.lower() in (".tex", ".sty", ".cls", ".zip", ".gz"):
        raise InputError(f"--html {arguments.html} would overwrite a source; name a file that ends in .html")
    result, ties = audit(arguments.paper, jobs=jobs, progress=_show_progress), None
    if arguments.claims is not None:
        # Imported here because the claim framework takes longer to load than most audits take to run.
        from verify.checks import load
        from verify.report.ties import tie

        ties = tie(result, load(arguments.claims or None))
    if arguments.html:
        from verify.report.html.audit import audit_page

        write_atomically(arguments.html, audit_page(result, Path(arguments.paper).name or arguments.paper, ties))
    if arguments.json:
        print(json.dumps(result.to_json() | ({"ties": ties.to_json()} if ties else {}), indent=2))
    else:
        messages = [*result.messages(everything=arguments.all), *(ties.messages() if ties else ())]
        text = "\n".join([*messages, result.summary(), *([ties.summary()] if ties else ())])
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 1 if result.failures or (ties and ties.problems) else 0
