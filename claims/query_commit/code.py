"""Ties the model and the prober that the theories define to the code that `run` executes."""

from collections.abc import Callable, Iterator
from itertools import combinations, compress, permutations, product
from math import lcm
from typing import Any

from flint import fmpq

from claims.families import Row, Values, named, row
from claims.matching.code import matched_sets
from claims.model.code import same
from claims.query_commit.graphs import few_graphs, graphs, of_graph
from verify import at, claim, executed, exhaustive, family, property_check
from verify.online import (
    DUMMY,
    Instance,
    QueryCommitSocs,
    Setting,
    State,
    Time,
    hindsight_optimum,
    induced_instance,
    probing_orders,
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
    exp = _rational_exp(instance)
    end = trace(instance, lambda _: QueryCommitSocs(Setting(instance, Arithmetic(rational, exp))))[-1]
    return matched_sets(instance, theory(THEORY, of_graph(instance), exp=exp).law(LAW), end)


def both_optima(instance: Instance, theory: Any) -> Values:
    yield {"defined": theory(THEORY, of_graph(instance)).value("OPT_of_graph"), "computed": hindsight_optimum(instance)}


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

ORDERS = [list(order) for length in range(4) for order in permutations(range(3), length)]
points = family(
    "matching-probabilities",
    "Two online vertices with three edges, and the point a third of the way between the points of any two orders.",
    members=list(product(map(row, ("1/2 1/3 1/4", "1 1/2 1/2")), combinations(ORDERS, 2))),
)


def by_orders(member: tuple[Row, tuple[list[int], list[int]]], theory: Any) -> Values:
    edges, (one, other) = member
    model = theory("query_commit/plan", {"d": 3, "q": edges})
    point = {a: model.value("(first(L, k) + 2 * first(K, k)) / 3", L=one, K=other, k=k) for k, a in enumerate("abc")}
    orders = [(chance, list(map("abc".index, order))) for chance, order in probing_orders(point, named(edges))]
    fits = len(orders) <= len(edges) + 1 and sum(chance for chance, _ in orders) == 1
    yield {"of": "whether this is a distribution over at most four orders", "defined": 1, "computed": int(fits)}
    for k, agent in enumerate("abc"):
        found = model.value("E L ~ D. first(L, k)", D=orders, k=k)
        yield {"agent": agent, "defined": point[agent], "computed": found}


probing = claim(
    "query-commit/probing",
    "The code that `run` executes splits a point of the polytope into at most n + 1 orders. Querying in a random one "
    "of them matches each agent with exactly its probability.",
    paper=at(3686),
    checks=exhaustive(points, same, by_orders),
)
