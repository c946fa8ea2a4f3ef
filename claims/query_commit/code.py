"""Ties the model and the prober that the theories define to the code that `run` executes."""

from collections.abc import Callable, Iterator
from itertools import compress, product
from math import lcm
from typing import Any

from flint import fmpq

from claims.query_commit.graphs import Values, few_graphs, graphs, of_graph
from verify import claim, executed, exhaustive, formula, property_check
from verify.online import (
    DUMMY,
    Instance,
    QueryCommitSocs,
    Setting,
    State,
    Time,
    hindsight_optimum,
    induced_instance,
    rational,
    step_loads,
    trace,
)
from verify.online.model.arithmetic import Arithmetic

THEORY = "query_commit/simulation"
LAW = "draw G ~ graph. draw past ~ shuffle(T, range(T)). probed(past, probing(socs), G)"
FOUND = "E order ~ B([], t, M). E S ~ neighbours(t). [found(order, M, S) = k]"


def _rational_exp(instance: Instance) -> Callable[[fmpq], fmpq]:
    """An exponential whose base makes it rational at all sums of loads, so that results can be compared exactly."""
    steps = step_loads(induced_instance(instance))
    scale = lcm(*(int(load.q) for loads in steps for load in loads.values()))
    return lambda x: fmpq(2) ** int(x * scale)


def _subsets(size: int) -> Iterator[tuple[bool, ...]]:
    return product((False, True), repeat=size)


def _orders(prober: QueryCommitSocs, state: State, time: Time) -> list[tuple[fmpq, list[int]]]:
    """The code's distribution over orders, with the agents numbered."""
    agents, vertex = [*prober.instance.agents, DUMMY], list(prober.instance.types)[time.step]
    return [
        (chance * weight, [agents.index(agent) for agent in order])
        for chance, plan, _ in prober.step(state, time, vertex)
        for weight, order in prober.probes(vertex, plan)
    ]


def in_every_state(instance: Instance, theory: Any) -> Values:
    exp, agents = _rational_exp(instance), [*instance.agents, DUMMY]
    model, setting = theory(THEORY, of_graph(instance), exp=exp), Setting(instance, Arithmetic(rational, exp))
    prober = QueryCommitSocs(setting)
    for arrived, held in product(_subsets(instance.horizon), _subsets(len(agents))):
        past, matched = list(compress(range(len(arrived)), arrived)), set(compress(range(len(agents)), held))
        state = State(setting, {agents[j]: setting.capacity[agents[j]] for j in matched}, {})
        for t in (t for t, has_come in enumerate(arrived) if not has_come):
            orders = _orders(prober, state, Time(len(past), t, arrived))
            found = model.value(f"fun k. {FOUND}", B=lambda past, t, M, orders=orders: orders, t=t, M=matched)
            target = model.value("target(socs, past, t, M)", past=past, t=t, M=matched)
            place = {"past": past, "vertex": t, "matched": sorted(matched)}
            yield {**place, "defined": 1, "computed": sum(chance for chance, _ in orders)}
            for k, agent in enumerate(agents):
                yield {**place, "agent": agent, "defined": target(k), "computed": found(k)}


def both_laws(instance: Instance, theory: Any) -> Values:
    """The probability of each set of matched agents at the end. The dummy is the last agent."""
    exp, agents = _rational_exp(instance), [*instance.agents, DUMMY]
    defined = dict.fromkeys(_subsets(len(agents)), fmpq(0))
    for chance, matched in theory(THEORY, of_graph(instance), exp=exp).value(LAW):
        defined[tuple(map(matched, range(len(agents))))] += chance
    law = trace(instance, lambda _: QueryCommitSocs(Setting(instance, Arithmetic(rational, exp))))[-1]
    for key, chance in defined.items():
        chosen = set(compress(agents, key))
        computed = law.probability(lambda state, chosen=chosen: state.held.keys() == chosen)  # type: ignore[misc]
        yield {"matched": sorted(chosen), "defined": chance, "computed": computed}


def both_optima(instance: Instance, theory: Any) -> Values:
    yield {"defined": theory(THEORY, of_graph(instance)).value("OPT_of_graph"), "computed": hindsight_optimum(instance)}


same = formula("defined == computed", symbols={"defined": "a value by the definition", "computed": "the code's"})
same_model = claim(
    "query-commit/model-as-run",
    "The induced instance and the expected best matching that `run` computes are those of the definition.",
    checks=[
        executed(graphs, of_graph, THEORY, "uncertain_graph and induced"),
        exhaustive(few_graphs, same, both_optima),
    ],
)
same_law = claim(
    "query-commit/socs-as-run",
    "The code that `run` executes splits a point into other orders than `plan` does. In every state it meets the "
    "definition of `imitates`, so `query-commit/lossless` covers it too; and the two probers give each set of matched "
    "agents the same probability. To compare exactly, both use a power of 2 as the base of the exponential.",
    checks=[
        exhaustive(graphs, same, in_every_state),
        property_check(graphs, same, in_every_state, at_least=5),
        exhaustive(few_graphs, same, both_laws),
    ],
)
