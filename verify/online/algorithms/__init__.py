"""The algorithms by name, and how one is set up to run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from verify.errors import InputError
from verify.online.algorithms.balance import BALANCES
from verify.online.algorithms.baselines import Balance, Greedy, Independent, Msvv, PoissonOcs, Ranking
from verify.online.algorithms.custom import is_custom, load_algorithm
from verify.online.algorithms.filled import FilledSocs
from verify.online.algorithms.marking import AdwordsSocs, DisplayAdsSocs
from verify.online.algorithms.matching import BlackBoxSocs, MatchingSocs
from verify.online.algorithms.query_commit import QueryCommitSocs
from verify.online.model.arithmetic import Arithmetic
from verify.online.model.instance import Instance
from verify.online.model.protocol import Algorithm, Checked, Factory, Order, Setting
from verify.online.model.validation import require_shares

ALGORITHMS: Mapping[str, Sequence[type[Algorithm]]] = {
    "socs": (MatchingSocs, AdwordsSocs, DisplayAdsSocs, QueryCommitSocs),
    "socs-filled": (FilledSocs,),
    "two-way": (MatchingSocs, AdwordsSocs, DisplayAdsSocs),
    "black-box": (BlackBoxSocs,),
    "ocs": (AdwordsSocs,),
    "balance-ocs": (AdwordsSocs,),
    "finite-balance": (AdwordsSocs,),
    "independent": (Independent,),
    "poisson-ocs": (PoissonOcs,),
    "greedy": (Greedy,),
    "ranking": (Ranking,),
    "msvv": (Msvv,),
    "balance": (Balance,),
}
WITHOUT_SHARES = ("greedy", "ranking", "msvv", "balance")
NEED_NO_ALLOCATION = (*WITHOUT_SHARES, *BALANCES)
_BUILT_IN = frozenset(kind for kinds in ALGORITHMS.values() for kind in kinds)


@dataclass(frozen=True, slots=True)
class Process:
    """An algorithm on an instance: all that the exact evaluator and the sampler need."""

    algorithm: Algorithm
    local: bool
    ranked: bool
    steps: Sequence[Mapping[str, Fraction]]
    repeat: int
    shuffled: bool


def default_order(instance: Instance) -> Order:
    """In query-commit the algorithm picks the order of the online vertices, and picks it at random."""
    return "random" if instance.problem == "query-commit" else "fixed"


def is_adversarial(instance: Instance) -> bool:
    """Whether each step has one sure type."""
    return all([chance for chance in step.values() if chance] == [1] for step in instance.steps)


def is_two_way(instance: Instance) -> bool:
    """Whether the instance has an allocation that halves every arriving item between two agents."""
    return instance.allocation is not None and all(
        [share for share in rows.get(item, {}).values() if share] == [Fraction(1, 2)] * 2
        for step, rows in zip(instance.steps, instance.allocation, strict=True)
        for item, chance in step.items()
        if chance
    )


def named(name: str, instance: Instance, order: Order | None) -> Factory:
    """The algorithm of this name for the instance's problem, if it applies."""
    if is_custom(name):
        return load_algorithm(name)
    if name not in ALGORITHMS:
        raise InputError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}, or write file.py:Class")
    kind = next((kind for kind in ALGORITHMS[name] if instance.problem in kind.problems), None)
    if kind is None:
        fitting = [other for other, kinds in ALGORITHMS.items() if any(instance.problem in k.problems for k in kinds)]
        raise InputError(f"{name} does not run on {instance.problem}; choose from {', '.join(fitting)}")
    if name in ("ocs", *BALANCES) and not is_adversarial(instance):
        raise InputError(f"{name} is for adversarial AdWords, with one sure type in each step; use socs here")
    if name == "two-way" and not is_two_way(instance):
        raise InputError("two-way needs an allocation that halves every item between two agents; use socs here")
    if name in BALANCES and order == "random":
        raise InputError(f"{name} runs in fixed order only, because its allocation depends on the order")
    return kind


def prepare(instance: Instance, algorithm: str | Factory, order: Order | None, arithmetic: Arithmetic) -> Process:
    """Set the algorithm up. One that is not built in is checked as it runs."""
    if order not in (None, "fixed", "random"):
        raise InputError(f"unknown order {order!r}; choose fixed or random")
    if instance.allocation is not None and algorithm not in NEED_NO_ALLOCATION:
        require_shares(instance.allocation, instance.types if instance.problem == "matching" else None)
    factory = named(algorithm, instance, order) if isinstance(algorithm, str) else algorithm
    if isinstance(algorithm, str) and algorithm in BALANCES:
        instance = BALANCES[algorithm](instance)
    made = factory(Setting(instance, arithmetic))
    if instance.problem not in made.problems:
        raise InputError(f"{type(made).__name__} does not run on {instance.problem}: see its `problems`")
    run = made if type(made) in _BUILT_IN else Checked(made)
    shuffled = (order or default_order(instance)) == "random"
    if instance.problem == "query-commit":
        return Process(run, made.local, made.ranked, [{vertex: Fraction(1)} for vertex in instance.types], 1, shuffled)
    # Shuffling copies of one step changes nothing.
    return Process(run, made.local, made.ranked, instance.steps, instance.repeat, shuffled and len(instance.steps) > 1)
