"""Turning a plan into tasks, and their results into outcomes. The result does not depend on who ran what."""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from importlib import import_module
from math import inf
from typing import Any

from verify.checks.authoring.kinds import Check, Citation, Derivative, OnInstances
from verify.checks.methods.instances import Tally, conclude
from verify.checks.reading.library import Library
from verify.checks.results import Results, assemble
from verify.checks.running import cluster
from verify.checks.running.addresses import Address
from verify.checks.running.plan import Plan, make_plan
from verify.checks.running.pool import FORKS, run_locally
from verify.checks.running.tasks import Enclosure, Task
from verify.checks.theories.methods import OfStatement, OnFamily, WrittenProof
from verify.checks.theories.outcomes import conclude_execution, premises_added, without_idle
from verify.checks.verdicts import Outcome
from verify.errors import InputError

TASK_SECONDS, THOROUGH_TASK_SECONDS = 300.0, 3600.0
_SHARD_SIZE, _MAX_SHARDS, _MAX_THOROUGH_SHARDS = 400, 16, 128
_STATEMENT_SHARD_SIZE = 50  # executing a statement costs more than measuring
_RECHECK_SECONDS = 0.2
_MAX_SECONDS = 1_000_000
Progress = Callable[[int, int], None]


def _family_tasks(library: Library, plan: Plan, thorough: bool, seed: int) -> list[Task]:
    """Checks on one family share a task, so each instance is evaluated once."""
    groups: dict[tuple[str, int, bool], list[Address]] = {}
    for address, check in plan.first_round.items():
        if isinstance(check, OnInstances):
            kind = "census" if check.method == "exhaustive" else "random"
            own_constants = address[0] == "printed" and bool(library.source.settings)
            groups.setdefault((kind, id(check.family), own_constants), []).append(address)
    tasks, seconds = [], _RECHECK_SECONDS if plan.named else inf  # a report must not depend on a clock
    for (kind, _, _), group in groups.items():
        sparse = tuple((address, plan.sparse[address]) for address in group if address in plan.sparse)
        tasks.append(Task(kind, tuple(group), thorough, seed=seed, sparse=sparse, sparse_seconds=seconds))
    return sorted(tasks, key=lambda task: task.kind)


def _other_tasks(plan: Plan, keep_certificates: bool) -> Iterator[Task]:
    yield from (Task("constant", (("constant", c.name, 0),)) for c in plan.constants if c.lower is not None)
    for address, check in plan.first_round.items():
        if isinstance(check, WrittenProof):
            allowed = plan.needs[check.claim]
            yield Task("proof", (address,), keep_certificates=keep_certificates, allowed=allowed)
        elif isinstance(check, OfStatement):
            yield Task("execute", (address,))
        elif not isinstance(check, OnInstances | Citation):
            yield Task("prove", (address,), keep_certificates=keep_certificates)


