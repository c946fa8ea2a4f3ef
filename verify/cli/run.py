"""The `run` command: an online algorithm on an instance, exactly or by sampling."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace

from rich.console import Console
from rich.progress import Progress

from verify.errors import printable
from verify.online.algorithms import ALGORITHMS, default_order
from verify.online.evaluation.comparison import compare
from verify.online.evaluation.experiment import Experiment, Study
from verify.online.evaluation.summary import as_json, as_text
from verify.online.model.files import read_instance


def add_arguments(parser: argparse.ArgumentParser, default: str = "socs") -> None:
    parser.add_argument("file", metavar="FILE", help="a JSON instance, a graph, or a table of bids")
    parser.add_argument("--arrivals", metavar="FILE", help="a log with one keyword or type a line")
    parser.add_argument(
        "--algorithm",
        metavar="NAME",
        action="append",
        help=f"one of {', '.join(ALGORITHMS)}, or your own as file.py:Class (default: {default})",
    )
    parser.add_argument(
        "--order", choices=("fixed", "random"), help="of the steps (default: fixed; random in query-commit)"
    )
    parser.add_argument(
        "--allocation",
        choices=("lp", "sampled"),
        help="round the LP's optimum, or the marginals of sampled hindsight optima "
        "(default: the file's own, else lp; sampled for poisson-ocs)",
    )
    parser.add_argument("--trials", type=int, metavar="N", help="sample N runs in place of exact evaluation")
    parser.add_argument("--seed", type=int, metavar="N", default=0, help="for sampling (default: 0)")
    parser.add_argument(
        "--gap", type=float, help="the LP's relative gap (default: 1e-6; in AdWords, 1e-3 above 2,000 variables)"
    )
    parser.add_argument("--no-lp", action="store_true", help="skip the LP, if the algorithm does not need it")


@contextmanager
def studying(arguments: argparse.Namespace, warnings: list[str]) -> Iterator[Study]:
    """Read the files, and show the progress of the work in the block. What a user's algorithm prints goes to stderr."""
    instance = read_instance(arguments.file, arrivals=arguments.arrivals, warn=warnings.append)
    hidden = not sys.stderr.isatty()
    bar = Progress(console=Console(stderr=True, quiet=hidden), transient=True, disable=hidden)
    with bar, redirect_stdout(sys.stderr):
        task = bar.add_task("", total=None)
        yield Study(
            instance,
            arguments.order or default_order(instance),
            trials=arguments.trials,
            seed=arguments.seed,
            gap=arguments.gap,
            allocation=arguments.allocation,
            report_lp=not arguments.no_lp,
            progress=lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total),
        )


def foresight(arguments: argparse.Namespace, runs: Sequence[Experiment]) -> list[str]:
    """On a log, an allocation that is made beforehand has seen the future, which a fair comparison must say."""
    names = [run.algorithm for run in runs if arguments.arrivals and run.allocation and run.algorithm in ALGORITHMS]
    return [f"not online here: the allocation for {' and '.join(names)} is made from the whole log"] * bool(names)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in dict.fromkeys(warnings):
        print("socs-verify: warning:", printable(warning), file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    *ignored, algorithm = arguments.algorithm or ["socs"]
    warnings = [f"only the last --algorithm, {algorithm}, is run; `socs-verify compare` runs several"] * bool(ignored)
    with studying(arguments, warnings) as study:
        if arguments.arrivals:  # a log is seldom short enough for exact evaluation
            comparison = compare(study, [algorithm])
            (experiment,) = comparison.runs
            warnings += [*comparison.warnings, *foresight(arguments, comparison.runs)]
        else:
            experiment = study.run(algorithm)
    experiment = replace(experiment, warnings=(*warnings, *experiment.warnings))
    print_warnings(experiment.warnings)
    print(json.dumps(as_json(experiment), indent=2) if arguments.json else as_text(experiment))
    return 0
