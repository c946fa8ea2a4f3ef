"""Units of work. A task names its checks by address, so any process that can load the claims can perform it."""

import sys
import time
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import Any

from flint import ctx

from verify import cache, prover
from verify.checks.authoring.kinds import Check, Deduction, OnInstances, OverTime
from verify.checks.methods import instances
from verify.checks.methods.deduction import Context, Failed, Session
from verify.checks.reading.library import Library, Source, load
from verify.checks.running.addresses import Address, carry_out, checks_at, session_for
from verify.checks.theories.executing import Machines, StatementJudge, run_without_family
from verify.checks.theories.methods import OfStatement, OnFamily
from verify.checks.theories.proofs import check_proof
from verify.checks.verdicts import Outcome
from verify.kernel.reals.terms import Relation, const

BALL_BITS = 128
_DIGITS = 10
_loaded: dict[Source, Library] = {}


@dataclass(frozen=True)
class Task:
    kind: str  # "prove", "proof" (a written one), "execute", "constant", "census", "shard" or "random"
    addresses: tuple[Address, ...]
    thorough: bool = False
    keep_certificates: bool = False
    span: range = range(0)
    repeats: tuple[int, ...] = ()
    seed: int = 0
    sparse: tuple[tuple[Address, int], ...] = ()  # the checks that take only about so many instances
    sparse_seconds: float = inf  # for each of those, once its premises are met
    total: int = 0  # of the members in all shards
    allowed: tuple[str, ...] = ()  # the claims that a written proof may use
    cached: bool = True


@dataclass(frozen=True)
class Enclosure:
    lower: str
    upper: str
    side: Outcome | None


def _check(library: Library, address: Address) -> Check:
    return checks_at(library, address[0], address[1])[address[2]]


def _prove(library: Library, task: Task) -> Outcome:
    check, session = _check(library, task.addresses[0]), session_for(library, task.addresses[0])
    if isinstance(check, Deduction) and check.timeout is not None:
        session.timeout = check.timeout
    started = time.process_time()
    try:
        outcome = Outcome("exhaustive" if isinstance(check, OverTime) else "proved", carry_out(check, session))
    except Failed as failure:
        outcome = failure.outcome
    certificates = tuple(session.certificates) if task.keep_certificates else ()
    return replace(outcome, warning=session.warning, certificates=certificates, seconds=time.process_time() - started)


def _written_proof(library: Library, task: Task) -> Outcome:
    claim, shelf, started = library.claims[str(task.addresses[0][1])], library.shelf, time.process_time()
    outcome = check_proof(shelf, claim, task.allowed, library.supplies, keep=task.keep_certificates)
    return replace(outcome, seconds=time.process_time() - started)


def _execute(library: Library, task: Task) -> list[instances.Tally]:
    check = _check(library, task.addresses[0])
    assert isinstance(check, OfStatement)
    with ctx.workprec(BALL_BITS):
        return [run_without_family(library.shelf, check)]


def enclose_constant(library: Library, name: str) -> Enclosure:
    constant = library.constants[name]
    low, high = (library.scope.closed(text or "") for text in (constant.lower, constant.upper))
    lower, upper = prover.decimal_bounds(low, _DIGITS)
    if high is not low:
        upper = prover.decimal_bounds(high, _DIGITS)[1]
    session, value = Session(library.scope, library.resolve), const(library.values[name])
    goals = {"its lower formula must not exceed its upper one": Relation(low, "<=", high)} if high is not low else {}
    if constant.side:
        goal = Relation(value, "<=", low) if constant.side == "below" else Relation(value, ">=", high)
        goals[f"it must lie {constant.side} the argument's value, which is in [{lower}, {upper}]"] = goal
    try:
        for what, goal in goals.items():
            session.require((goal,), Context(library.scope, frozenset(), ()), what, "statement")
    except Failed as failure:
        outcome = failure.outcome
        if high is not low and _between(library.values[name], lower, upper):
            outcome = replace(outcome, verdict="undecided")  # the argument's value may lie on either side
        return Enclosure(lower, upper, outcome)
    return Enclosure(lower, upper, Outcome("proved") if goals else None)


def _between(value: Fraction, lower: str, upper: str) -> bool:
    return "inf" in lower + upper or Fraction(lower) <= value <= Fraction(upper)


def _on_instances(library: Library, task: Task) -> object:
    if task.addresses[0][0] == "printed":
        library = library.as_printed
    checks = [check for address in task.addresses if isinstance(check := _check(library, address), OnInstances)]
    family, supplies = checks[0].family, library.supplies
    if task.kind == "census":
        return instances.census(family, task.thorough, supplies)
    with ctx.workprec(BALL_BITS):
        machines = Machines(library.shelf, supplies)
        limits: dict[Address, dict[str, Any]] = {
            address: {"stride": max(1, task.total // wanted), "seconds": task.sparse_seconds}
            for address, wanted in task.sparse
        }
        judges = [
            StatementJudge(check, machines, **limits.get(address, {}))
            if isinstance(check, OnFamily)
            else instances.FormulaJudge(check, library.scope, supplies)
            for address, check in zip(task.addresses, checks, strict=True)
        ]
        if task.kind == "random":
            if len(task.sparse) == len(checks):
                family = replace(family, examples=min(family.examples, max(wanted for _, wanted in task.sparse) // 2))
            return instances.run_random(family, judges, supplies, task.thorough, task.seed)
        return instances.run_shard(family, judges, supplies, task.thorough, task.span, task.repeats)


def perform(library: Library, task: Task) -> object:
    """Do one task. Any exception becomes an undecided outcome, and nothing is printed on standard output."""
    try:
        with redirect_stdout(sys.stderr), cache.switched(on=task.cached):
            if task.kind == "constant":
                return enclose_constant(library, str(task.addresses[0][1]))
            doers = {"prove": _prove, "proof": _written_proof, "execute": _execute}
            return doers.get(task.kind, _on_instances)(library, task)
    except (Exception, SystemExit) as error:
        return instances.crash(error)


def perform_from(source: Source, task: Task) -> object:
    """`perform`, in a process that has to load the claims itself."""
    if source not in _loaded:
        _loaded.clear()
        _loaded[source] = load(source.path, source.settings)
    return perform(_loaded[source], task)
