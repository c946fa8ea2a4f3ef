"""The `run` command: an online algorithm on an instance, exactly or by sampling."""

import argparse
import json
import sys

from rich.console import Console
from rich.progress import Progress

from verify.errors import printable
from verify.online.algorithms import ALGORITHMS
from verify.online.evaluation.experiment import run_experiment
from verify.online.evaluation.summary import as_json, as_text
from verify.online.model.files import read_instance


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a JSON instance or an edge list")
    parser.add_argument(
        "--algorithm", metavar="NAME", default="socs", help=f"one of {', '.join(ALGORITHMS)} (default: socs)"
    )
    parser.add_argument(
        "--order", choices=("fixed", "random"), help="of the steps (default: fixed; random in query-commit)"
    )
    parser.add_argument("--trials", type=int, metavar="N", help="sample N runs in place of exact evaluation")
    parser.add_argument("--seed", type=int, metavar="N", default=0, help="for sampling (default: 0)")
    parser.add_argument(
        "--gap", type=float, help="the LP's relative gap (default: 1e-6; in AdWords, 1e-3 above 2,000 variables)"
    )
    parser.add_argument("--no-lp", action="store_true", help="skip the LP, if the algorithm does not need it")


def run(arguments: argparse.Namespace) -> int:
    instance = read_instance(arguments.file)
    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("", total=None)
        experiment = run_experiment(
            instance,
            arguments.algorithm,
            order=arguments.order,
            trials=arguments.trials,
            seed=arguments.seed,
            gap=arguments.gap,
            report_lp=not arguments.no_lp,
            progress=lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total),
        )
    for warning in experiment.warnings:
        print("socs-verify: warning:", printable(warning), file=sys.stderr)
    text = json.dumps(as_json(experiment), indent=2) if arguments.json else as_text(experiment)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0
