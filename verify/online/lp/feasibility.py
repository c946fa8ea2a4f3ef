"""Whether an instance's own allocation satisfies an LP, decided exactly."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from itertools import compress
from typing import Literal

from flint import fmpq

from verify.errors import InputError, printable
from verify.online.lp.models import LPKind, agent_polymatroid, checked_kind
from verify.online.lp.ranks import Arrival
from verify.online.lp.spending import spending_overload
from verify.online.lp.sweep import FeasibilityUndecided, matching_overload
from verify.online.model.arithmetic import ONE, ZERO, fraction, rational
from verify.online.model.instance import Allocation, Instance
from verify.online.model.probing import induced_instance

_PAIRS_SHOWN = 8
_MAX_UNDECIDED_AGENTS = 3  # each can take seconds


@dataclass(frozen=True, slots=True)
class Violation:
    """A constraint `load <= capacity` that fails, over `pairs` of (listed step from 0, type), in every repetition.

    | `constraint` | `load` | `capacity` |
    |---|---|---|
    | subset | the agent's x (AdWords: spending) on the pairs | its expected value, were it given them all |
    | fluid | the same | 1, or the budget |
    | item | the shares of one item; `agent` is None | 1 |
    | edge | the agent's share of a type that it has no edge to | 0 |
    | sign | minus a negative share | 0 |

    Over many steps a capacity is rounded up, and is still below the load.
    """

    constraint: Literal["subset", "fluid", "item", "edge", "sign"]
    agent: str | None
    pairs: tuple[tuple[int, str], ...]
    load: Fraction
    capacity: Fraction

    def __str__(self) -> str:
        pairs = _listed([f"'{item}' at step {step + 1}" for step, item in self.pairs])
        subject = "the agents together get" if self.agent is None else f"agent '{self.agent}' gets"
        if self.constraint == "sign":
            return printable(f"{subject} a negative share of {pairs}")
        load, capacity = _shown(self.load), _shown(self.capacity)
        excess = f" (over by {_shown(self.load - self.capacity)})" if load == capacity else ""
        return printable(f"{subject} {load} from the set {{{pairs}}}, where the LP allows {capacity}{excess}")


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _PAIRS_SHOWN} more" if len(names) > _PAIRS_SHOWN else ""
    return ", ".join(names[:_PAIRS_SHOWN]) + more


def _shown(value: Fraction) -> str:
    if max(abs(value.numerator), value.denominator) < 10**6:
        return str(value)
    return f"about {Context(prec=6).divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def violated_constraint(instance: Instance, *, kind: LPKind | None = None) -> Violation | None:
    """A constraint that the instance's allocation breaks, or None if it certainly breaks none.

    The default kind is the problem's strongest LP, and never a relaxation. A large AdWords instance may raise
    `FeasibilityUndecided`.
    """
    kind = checked_kind(instance, kind)
    if instance.allocation is None:
        raise InputError("the instance has no allocation to check")
    if instance.problem == "query-commit":
        return violated_constraint(induced_instance(instance), kind=kind)
    given = _given(instance, instance.allocation)
    if isinstance(given, Violation):
        return given
    undecided: list[str] = []
    for agent, offers in given.items():
        try:
            if violation := _agent_violation(instance, kind, agent, offers):
                return violation
        except FeasibilityUndecided as reason:  # another agent may still settle it
            undecided.append(f"cannot decide whether agent '{printable(agent)}' satisfies the {kind} LP: {reason}")
            if len(undecided) == _MAX_UNDECIDED_AGENTS:
                break
    if undecided:
        raise FeasibilityUndecided(undecided[0])
    return None


_Offer = tuple[str, Arrival, fmpq]  # type, arrival, share


def _given(instance: Instance, allocation: Allocation) -> dict[str, list[_Offer]] | Violation:
    """What each agent is given, unless some item's own shares are at fault."""
    given: dict[str, list[_Offer]] = {agent: [] for agent in instance.agents}
    budgeted, on_edges = instance.problem == "adwords", instance.problem == "matching"
    for step, (chances, entry) in enumerate(zip(instance.steps, allocation, strict=True)):
        for item, shares in entry.items():
            if not (chance := chances.get(item)):
                continue
            arrival, total = Arrival(step, rational(chance), instance.repeat), ZERO
            for agent, amount in shares.items():
                if not (share := rational(amount)):
                    continue
                total += share
                if share < 0:
                    return Violation("sign", agent, ((step, item),), -amount, Fraction(0))
                if on_edges and not instance.types[item].get(agent):
                    return Violation("edge", agent, ((step, item),), amount, Fraction(0))
                if not budgeted:
                    given[agent].append((item, arrival, share))
                elif worth := instance.worth(item, agent):
                    size = rational(worth) / rational(instance.agents[agent])
                    given[agent].append((item, Arrival(step, arrival.probability, instance.repeat, size), share))
            if total > 1:
                return Violation("item", None, ((step, item),), fraction(total), Fraction(1))
    return given


def _agent_violation(instance: Instance, kind: LPKind, agent: str, offers: list[_Offer]) -> Violation | None:
    if not offers or (instance.repeat == 1 and offers[0][1].step == offers[-1][1].step):
        return None  # one step brings one item at most
    _, arrivals, shares = zip(*offers, strict=True)
    unit = rational(instance.agents[agent]) if instance.problem == "adwords" else ONE
    if kind == "matching":
        inside, overload = offers, matching_overload(arrivals, shares)
    else:
        load = sum((share * a.probability * a.size for _, a, share in offers), ZERO) * instance.repeat
        if load > 1:
            return Violation("fluid", agent, _pairs(offers), fraction(load * unit), fraction(unit))
        shortfalls, covered = agent_polymatroid(arrivals, kind)
        inside = list(compress(offers, covered))
        overload = spending_overload(shortfalls, list(compress(arrivals, covered)), list(compress(shares, covered)))
    if overload is None:
        return None
    pairs = _pairs([inside[position] for position in sorted(overload.members)])
    return Violation("subset", agent, pairs, fraction(overload.load * unit), fraction(overload.capacity * unit))


def _pairs(offers: list[_Offer]) -> tuple[tuple[int, str], ...]:
    return tuple((arrival.step, item) for item, arrival, _ in offers)
