from fractions import Fraction
from itertools import product

from verify import family
from verify.online import Algorithm, Choice, Instance, evaluate, hindsight_optimum

ONE = Fraction(1)


class MyRanking(Algorithm):
    problems = ("matching",)
    ranked = True  # state.notes[agent] is the agent's place in a uniformly random order

    def step(self, state, time, item):
        free = [agent for agent in self.instance.types[item] if agent not in state.held]
        return [Choice(1, min(free, key=state.notes.get, default=None))]


def run(neighbourhoods):
    items = {f"item {t}": dict.fromkeys(agents, ONE) for t, agents in enumerate(neighbourhoods)}
    graph = Instance("matching", dict.fromkeys("abc", ONE), items, [{item: ONE} for item in items])
    return {"alg": evaluate(graph, MyRanking).value, "opt": hindsight_optimum(graph)}


small_graphs = family(
    "small-graphs",
    "Three agents and three items (five if thorough), each item with any non-empty set of neighbours.",
    members=lambda items: product(["a", "b", "c", "ab", "ac", "bc", "abc"], repeat=items),
    size=3,
    thorough=5,
    evaluate=run,
)
