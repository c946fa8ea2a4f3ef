"""The two sides of LP >= OPT, each found again from its definition.

That inequality also holds for an LP that is too loose and for an optimum that is too low. These equalities do not.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import prod

from flint import fmpq

from claims.families import Arrival, Sketch, named, row, subsets
from claims.preliminaries.lp_instances import capacity
from verify import at, claim, exhaustive, family, formula
from verify.online import Instance, LPKind, Problem, hindsight_optimum, rational, solve_lp

Values = Iterator[dict[str, object]]
Variable = tuple[int, str, str]  # step, type and agent
Constraint = tuple[Mapping[Variable, Fraction], Fraction]

MENUS: dict[Problem, tuple[str, str, str]] = {  # the agents, and two types
    "matching": ("1 3", "1 1", "0 1"),
    "display-ads": ("1 1", "1 2", "1 5"),
    "adwords": ("1 2", "2/3 4/5", "2/5 3"),
}


def _members() -> Iterator[Sketch]:
    for problem, texts in MENUS.items():
        agents, first, second = map(row, texts)
        steps: list[tuple[Arrival, ...]] = [(Arrival(p, values),) for values in (first, second) for p in row("1/2 1")]
        steps.append((Arrival(Fraction(1, 3), first), Arrival(Fraction(1, 2), second)))
        yield from (Sketch(problem, agents, chosen) for chosen in combinations_with_replacement(steps, 3))
    for bid, chance in product(("1/3", "2/5", "2/3"), row("1/2 3/4")):
        yield Sketch("adwords", row("1"), ((Arrival(chance, row(bid)),),) * 4)


def _with_shared_types(sketch: Sketch) -> Instance:
    """Equal values make one type, which can then arrive more than once."""
    types = {str(arrival.values): named(arrival.values) for step in sketch.steps for arrival in step}
    steps = [{str(arrival.values): arrival.probability for arrival in step} for step in sketch.steps]
    return Instance(sketch.problem, named(sketch.agents), types, steps)


def _value(instance: Instance, agent: str, items: Sequence[str]) -> Fraction:
    entries = [instance.types[item].get(agent, Fraction(0)) for item in items]
    if instance.problem == "adwords":
        return min(sum(entries, Fraction(0)), instance.agents[agent])
    return max(entries, default=Fraction(0)) * instance.agents[agent]


def in_hindsight(instance: Instance) -> Values:
    """An item never hurts its agent, so the best allocation may be taken to hand out every item."""
    listed = Fraction(0)
    for outcome in product(*([*step.items(), ("", 1 - sum(step.values()))] for step in instance.steps)):
        items = [item for item, _ in outcome if item]
        ways = (list(zip(items, owners, strict=True)) for owners in product(instance.agents, repeat=len(items)))
        values = (
            sum(_value(instance, a, [i for i, owner in way if owner == a]) for a in instance.agents) for way in ways
        )
        listed += prod(chance for _, chance in outcome) * max(values)
    yield {"opt": hindsight_optimum(instance), "listed": listed}


def _maximum(objective: Mapping[Variable, Fraction], constraints: Sequence[Constraint]) -> fmpq:
    """The simplex method from x = 0, with Bland's rule. The tableau has a column for each non-basic variable."""
    rows = [[*(rational(left.get(x, 0)) for x in objective), rational(right)] for left, right in constraints]
    rows.append([*(-rational(gain) for gain in objective.values()), fmpq(0)])
    outside = list(range(len(objective)))
    basis = [len(outside) + i for i in range(len(constraints))]
    while improving := [(label, j) for j, label in enumerate(outside) if rows[-1][j] < 0]:
        _, j = min(improving)
        *_, i = min((rows[i][-1] / rows[i][j], label, i) for i, label in enumerate(basis) if rows[i][j] > 0)
        pivot = [(1 if k == j else entry) / rows[i][j] for k, entry in enumerate(rows[i])]
        rows = [[(0 if k == j else entry) - line[j] * pivot[k] for k, entry in enumerate(line)] for line in rows]
        rows[i], basis[i], outside[j] = pivot, outside[j], basis[i]
    return rows[-1][-1]


def _written_out(instance: Instance, kind: LPKind) -> fmpq:
    pairs = [(t, item) for t, step in enumerate(instance.steps) for item in step]
    worth = {(t, i, a): instance.worth(i, a) for t, i in pairs for a in instance.agents}
    constraints: list[Constraint] = [
        ({(t, i, a): Fraction(1) for a in instance.agents}, instance.steps[t][i]) for t, i in pairs
    ]
    for agent, budget in instance.agents.items():
        size = {(t, i): worth[t, i, agent] / budget if instance.problem == "adwords" else Fraction(1) for t, i in pairs}
        covered = [pair for pair in pairs if kind != "large-bid" or size[pair] >= Fraction(2, 3)]
        limits = [] if kind == "fluid" else [(chosen, capacity(instance, agent, chosen)) for chosen in subsets(covered)]
        for chosen, limit in [*limits, (tuple(pairs), Fraction(1))]:
            constraints.append(({(*pair, agent): size[pair] for pair in chosen}, limit))
    return _maximum(worth, constraints)


def each_program(instance: Instance) -> Values:
    kinds: list[LPKind] = ["adwords", "large-bid"] if instance.problem == "adwords" else ["matching"]
    kinds.append("fluid")
    for kind in kinds:
        solved = solve_lp(instance, kind=kind, gap=0)
        yield {"kind": kind, "lower": solved.lower, "upper": solved.upper, "written": _written_out(instance, kind)}


three_steps = family(
    "optima-by-definition",
    "In matching, Display Ads and AdWords: two agents and three steps, each bringing one of two types with "
    "probability 1/2 or 1, or either. Also one AdWords agent with four equal steps and a bid of 1/3, 2/5 or 2/3.",
    members=_members,
    evaluate=_with_shared_types,
)
same_optimum = formula(
    "opt == listed",
    symbols={
        "opt": "the toolkit's expected optimum in hindsight",
        "listed": "the same from a list of every realisation and every allocation of it",
    },
)
hindsight = claim(
    "hindsight/by-definition",
    "The optimum that the ratios are measured against is the expected value of the best allocation in hindsight.",
    paper=at(728),
    checks=exhaustive(three_steps, same_optimum, in_hindsight),
)
same_value = formula(
    "lower == written == upper",
    symbols={
        "lower": "the value of the toolkit's solution",
        "upper": "its bound from duality",
        "written": "the optimum with every constraint written out, by a separate exact simplex method",
    },
)
programs = claim(
    "lp/by-definition",
    "The toolkit's LPs have the optima of the programs as displayed: the Stochastic Matching LP, the Stochastic "
    "AdWords LP, its relaxation to bids from 2/3 of the budget on, and the fluid LP.",
    paper=at(714),
    checks=exhaustive(three_steps, same_value, each_program),
)
