"""Seed each fault in a temporary copy of the source, and require a claim to be refuted."""

import argparse
import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from py_compile import PycInvalidationMode

from tests.mutants.faults import FAULTS, Fault

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("verify", "claims")
RUN_SECONDS = 3600

# `check ID` also runs the errata of ID and all that repairs them, unless `--claims` names a file that has none.
NO_ERRATA = "claims/no_errata.py"
NO_ERRATA_TEXT = 'from verify import define\n\nplaceholder = define("no_errata = 0")\n'


class SetupError(Exception):
    """The faults cannot be judged."""


@dataclass(frozen=True)
class Refutation:
    """A counterexample to a claim's statement, or else to this step of its proof."""

    claim: str
    step: str = ""


@dataclass(frozen=True)
class Run:
    """What one `check` said. `status` is None if it crashed or ran out of time."""

    status: int | None
    refuted: tuple[Refutation, ...] = ()
    trouble: str = ""


@dataclass(frozen=True)
class Finding:
    caught_by: str | None
    note: str = ""


def mutated_text(fault: Fault, root: Path) -> str:
    """The fault's file with the fault in it."""
    file = root / fault.path
    text = file.read_text(encoding="utf-8") if file.is_file() else ""
    if (count := text.count(fault.old)) != 1:
        raise SetupError(f"{fault.name}: {fault.path} holds {fault.old!r} {count} times, and must hold it once")
    changed = text.replace(fault.old, fault.new)
    try:
        if file.suffix == ".py":
            compile(changed, fault.path, "exec")
    except SyntaxError as error:
        raise SetupError(f"{fault.name}: {fault.path} no longer compiles: {error.msg}") from None
    return changed


@contextmanager
def copy_of(root: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="mutants-") as folder:
        for package in PACKAGES:
            shutil.copytree(root / package, Path(folder, package))
        Path(folder, NO_ERRATA).write_text(NO_ERRATA_TEXT, encoding="utf-8")
        yield Path(folder)


def check(root: Path, claims: Sequence[str], *, jobs: int = 1, seconds: float = RUN_SECONDS) -> Run:
    """Run `check` on the source under `root`: on these claims, or on all if none is named."""
    command = [sys.executable, "-m", "verify", "check", "--json", f"--jobs={jobs}"]
    if claims:
        command += [f"--claims={NO_ERRATA}", *claims]
    environment = {**os.environ, "PYTHONPATH": str(root)}  # ahead of the installed packages
    try:
        done = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return Run(None, trouble=f"no answer in {seconds:g} s")
    try:
        results = json.loads(done.stdout)
    except json.JSONDecodeError:  # a traceback exits with 1 too
        return Run(None, trouble=done.stderr.strip().rpartition("\n")[2] or f"exit status {done.returncode}")
    refuted = [Refutation(claim["id"]) for claim in results["claims"] if claim["verdict"] == "refuted"]
    refuted += [
        Refutation(claim["id"], f"a step at line {step['line']}" if step["line"] else "a step")
        for claim in results["claims"]
        for step in claim["steps"]
        if step["verdict"] == "refuted"
    ]
    refuted.sort(key=lambda refutation: refutation.claim not in claims)
    problems = dict.fromkeys(f"{problem['subject']} ({problem['verdict']})" for problem in results["problems"])
    return Run(done.returncode, tuple(refuted) if done.returncode == 1 else (), ", ".join(problems))


def require_pass(clean: Path, claims: Sequence[str], jobs: int = 1) -> None:
    if (run := check(clean, claims, jobs=jobs)).status != 0:
        raise SetupError(f"the source does not pass without a fault: {run.trouble}")


def hunt(clean: Path, fault: Fault, *, fallback: bool) -> Finding:
    """Try the fault's own claims, and then all of them."""
    with copy_of(clean) as mutant:
        (mutant / fault.path).write_text(mutated_text(fault, clean), encoding="utf-8")
        if (run := check(mutant, fault.claims)).refuted:
            return Finding(run.refuted[0].claim, run.refuted[0].step)
        if fallback and (run := check(mutant, ())).refuted:
            first = run.refuted[0]
            require_pass(clean, [first.claim])
            return Finding(first.claim, f"{first.step} in the whole run".strip())
    return Finding(None, run.trouble and f"no claim is refuted: {run.trouble}")


def seed(root: Path, faults: Sequence[Fault], *, jobs: int = 1, fallback: bool = True) -> int:
    """Print a row for each fault as it is judged, and return the number of survivors."""
    width, survivors = max(len(fault.name) for fault in faults), 0
    with copy_of(root) as clean:
        for fault in faults:
            mutated_text(fault, clean)
        # Bytecode is checked by hash: a fault can leave a file's size and time as they were.
        compileall.compile_dir(clean, quiet=2, force=True, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
        require_pass(clean, sorted({claim for fault in faults for claim in fault.claims}), jobs)
        print(f"{'Fault':{width}}  Refuted claim", flush=True)
        with ThreadPoolExecutor(jobs) as pool:
            for fault, finding in zip(faults, pool.map(partial(hunt, clean, fallback=fallback), faults), strict=True):
                note = finding.note and f" ({finding.note})"
                print(f"{fault.name:{width}}  {finding.caught_by or 'SURVIVED'}{note}", flush=True)
                survivors += finding.caught_by is None
    print(f"{len(faults) - survivors} of {len(faults)} faults caught")
    return survivors


def chosen(prefixes: Sequence[str]) -> list[Fault]:
    for prefix in prefixes:
        if not any(fault.name.startswith(prefix) for fault in FAULTS):
            raise SetupError(f"no fault's name begins with {prefix!r}")
    return [fault for fault in FAULTS if fault.name.startswith(tuple(prefixes) or "")]


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="nox -s mutants --", description=__doc__)
    parser.add_argument("prefixes", nargs="*", metavar="NAME", help="a fault's name, or its beginning (default: all)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, metavar="N", help="faults at a time")
    parser.add_argument("--no-fallback", action="store_true", help="try only the claims that each fault names")
    arguments = parser.parse_args(argv)
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    try:
        survivors = seed(ROOT, chosen(arguments.prefixes), jobs=arguments.jobs, fallback=not arguments.no_fallback)
    except SetupError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
