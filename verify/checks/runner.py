"""Turning a plan into tasks, and their results into outcomes. The result does not depend on who ran what."""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import Any

from verify.checks import cluster
from verify.checks.instances import Tally, conclude
from verify.checks.library import Library
from verify.checks.methods import Check, Citation, Derivative, OnInstances
from verify.checks.plan import Address, Plan, make_plan
from verify.checks.pool import run_locally
from verify.checks.results import Results, assemble
from verify.checks.tasks import Enclosure, Task
from verify.checks.theories.methods import OfStatement, OnFamily, WrittenProof
from verify.checks.theories.outcomes import conclude_execution, premises_added, without_idle
from verify.checks.verdicts import Outcome
from verify.errors import InputError

TASK_SECONDS, THOROUGH_TASK_SECONDS = 300.0, 3600.0
_SHARD_SIZE, _MAX_SHARDS, _MAX_THOROUGH_SHARDS = 400, 16, 128
_STATEMENT_SHARD_SIZE = 50  # executing a statement costs more than measuring
_MAX_SECONDS = 1_000_000
Progress = Callable[[int, int], None]


def _first_tasks(plan: Plan, thorough: bool, keep_certificates: bool, seed: int, cached: bool) -> list[Task]:
    """Checks on one family share a task, so each instance is evaluated once. The long tasks come first."""
    groups: dict[tuple[str, int, bool], list[Address]] = {}
    proofs = []
    for address, check in plan.checks.items():
        if isinstance(check, OnInstances):
            kind = "census" if check.method == "exhaustive" else "random"
            own_constants = address[0] == "printed" and bool(plan.library.source.settings)
            groups.setdefault((kind, id(check.family), own_constants), []).append(address)
        elif isinstance(check, WrittenProof):
            proofs.append(
                Task(
                    "proof",
                    (address,),
                    keep_certificates=keep_certificates,
                    allowed=plan.needs[check.claim],
                    cached=cached,
                )
            )
        elif isinstance(check, OfStatement):
            proofs.append(Task("execute", (address,)))
        elif not isinstance(check, Citation):
            proofs.append(Task("prove", (address,), keep_certificates=keep_certificates))
    families = [
        Task(kind, tuple(group), thorough, seed=seed, sparse=tuple(filter(plan.sparse.__contains__, group)))
        for (kind, _, _), group in groups.items()
    ]
    constants = [Task("constant", (("constant", c.name, 0),)) for c in plan.constants if c.lower is not None]
    return sorted(families, key=lambda task: task.kind) + constants + proofs


def _shards(census: Task, total: int, repeats: Sequence[int], least: int) -> Iterator[Task]:
    size = max(least, -(-total // (_MAX_THOROUGH_SHARDS if census.thorough else _MAX_SHARDS)))
    for start in range(0, total, size):
        span = range(start, min(start + size, total))
        yield replace(census, kind="shard", span=span, repeats=tuple(r for r in repeats if r in span))


def _preload(plan: Plan) -> None:
    """Import slow libraries once, before workers are forked."""
    if not all(isinstance(check, WrittenProof) for check in plan.checks.values()):
        import_module("numpy")
    if any(isinstance(check, Derivative) for check in plan.checks.values()):
        import_module("sympy")
    if any(check.method == "property" for check in plan.checks.values()):
        import_module("hypothesis")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Ledger:
    """The results of tasks, as they come in."""

    plan: Plan
    progress: Progress | None
    total: int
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
        proof = self.outcomes.get(("claim", address[1], 0)) if _executed_claim(check) else None
        outcome = conclude_execution(check, whole, is_proved=proof is not None and proof.verdict == "proved")
        return replace(outcome, notes=premises_added(self.plan.library.shelf, check))

    def all_outcomes(self) -> dict[Address, Outcome]:
        by_statement: dict[str | None, dict[Address, Outcome]] = defaultdict(dict)
        for address, check in self.plan.checks.items():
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
    progress: Progress | None = None,
) -> Results:
    """Check the claims named by `ids` (by default all) and what they rest on. `timeout` is for each task.

    `seed` chooses the random instances. With the address of a Dask `scheduler`, the shards of exhaustive families
    run on its workers. Unless `cached`, every written proof is searched afresh.
    """
    if isinstance(seed, bool) or not isinstance(seed, int) or seed < 0:
        raise InputError(f"--seed must be a whole number from 0 on, not {seed!r}")
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError(f"--jobs must be from 1 to 1,024, not {jobs}")
    if timeout is not None and not 0 < timeout <= _MAX_SECONDS:
        raise InputError(f"--timeout must be above 0 and at most {_MAX_SECONDS:,}, not {timeout}")
    plan = make_plan(library, ids, thorough=thorough)
    if scheduler is not None:
        cluster.connect(scheduler).close()  # a wrong address should not wait for the local work
    _preload(plan)
    seconds = timeout or (THOROUGH_TASK_SECONDS if thorough else TASK_SECONDS)
    queue = deque(_first_tasks(plan, thorough, certificates, seed, cached))
    shards = queue if scheduler is None else deque()
    ledger = _Ledger(plan, progress, len(queue))
    ledger.follow(run_locally(library, queue, jobs=jobs or available_cores(), seconds=seconds), shards)
    if scheduler is not None:
        ledger.follow(cluster.run_on_cluster(library, shards, scheduler, seconds=seconds), deque())
    return assemble(plan, ledger.all_outcomes(), ledger.enclosures, ledger.sizes, thorough)
