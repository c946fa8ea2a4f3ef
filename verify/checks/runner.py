"""Turning a plan into tasks, and their results into outcomes. The result does not depend on who ran what."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from importlib import import_module
from typing import Any

from verify.checks.instances import Tally, conclude
from verify.checks.library import Library
from verify.checks.methods import Citation, Derivative, OnInstances
from verify.checks.plan import Address, Plan, make_plan
from verify.checks.pool import run_locally
from verify.checks.results import Results, assemble
from verify.checks.tasks import Enclosure, Task
from verify.checks.verdicts import Outcome
from verify.errors import InputError

TASK_SECONDS, THOROUGH_TASK_SECONDS = 300.0, 3600.0
_SHARD_SIZE, _MAX_SHARDS, _MAX_THOROUGH_SHARDS = 400, 16, 128
Progress = Callable[[int, int], None]


def _first_tasks(plan: Plan, thorough: bool, keep_certificates: bool) -> list[Task]:
    """Checks on one family share a task, so each instance is evaluated once. The long tasks come first."""
    groups: dict[tuple[str, int, bool], list[Address]] = {}
    proofs = []
    for address, check in plan.checks.items():
        if isinstance(check, OnInstances):
            kind = "census" if check.method == "exhaustive" else "random"
            own_constants = address[0] == "printed" and bool(plan.library.source.settings)
            groups.setdefault((kind, id(check.family), own_constants), []).append(address)
        elif not isinstance(check, Citation):
            proofs.append(Task("prove", (address,), keep_certificates=keep_certificates))
    families = [Task(kind, tuple(group), thorough) for (kind, _, _), group in groups.items()]
    constants = [Task("constant", (("constant", c.name, 0),)) for c in plan.constants if c.lower is not None]
    return sorted(families, key=lambda task: task.kind) + constants + proofs


def _shards(census: Task, total: int, repeats: Sequence[int]) -> Iterator[Task]:
    size = max(_SHARD_SIZE, -(-total // (_MAX_THOROUGH_SHARDS if census.thorough else _MAX_SHARDS)))
    for start in range(0, total, size):
        span = range(start, min(start + size, total))
        yield Task(
            "shard", census.addresses, census.thorough, span=span, repeats=tuple(r for r in repeats if r in span)
        )


def _preload(plan: Plan) -> None:
    """Import slow libraries once, before workers are forked."""
    if any(isinstance(check, Derivative) for check in plan.checks.values()):
        import_module("sympy")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_claims(
    library: Library,
    ids: Sequence[str] = (),
    *,
    thorough: bool = False,
    jobs: int | None = None,
    timeout: float | None = None,
    certificates: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Check the claims named by `ids` (by default all) and what they rest on. `timeout` is for each task."""
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError(f"--jobs must be from 1 to 1,024, not {jobs}")
    if timeout is not None and not timeout > 0:
        raise InputError(f"--timeout must be above 0, not {timeout}")
    plan = make_plan(library, ids)
    _preload(plan)
    seconds = timeout or (THOROUGH_TASK_SECONDS if thorough else TASK_SECONDS)
    queue = deque(_first_tasks(plan, thorough, certificates))
    total = len(queue)
    outcomes: dict[Address, Outcome] = {
        a: Outcome("cited", c.source) for a, c in plan.checks.items() if isinstance(c, Citation)
    }
    tallies: dict[Address, dict[int, Tally]] = {a: {} for a, c in plan.checks.items() if isinstance(c, OnInstances)}
    enclosures: dict[str, Enclosure] = {}
    sizes: dict[str, int] = {}
    stream: Any = partial(run_locally, jobs=jobs or available_cores(), seconds=seconds)
    with closing(stream(library, queue)) as finished:
        for done, (task, result) in enumerate(finished, 1):
            first = task.addresses[0]
            if task.kind == "prove":
                outcomes[first] = result
            elif task.kind == "constant":
                enclosures[first[1]] = Enclosure("-inf", "inf", result) if isinstance(result, Outcome) else result
            elif isinstance(result, Outcome):
                for address in task.addresses:
                    tallies[address][task.span.start] = Tally(failure=result)
            elif task.kind == "census":
                shards = list(_shards(task, *result))
                queue.extend(shards)
                total += len(shards)
                sizes[plan.checks[first].family.name] = result[0] - len(result[1])  # type: ignore[attr-defined]
            else:
                for address, tally in zip(task.addresses, result, strict=True):
                    tallies[address][task.span.start] = tally
            if progress:
                progress(done, total)
    for address, parts in tallies.items():
        whole, check = Tally(), plan.checks[address]
        for start in sorted(parts):
            whole.add(parts[start])
        assert isinstance(check, OnInstances)
        outcomes[address] = conclude(check, whole)
    return assemble(plan, outcomes, enclosures, sizes, thorough)
