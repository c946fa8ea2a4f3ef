"""One algorithm on one instance, beside the LP, the hindsight optimum and the theorem's guarantee."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from verify.errors import InputError
from verify.online.algorithms import default_order, named
from verify.online.algorithms.balance import BALANCES
from verify.online.evaluation.confidence import Estimate
from verify.online.evaluation.exact import Evaluation, evaluate
from verify.online.evaluation.guarantees import Guarantee, guarantee
from verify.online.evaluation.hindsight import hindsight_optimum
from verify.online.evaluation.sampling import Sample, check_size, sample
from verify.online.lp import FeasibilityUndecided, LPSolution, solve_lp, violated_constraint
from verify.online.model.arithmetic import Number, fraction
from verify.online.model.instance import Instance
from verify.online.model.probing import induced_instance
from verify.online.model.protocol import Order
from verify.online.model.usage import loads

_NEED_NO_LP = ("greedy", "ranking", *BALANCES)
_SMALL_LP, _LARGE_LP = 300, 2000  # variables


@dataclass(frozen=True, slots=True)
class Experiment:
    """All that `run` prints. A part that is out of reach is None, and `warnings` says why."""

    instance: Instance
    algorithm: str
    order: Order
    seed: int
    lp: LPSolution | None
    exact_opt: Fraction | None
    result: Evaluation | Sample
    y: Mapping[str, Fraction]
    guarantee: Guarantee | None
    warnings: tuple[str, ...]

    @property
    def opt(self) -> Fraction | Estimate | None:
        return self.result.opt if isinstance(self.result, Sample) else self.exact_opt

    @property
    def ratio(self) -> Number | Estimate | None:
        if isinstance(self.result, Sample):
            return self.result.ratio
        return self.result.value * self.exact_opt.denominator / self.exact_opt.numerator if self.exact_opt else None


def _with_steps(instance: Instance) -> Instance:
    return induced_instance(instance) if instance.problem == "query-commit" else instance


def _variables(instance: Instance) -> int:
    return sum(len(instance.types[item]) for step in instance.steps for item in step)


def _rehearse(instance: Instance, algorithm: str, order: Order) -> None:
    """Refuse an instance that is too large for exact evaluation before its LP is solved, by trying even shares."""
    stepped = _with_steps(instance)
    if _variables(stepped) > _SMALL_LP:
        neighbours = {item: [agent for agent in row if row[agent]] for item, row in stepped.types.items()}
        even = {item: {agent: Fraction(1, len(row)) for agent in row} for item, row in neighbours.items()}
        allocation = [{item: even[item] for item in step} for step in stepped.steps]
        evaluate(replace(instance, allocation=allocation), algorithm, order=order)


def _is_feasible(instance: Instance, warnings: list[str]) -> bool:
    try:
        violation = violated_constraint(instance)
    except FeasibilityUndecided as reason:
        warnings.append(f"no guarantee is given: {reason}")
        return False
    if violation:
        warnings.append(f"the allocation breaks the LP, so no guarantee is given: {violation}")
    return violation is None


def _solved(instance: Instance, gap: float | None, warnings: list[str]) -> LPSolution:
    if gap is None:  # column generation is far slower than the search for the matching LP
        gap = 1e-3 if instance.problem == "adwords" and _variables(instance) > _LARGE_LP else 1e-6
    lp = solve_lp(instance, gap=gap)
    if lp.upper - lp.lower > Fraction(gap) * lp.upper:
        reached = float(1 - lp.lower / lp.upper)
        warnings.append(f"the LP's search stopped at a relative gap of {reached:.3g}, not {gap:g}; its bracket holds")
    return lp


def run_experiment(
    instance: Instance,
    algorithm: str = "socs",
    *,
    order: Order | None = None,
    trials: int | None = None,
    seed: int = 0,
    gap: float | None = None,
    report_lp: bool = True,
    progress: Callable[[str, int, int | None], object] = lambda stage, done, total: None,
) -> Experiment:
    """Evaluate exactly, or sample if `trials` is given. Without an allocation, the LP's is rounded."""
    order = order or default_order(instance)
    named(algorithm, instance, order)
    if gap is not None and not 0 <= gap < 1:
        raise InputError(f"the gap must be at least 0 and below 1, not {gap}")
    warnings: list[str] = []
    needs_lp = instance.allocation is None and algorithm not in _NEED_NO_LP
    if trials is not None:
        check_size(instance, trials)
    elif needs_lp:
        _rehearse(instance, algorithm, order)

    def solved() -> LPSolution:
        progress("solving the LP", 0, None)
        return _solved(_with_steps(instance), gap, warnings)

    lp = solved() if needs_lp else None
    rounded = replace(instance, allocation=lp.allocation) if lp else instance
    runs = algorithm
    if algorithm in BALANCES:
        rounded, runs = BALANCES[algorithm](instance), "ocs"
    result: Evaluation | Sample
    exact_opt = None
    if trials is None:
        progress("evaluating", 0, None)
        result = evaluate(rounded, runs, order=order)
        try:
            exact_opt = hindsight_optimum(instance)
        except InputError as reason:
            warnings.append(f"no hindsight optimum: {reason}")
    else:
        result = sample(
            rounded,
            runs,
            trials=trials,
            seed=seed,
            order=order,
            progress=lambda done: progress("sampling", done, trials),
        )
        if result.approximate_optima:
            warnings.append(
                f"in {result.approximate_optima:,} of {trials:,} trials the optimum is only within 1e-4, relative, "
                "on the word of HiGHS; so `opt` may be that much too low, and the ratio too high"
            )
    if lp is None and report_lp:
        try:
            lp = solved()
        except InputError as reason:
            warnings.append(f"no LP: {reason}")

    y, promise = {}, None
    if algorithm not in ("greedy", "ranking"):
        stepped = _with_steps(rounded)
        y = {agent: fraction(load) for agent, load in loads(stepped).items()}
        feasible = needs_lp and lp is not None and lp.kind != "fluid"
        if not needs_lp and runs not in ("ocs", "two-way"):
            feasible = _is_feasible(stepped, warnings)
        promise = guarantee(stepped, algorithm, order, feasible=feasible)
    return Experiment(instance, algorithm, order, seed, lp, exact_opt, result, y, promise, tuple(warnings))