def _shards(census: Task, total: int, repeats: Sequence[int], least: int) -> Iterator[Task]:
    size = max(least, -(-total // (_MAX_THOROUGH_SHARDS if census.thorough else _MAX_SHARDS)))
    for start in range(0, total, size):
        span = range(start, min(start + size, total))
        yield replace(census, kind="shard", total=total, span=span, repeats=tuple(r for r in repeats if r in span))


def _preload(plan: Plan) -> None:
    """Import slow libraries once, before workers are forked. One that a single task needs is left to that task."""
    checks = plan.first_round.values()
    if not all(isinstance(check, OfStatement) for check in checks):
        import_module("numpy")
    if any(isinstance(check, Derivative) for check in checks):
        import_module("sympy")
    if len({id(check.family) for check in checks if isinstance(check, OnInstances) and check.method == "property"}) > 1:
        import_module("hypothesis")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Ledger:
    """The results of tasks, as they come in."""

    library: Library
    plan: Plan
    progress: Progress | None
    total: int = 0
    done: int = 0
    outcomes: dict[Address, Outcome] = field(default_factory=dict)
    tallies: dict[Address, dict[int, Tally]] = field(default_factory=lambda: defaultdict(dict))
    enclosures: dict[str, Enclosure] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)

    def follow(self, finished: Generator[tuple[Task, Any], None, None], shards: deque[Task]) -> None:
        with closing(finished):
            for task, result in finished:
                self._record(task, result, shards)
                self.done += 1
                if self.progress:
                    self.progress(self.done, self.total)

    def _record(self, task: Task, result: Any, shards: deque[Task]) -> None:
        first = task.addresses[0]
        if task.kind in ("prove", "proof"):
            self.outcomes[first] = result
        elif task.kind == "constant":
            self.enclosures[str(first[1])] = Enclosure("-inf", "inf", result) if isinstance(result, Outcome) else result
        elif isinstance(result, Outcome):
            for address in task.addresses:
                self.tallies[address][task.span.start] = Tally(failure=result)
        elif task.kind == "census":
            check, (listed, repeats) = self.plan.checks[first], result
            assert isinstance(check, OnInstances)
            self.sizes[check.family.name] = listed - len(repeats)
            executes = any(isinstance(self.plan.checks[address], OnFamily) for address in task.addresses)
            added = list(_shards(task, listed, repeats, _STATEMENT_SHARD_SIZE if executes else _SHARD_SIZE))
            shards.extend(added)
            self.total += len(added)
        else:
            for address, tally in zip(task.addresses, result, strict=True):
                self.tallies[address][task.span.start] = tally

    def is_proved(self, claim_id: str | int) -> bool:
        """For a statement of a theory, whose first check is its proof if it has one."""
        proof = self.outcomes.get(("claim", claim_id, 0))
        return proof is not None and proof.verdict == "proved"

    def _outcome(self, address: Address) -> Outcome:
        check = self.plan.checks[address]
        if isinstance(check, Citation):
            return Outcome("cited", check.source)
        if address in self.outcomes:
            return self.outcomes[address]
        whole = Tally()
        for start in sorted(self.tallies[address]):
            whole.add(self.tallies[address][start])
        if isinstance(check, OnInstances) and not isinstance(check, OnFamily):
            return conclude(check, whole)
        outcome = conclude_execution(
            check, whole, is_proved=bool(_executed_claim(check)) and self.is_proved(address[1])
        )
        return replace(outcome, notes=premises_added(self.library.shelf, check))

    def all_outcomes(self) -> dict[Address, Outcome]:
        by_statement: dict[str | None, dict[Address, Outcome]] = defaultdict(dict)
        for address, check in self.plan.checks.items():
            if self.plan.sparse.get(address) != 0 or not self.is_proved(address[1]):
                by_statement[_executed_claim(check)][address] = self._outcome(address)
        outcomes = by_statement.pop(None, {})
        for executions in by_statement.values():
            outcomes |= without_idle(executions, self.plan.checks)
        return outcomes


def _executed_claim(check: Check) -> str | None:
    """The claim from a theory file whose statement this check executes, if any."""
    return check.claim if isinstance(check, OfStatement | OnFamily) and not isinstance(check, WrittenProof) else None


def run_claims(
    library: Library,
    ids: Sequence[str] = (),
    *,
    thorough: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    timeout: float | None = None,
    scheduler: str | None = None,
    certificates: bool = False,
    cached: bool = True,
    quick: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Check the claims named by `ids` (by default all) and what they rest on. `timeout` is for each task.

    `seed` chooses the random instances. With the address of a Dask `scheduler`, the shards of exhaustive families
    run on its workers. Unless `cached`, every proof is searched afresh. If `quick`, a statement
    among `ids` whose proof passes is executed on only a spread of its families.
    """
    if not isinstance(library, Library):
        raise InputError("run_claims takes what load() returns, as in run_claims(load([first_claim, second_claim]))")
    if library.source.in_memory and (scheduler is not None or not FORKS):
        raise InputError("other processes cannot load claims that are in no file; save them, and load that file")
    if isinstance(seed, bool) or not isinstance(seed, int) or seed < 0:
        raise InputError(f"--seed must be a whole number from 0 on, not {seed!r}")
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError(f"--jobs must be from 1 to 1,024, not {jobs}")
    if timeout is not None and not 0 < timeout <= _MAX_SECONDS:
        raise InputError(f"--timeout must be above 0 and at most {_MAX_SECONDS:,}, not {timeout}")
    plan = make_plan(library, ids, thorough=thorough, quick=quick)
    if scheduler is not None:
        cluster.connect(scheduler).close()  # a wrong address should not wait for the local work
    _preload(plan)
    seconds = timeout or (THOROUGH_TASK_SECONDS if thorough else TASK_SECONDS)
    ledger = _Ledger(library, plan, progress)

    def run(part: Plan) -> None:
        # The long tasks go first.
        tasks = [*_family_tasks(library, part, thorough, seed), *_other_tasks(part, certificates)]
        queue = deque(replace(task, cached=cached) for task in tasks)
        shards = queue if scheduler is None else deque()
        ledger.total += len(queue)
        ledger.follow(run_locally(library, queue, jobs=jobs or available_cores(), seconds=seconds), shards)
        if scheduler is not None:
            ledger.follow(cluster.run_on_cluster(library, shards, scheduler, seconds=seconds), deque())

    run(plan)
    if doubtful := {address: plan.checks[address] for address in plan.sparse if not ledger.is_proved(address[1])}:
        for address in doubtful:  # only a proof made up for the instances that were passed over
            ledger.tallies.pop(address, None)
        run(replace(plan, checks=doubtful, sparse={}, constants=()))
    return assemble(library, plan, ledger.all_outcomes(), ledger.enclosures, ledger.sizes, thorough)
