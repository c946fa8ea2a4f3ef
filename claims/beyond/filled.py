"""Ties the filled SOCS that filled.thy defines to the code that `run --algorithm socs-filled` executes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from claims.families import Values, with_solution
from claims.matching.code import matched_sets
from claims.model.code import SIDES
from claims.model.givens import givens
from verify import claim, exhaustive, family, formula, run_on
from verify.online import FilledSocs, Instance, Setting, Time, trace
from verify.online.model.arithmetic import FLOATING
from verify.online.model.protocol import Order

LAWS: dict[Order, str] = {
    "fixed": "filled(range(T), by_score(score))",
    "random": "draw past ~ shuffle(T, range(T)). filled(past, by_score(score))",
}


def solved(member: tuple[tuple[int, ...], tuple[str, ...]]) -> Instance:
    weights, order = member
    types = {item: dict.fromkeys(item, Fraction(1)) for item in order}
    steps = [{item: Fraction(2, 3), order[index - 1]: Fraction(1, 4)} for index, item in enumerate(order)]
    return with_solution(Instance("matching", dict(zip("abc", map(Fraction, weights), strict=True)), types, steps))


def _members(lengths: tuple[int, ...]) -> list[tuple[tuple[int, ...], tuple[str, ...]]]:
    orders = ("abc", "ab", "bc"), ("a", "abc", "ac"), ("bc", "c", "abc")
    return list(product([(1, 1, 1), (2, 3, 2)], [order[-length:] for length in lengths for order in orders]))


graphs = family(
    "filled-graphs",
    "Three agents, of weights 1, 1, 1 or 2, 3, 2, and three steps of two types each, with the LP's solution.",
    members=_members((3,)),
    evaluate=solved,
)
short_graphs = family(
    "filled-short-graphs",
    "The instances of `filled-graphs`, cut to two steps and two types (and whole if thorough). To decide that a "
    "solution is optimal takes a case for every set of steps and types.",
    members=_members,
    size=(2,),
    thorough=(2, 3),
    evaluate=solved,
)


def as_run(instance: Instance, theory: Any) -> Values:
    """The definition ranks the agents as the code scores them. Which scores these are does not matter to the proof."""
    model, agents = theory("beyond/filled", givens(instance)), list(instance.agents)
    code = FilledSocs(Setting(instance, FLOATING))
    for order, text in LAWS.items():

        def rank(past: Sequence[int], step: int, agent: int, order: str = order) -> int:
            arrived = [int(other in past) for other in range(len(instance.steps))] if order == "random" else None
            scores = [code.score(Time(len(past), step, arrived), name) for name in agents]
            return sum(score <= scores[agent] for score in scores)

        defined = ((chance, matched) for chance, (_, matched) in model.law(text, score=rank))
        yield from matched_sets(instance, defined, trace(instance, "socs-filled", order=order)[-1])


executed_on = [run_on(graphs, givens, of="beyond/filled"), run_on(short_graphs, givens, of="beyond/filled-ratio")]

same_law = claim(
    "beyond/filled-as-run",
    "In fixed and in random order, the filled SOCS of the definition and the one that `run` executes give each set of "
    "matched agents the same probability, to 30 digits.",
    checks=exhaustive(graphs, formula("abs(defined - computed) <= 10^-30", symbols=SIDES), as_run),
    beyond=True,
)
