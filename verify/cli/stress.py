"""The `stress` command: search for the instance that leaves an agent the least slack under a theorem."""

import argparse
import json
import re
import sys
from fractions import Fraction
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from verify.errors import InputError
from verify.online.model.files import write_instance
from verify.online.stress.search import EFFORT, STEPS, search
from verify.online.stress.summary import as_json, as_text
from verify.online.stress.theorems import THEOREMS, theorem_named

_STATUS = {"holds": 0, "violated": 1, "undecided": 3}


def _exact(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,9}(\.\d{0,18})?|\.\d{1,18}|\d{1,9}/[1-9]\d{0,8}", text.strip(), re.ASCII):
        raise argparse.ArgumentTypeError("expected a short positive number such as 0.5 or 2/3")
    return Fraction(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    numbers = ", ".join(str(theorem.number) for theorem in THEOREMS)
    parser.add_argument("theorem", metavar="THEOREM", help=f"a label, or one of {numbers}")
    parser.add_argument("--y", type=_exact, default=Fraction(1), help="the agent's allocation (default: 1)")
    parser.add_argument("--out", metavar="FILE", help="save the instance, for `run`")
    parser.add_argument("--seed", type=int, metavar="N", default=0, help="of the search (default: 0)")
    parser.add_argument("--effort", type=int, metavar="N", default=EFFORT, help=f"changes to try (default: {EFFORT})")
    parser.add_argument("--steps", type=int, metavar="N", default=STEPS, help=f"of the instance (default: {STEPS})")


def run(arguments: argparse.Namespace) -> int:
    theorem, seed, effort, file = theorem_named(arguments.theorem), arguments.seed, arguments.effort, arguments.out
    if file is not None and (Path(file).is_dir() or not Path(file).parent.is_dir()):  # before the search, not after
        raise InputError(f"cannot write {file!r}: name a file in a folder that exists")
    hidden = not sys.stderr.isatty()
    with Progress(console=Console(stderr=True, quiet=hidden), transient=True, disable=hidden) as bar:
        task = bar.add_task("searching", total=effort + 1)
        finding = search(
            theorem,
            y=arguments.y,
            seed=seed,
            effort=effort,
            steps=arguments.steps,
            progress=lambda done: bar.update(task, completed=done),
        )
    if file is not None:
        write_instance(file, finding.measurement.instance)
    if arguments.json:
        print(json.dumps(as_json(finding, seed=seed, effort=effort, file=file), indent=2))
    else:
        print(as_text(finding, seed=seed, effort=effort, file=file))
    return _STATUS[finding.measurement.outcome]
