"""One agent of one instance, held rigorously against a theorem."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from verify.errors import InputError
from verify.online.algorithms import named
from verify.online.evaluation.exact import WORK_LIMIT, evaluate
from verify.online.lp import violated_constraint
from verify.online.model.arithmetic import Number, ends, fraction
from verify.online.model.instance import Instance
from verify.online.model.usage import loads
from verify.online.stress.recipes import AGENT
from verify.online.stress.theorems import Bracket, Theorem


@dataclass(frozen=True, slots=True)
class Measurement:
    """The y and the expected value of `AGENT`, on an instance that meets the theorem's hypotheses."""

    theorem: Theorem
    instance: Instance
    y: Fraction
    value: Number

    @property
    def slack(self) -> Bracket:
        """Encloses the value minus the guarantee 1 - g(y)."""
        value, rate = ends(self.value), self.theorem.rate(self.y)
        return value[0] + rate[0] - 1, value[1] + rate[1] - 1

    @property
    def outcome(self) -> Literal["holds", "violated", "undecided"]:
        """Of the guarantee on this one instance."""
        lower, upper = self.slack
        return "holds" if lower >= 0 else "violated" if upper < 0 else "undecided"


def require_hypotheses(theorem: Theorem, instance: Instance) -> None:
    """Raise `InputError` unless the theorem certainly covers `AGENT`, whose weight or budget must be 1."""
    if instance.problem != theorem.problem or instance.agents.get(AGENT) != 1:
        raise InputError(f"expected an instance for {theorem.problem}, with an agent {AGENT!r} of weight or budget 1")
    if theorem.problem == "display-ads" and any(row.get(AGENT, 0) not in (0, 1) for row in instance.types.values()):
        raise InputError(f"the edge weights of {AGENT!r} must be 0 or 1, so that there is one weight level")
    named(theorem.algorithm, instance, theorem.order)
    if fraction(loads(instance)[AGENT]) > theorem.largest_y:
        raise InputError(f"the allocation of {AGENT!r} is above {theorem.largest_y}")
    if violation := violated_constraint(instance) if theorem.algorithm == "socs" else None:
        raise InputError(f"the allocation breaks the LP: {violation}")


def value_of(theorem: Theorem, instance: Instance, *, limit: int = WORK_LIMIT) -> Number:
    """The expected value of `AGENT`, whether or not the LP holds."""
    return evaluate(instance, theorem.algorithm, order=theorem.order, limit=limit).agents[AGENT]


def measure(theorem: Theorem, instance: Instance) -> Measurement:
    """Check the hypotheses exactly, then evaluate. In Display Ads, y counts the items of weight 1."""
    require_hypotheses(theorem, instance)
    y = loads(instance, level=Fraction(1) if theorem.problem == "display-ads" else None)[AGENT]
    return Measurement(theorem, instance, fraction(y), value_of(theorem, instance))
