"""`socs-verify check`, and the options that every command on claims shares."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from verify.checks.reading.library import Library, load, parse_settings
from verify.checks.results import Results
from verify.checks.running.runner import run_claims
from verify.checks.theories.narrowing import narrowed
from verify.errors import printable
from verify.report import terminal
from verify.report.data import results_json, save_certificates
from verify.report.proofs import claim_to_save, save_proof


def add_shared_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--claims", metavar="PATH", help="a claims folder, .py or .thy file (default: the installed claims)"
    )
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="move a constant")
    parser.add_argument("--thorough", action="store_true", help="use the large families of instances")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="choose the random instances (default: 0)")
    parser.add_argument("--jobs", type=int, metavar="N", help="worker processes (default: one for each core)")
    parser.add_argument("--timeout", type=float, metavar="S", help="seconds for each task (300; 3600 if thorough)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run exhaustive families on this Dask scheduler")


def library_of(arguments: argparse.Namespace) -> Library:
    return load(arguments.claims, parse_settings(arguments.set))


def results_of(arguments: argparse.Namespace, library: Library, ids: Sequence[str] = (), **options: bool) -> Results:
    """`options` are those of `run_claims` that the command chooses."""
    with terminal.progress_bar() as progress:
        results = run_claims(
            library,
            ids,
            thorough=arguments.thorough,
            seed=arguments.seed,
            jobs=arguments.jobs,
            timeout=arguments.timeout,
            scheduler=arguments.scheduler,
            progress=progress,
            **options,
        )
    terminal.say_warnings(results)
    return results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ids", nargs="*", metavar="ID", help="a claim's id or a statement's number (default: all)")
    add_shared_arguments(parser)
    parser.add_argument("--certificates", type=Path, metavar="DIR", help="save every certificate, for `replay`")
    parser.add_argument("--proof", type=Path, metavar="FILE", help="save the whole proof of one claim, for `replay`")


def run(arguments: argparse.Namespace) -> int:
    folder, library = arguments.certificates, library_of(arguments)
    if arguments.ids and arguments.scheduler is None:  # a cluster's workers read all files
        library = narrowed(library, arguments.ids)
    saved = None if arguments.proof is None else claim_to_save(library, arguments.ids)
    results = results_of(
        arguments, library, arguments.ids, quick=True, certificates=folder is not None or saved is not None
    )
    if saved is not None:
        print(printable(save_proof(results, saved, arguments.proof)), file=sys.stderr)
    if folder is not None:
        print(f"saved {save_certificates(results, folder)} certificates", file=sys.stderr)
    if arguments.json:
        print(json.dumps(results_json(results), indent=2))
    else:
        terminal.say_results(results)
    return results.status
