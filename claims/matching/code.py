"""Ties the algorithms that socs.thy and black_box.thy define to the code that `run` executes."""

from functools import partial
from typing import Any

from flint import fmpq

from claims.families import Values, build, on_all
from claims.matching.instances import mixed, sketch, step_of
from claims.model.code import SIDES, by_outcome, same
from claims.model.givens import givens
from verify import claim, exhaustive, family, formula
from verify.online import DUMMY, BlackBoxSocs, Instance, MatchingSocs, trace
from verify.online.model.protocol import Order

LAWS: dict[Order, tuple[str, str]] = {
    "fixed": ("matched(range(T), socs)", "ALG(socs)"),
    "random": ("draw past ~ shuffle(T, range(T)). matched(past, socs)", "ALG_in_random_order(socs)"),
}


def rational_exp(z: fmpq) -> fmpq:
    """Stands in for exp where an equality has to be exact."""
    return 1 + z + z * z / 2


def rational_weight(agent: str, y: Any, time: object) -> fmpq:
    return rational_exp(2 * y)


def matched_sets(instance: Instance, defined: Any, end: Any) -> Values:
    """The law of the set of matched agents, by a definition and at the end of a trace. The dummy is the last agent."""
    agents = [*instance.agents, DUMMY]
    return by_outcome(
        ((p, tuple(agent for j, agent in enumerate(agents) if matched(j))) for p, matched in defined),
        ((p, tuple(agent for agent in agents if agent in state.held)) for p, state in end.states),
    )


def in_both_orders(instance: Instance, model: Any, algorithm: Any) -> Values:
    for order, (matched, mean) in LAWS.items():
        end = trace(instance, algorithm, order=order)[-1]
        yield {"order": order, "defined": model.value(mean), "computed": sum(map(end.value, instance.agents))}
        yield from matched_sets(instance, model.law(matched), end)


def with_rational_weights(instance: Instance, theory: Any) -> Values:
    model = theory("matching/socs", givens(instance), exp=rational_exp)
    return in_both_orders(instance, model, partial(MatchingSocs, weight=rational_weight))


def as_run(instance: Instance, theory: Any) -> Values:
    return in_both_orders(instance, theory("matching/socs", givens(instance)), "socs")


repeated = family(
    "matching-repeated",
    "Two agents and two unlike steps, run twice over.",
    members=[sketch([step_of("1/3: 3/4 1/4"), step_of("1/2: 1/2 1/2")])._replace(repeat=2)],
    evaluate=build,
)
same_law = claim(
    "matching/socs-as-run",
    "In fixed and in random order, the SOCS of the definition and the one that `run` executes give each set of matched "
    "agents the same probability: exactly, with one rational function in place of exp in both, and to 30 digits with "
    "exp itself.",
    checks=[
        *on_all(mixed, same, with_rational_weights),
        exhaustive(repeated, same, with_rational_weights),
        exhaustive(mixed, formula("abs(defined - computed) <= 10^-30", symbols=SIDES), as_run),
    ],
)


def plain_reduction(instance: Instance, theory: Any) -> Values:
    model = theory("matching/black_box", givens(instance), exp=rational_exp)
    defined = model.value("each (p, M, K) in reduced(T). [(p, {j | j in M or j in K})]")
    return matched_sets(instance, defined, trace(instance, partial(BlackBoxSocs, weight=rational_weight))[-1])


same_reduction = claim(
    "matching/black-box-as-run",
    "With one rational function in place of exp, the plain reduction of the definition and the one that `run` executes "
    "give each set of matched agents the same exact probability.",
    checks=on_all(mixed, same, plain_reduction),
)
