"""Algorithms on one instance, beside the LP, the hindsight optimum and the theorem's guarantee."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from verify.errors import InputError
from verify.online.algorithms import NEED_NO_ALLOCATION, WITHOUT_SHARES, named
from verify.online.algorithms.balance import BALANCES
from verify.online.algorithms.custom import blaming, is_custom
from verify.online.evaluation.confidence import Estimate
from verify.online.evaluation.exact import WORK_LIMIT, Evaluation, TooLargeError, evaluate
from verify.online.evaluation.guarantees import Guarantee, guarantee
from verify.online.evaluation.hindsight import OptimumBounds, hindsight_optimum, realised_bounds
from verify.online.evaluation.sampling import Optima, Sample, check_size, sample
from verify.online.lp import FeasibilityUndecided, LPSolution, solve_lp, violated_constraint
from verify.online.model.arithmetic import Number, ends, fraction
from verify.online.model.instance import Allocation, Instance
from verify.online.model.probing import induced_instance
from verify.online.model.protocol import Factory, Order
from verify.online.model.usage import loads
from verify.online.offline.marginals import sampled_allocation

Source: TypeAlias = Literal["given", "lp", "sampled"]
"""Where the allocation that an algorithm rounds comes from."""

_SMALL_LP, _LARGE_LP = 300, 2000  # variables
_NEGLIGIBLE_GAP = Fraction(1, 10**9)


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
    opt_bounds: OptimumBounds
    allocation: Source | None

    @property
    def opt(self) -> Fraction | Estimate | None:
        return self.result.opt if isinstance(self.result, Sample) else self.exact_opt

    @property
    def ratio(self) -> Number | Estimate | None:
        if isinstance(self.result, Sample):
            return self.result.ratio
        return self.result.value * self.exact_opt.denominator / self.exact_opt.numerator if self.exact_opt else None

    @property
    def ratio_bounds(self) -> tuple[Fraction, Fraction] | None:
        """The value over each end of `opt_bounds`."""
        value, bounds = self.result.value, self.opt_bounds
        low, high = (Fraction(value.mean),) * 2 if isinstance(value, Estimate) else ends(value)
        if not bounds.upper:
            return None
        return min(low / bounds.upper, Fraction(1)), (high / bounds.lower if high < bounds.lower else Fraction(1))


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


def _crude_bound(instance: Instance) -> Fraction:
    """No agent gets more than it can hold, and no item earns more than its best offer."""
    best, most = dict.fromkeys(instance.types, Fraction(0)), dict.fromkeys(instance.agents, Fraction(0))
    for item, row in instance.types.items():
        for agent in row:
            worth = instance.worth(item, agent)
            best[item] = max(best[item], worth)
            most[agent] = instance.agents[agent] if instance.problem == "adwords" else max(most[agent], worth)
    steps = [{item: Fraction(1)} for item in best] if instance.problem == "query-commit" else instance.steps
    offered = sum((chance * best[item] for step in steps for item, chance in step.items()), Fraction(0))
    return min(offered * instance.repeat, sum(most.values(), Fraction(0)))


@dataclass
class Study:
    """An instance and the options of `run`. What does not depend on the algorithm is worked out once."""

    instance: Instance
    order: Order
    trials: int | None = None
    seed: int = 0
    gap: float | None = None
    allocation: Literal["lp", "sampled"] | None = None
    report_lp: bool = True
    progress: Callable[[str, int, int | None], object] = lambda stage, done, total: None

    def __post_init__(self) -> None:
        if self.gap is not None and not 0 <= self.gap < 1:
            raise InputError(f"the gap must be at least 0 and below 1, not {self.gap}")
        if self.trials is not None:
            check_size(self.instance, self.trials)

    @cached_property
    def _lp(self) -> tuple[LPSolution | InputError, list[str]]:
        self.progress("solving the LP", 0, None)
        warnings: list[str] = []
        try:
            return _solved(_with_steps(self.instance), self.gap, warnings), warnings
        except InputError as reason:
            return reason, [f"no LP: {reason}"]

    @cached_property
    def _marginals(self) -> Allocation:
        self.progress("sampling optima", 0, None)
        return sampled_allocation(self.instance, seed=self.seed)

    @cached_property
    def optima(self) -> Optima:
        return Optima(self.instance)

    @cached_property
    def _expected_optimum(self) -> OptimumBounds:
        """Exact if that is in reach. Otherwise bounds that `run` tightens by the LP and the algorithm's own value."""
        instance, lower = self.instance, Fraction(0)
        with suppress(InputError):
            exact = hindsight_optimum(instance)
            return OptimumBounds(exact, exact)
        if self.optima.is_sure:
            items = [item for step in instance.steps for item, chance in step.items() if chance]
            return realised_bounds(instance, items * instance.repeat)
        with suppress(TooLargeError):
            lower = ends(evaluate(instance, "greedy", order="fixed", limit=WORK_LIMIT // 10).value)[0]
        return OptimumBounds(lower, _crude_bound(instance))

    def _source(self, algorithm: str) -> Source | None:
        if algorithm in NEED_NO_ALLOCATION:
            return None
        if self.allocation or self.instance.allocation is not None:
            return self.allocation or "given"
        if is_custom(algorithm):  # it may or may not look at an allocation
            return "lp" if self.report_lp and isinstance(self._lp[0], LPSolution) else None
        return "sampled" if algorithm == "poisson-ocs" else "lp"

    def _rounded(self, algorithm: str, source: Source | None) -> Instance:
        """The instance with the allocation that the algorithm rounds."""
        if algorithm in BALANCES:
            self.progress(f"{algorithm}: balancing", 0, None)
            return BALANCES[algorithm](self.instance)
        if source not in ("lp", "sampled"):
            return self.instance
        if self.trials is None and not is_custom(algorithm) and algorithm != "two-way":
            _rehearse(self.instance, algorithm, self.order)
        if source == "sampled":
            return replace(self.instance, allocation=self._marginals)
        if isinstance(lp := self._lp[0], InputError):
            raise lp
        return replace(self.instance, allocation=lp.allocation)

    def _result(self, rounded: Instance, algorithm: str, runs: str | Factory) -> Evaluation | Sample:
        if self.trials is None:
            self.progress(f"{algorithm}: evaluating", 0, None)
            return evaluate(rounded, runs, order=self.order)
        return sample(
            rounded,
            runs,
            trials=self.trials,
            seed=self.seed,
            order=self.order,
            hindsight=self.optima,
            progress=lambda done: self.progress(f"{algorithm}: sampling", done, self.trials),
        )

    def _bounds(self, result: Evaluation | Sample, lp: LPSolution | None, warnings: list[str]) -> OptimumBounds:
        if isinstance(result, Sample):
            assert result.opt_bounds is not None
            bounds = result.opt_bounds
            scope = f"in {result.approximate_optima:,} of {result.trials:,} trials "
        else:
            known, scope = self._expected_optimum, ""
            upper = min(known.upper, lp.upper) if lp else known.upper
            bounds = OptimumBounds(max(known.lower, ends(result.value)[0]), upper)
        if bounds.upper - bounds.lower <= _NEGLIGIBLE_GAP * bounds.upper:
            return bounds
        if isinstance(result, Sample) and result.opt:
            word = "" if replace(bounds, solver_says_close=False).is_close else ", on the word of HiGHS"
            warnings.append(f"{scope}the optimum is only within 1e-4, relative{word}; its bounds are checked")
        else:
            remedy = "" if scope or self.optima.is_sure else "; --trials N estimates it"
            warnings.append(f"{scope}the exact optimum is out of reach, so it and the ratio are ranges{remedy}")
        return bounds

    def run(self, algorithm: str) -> Experiment:
        """Evaluate exactly, or sample if `trials` is given."""
        kind = named(algorithm, self.instance, self.order)
        source = self._source(algorithm)
        rounded = self._rounded(algorithm, source)
        runs = "ocs" if algorithm in BALANCES else kind if is_custom(algorithm) else algorithm
        with blaming(algorithm):
            result = self._result(rounded, algorithm, runs)
        solved, notes = self._lp if self.report_lp or source == "lp" else (None, [])
        lp, warnings = solved if isinstance(solved, LPSolution) else None, list(notes)
        bounds = self._bounds(result, lp, warnings)
        exact_opt = bounds.lower if self.trials is None and bounds.lower == bounds.upper else None

        y, promise = {}, None
        if algorithm not in WITHOUT_SHARES and not is_custom(algorithm):
            stepped = _with_steps(rounded)
            y = {agent: fraction(load) for agent, load in loads(stepped).items()}
            # Sampled marginals need not satisfy the LP, so they get no guarantee that rests on it.
            feasible = source == "lp" and lp is not None and lp.kind != "fluid"
            if source == "given" and runs not in ("ocs", "two-way", "poisson-ocs"):
                feasible = _is_feasible(stepped, warnings)
            promise = guarantee(stepped, algorithm, self.order, feasible=feasible)
        return Experiment(
            self.instance,
            algorithm,
            self.order,
            self.seed,
            lp,
            exact_opt,
            result,
            y,
            promise,
            tuple(warnings),
            bounds,
            source,
        )
