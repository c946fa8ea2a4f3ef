"""What is wrong in Sections 2 and 3: mostly conventions that the paper needs and does not state."""

from fractions import Fraction
from typing import Any

from claims.families import Arrival, Sketch, Values, only, row, with_solution
from claims.matching.instances import AGENT, one_instance, unmatched
from claims.model.givens import givens
from claims.model.instances import items
from verify import clarification, erratum, exhaustive, formula, interval
from verify.online import Instance, solve_lp, surrogate_probabilities

MATCHING_LP = "lp/matching-solution"
theorem_10 = formula("u <= matching_rate(y)", symbols=AGENT)

wrong_distributions = erratum(
    684,
    "typo",
    "The distributions are written F(t) in line 682 and D^pi(t) here.",
    reads="D^pi(t), two lines after F(t).",
    fix="Write F^t and F^pi(t).",
)

stray_share = only(
    "share-off-the-edges",
    "One agent gets 3/4 of a sure item that is no neighbour, then all of a neighbour that has probability 1/4.",
    Sketch(
        "matching",
        row("1"),
        ((Arrival(Fraction(1), row("0"), row("3/4")),), (Arrival(Fraction(1, 4), row("1"), row("1")),)),
    ),
)
for_an_optimal_solution = formula(
    theorem_10.relations,
    ["fits == 1", "short == 0"],
    symbols={**AGENT, "fits": "1 if the printed constraints hold", "short": "the gap to the LP's optimum"},
)


def as_printed_lp(instance: Instance, theory: Any) -> Values:
    """No algorithm matches the agent more often than the optimum does."""
    model = theory("model/decomposition", givens(instance))
    terms = {"u": "1 - OPT", "y": "y(range(T), 0)", "fits": "[feasible(x)]"}
    short = model.value("lp - objective(x)", lp=solve_lp(instance).upper)
    yield {"short": short, **{name: model.value(term) for name, term in terms.items()}}


off_the_edges = clarification(
    715,
    "The LP has a variable for every pair, and line 202 assumes once that x is 0 off the edges. The rate of "
    "Theorem 10 needs that assumption.",
    printed=exhaustive(stray_share, for_an_optimal_solution, as_printed_lp),
    repair=[
        exhaustive(stray_share, theorem_10, lambda instance: unmatched(with_solution(instance))),
        "lem:discrete-time-lp-optimality",
    ],
    fix="Add x = 0 off the edges to the LP, as line 202 does in the introduction. Its optimum stays the same.",
    affects=MATCHING_LP,
)

set_of_steps = erratum(
    717,
    "typo",
    "S ranges over the subsets of T x I, where T is a number. Lines 2611 to 2704 do the same.",
    reads="T as a set of steps, as in T x I.",
    also_at=(741, 3172, 3346),
    fix="Write [T] x I.",
    affects=MATCHING_LP,
)

thirds = one_instance("a-third-three-times", "One agent gets a third of each of three sure items.", *["1: 1/3"] * 3)
dummy = clarification(
    927,
    "A point can fall in the dummy's interval, and the paper treats the dummy as an agent with no value. It must "
    "be an agent in full: one that stayed free after a match would break Theorem 10.",
    printed=interval(
        "loses(0) * loses(1) * loses(2) <= matching_rate(1)",
        let="loses(k) = 1 - 2/3 * exp(2*k/3) / (exp(2*k/3) + exp(4*k/3))",
    ),
    repair=[exhaustive(thirds, theorem_10, unmatched), "lem:type-decomposition-probability"],
    fix="Treat the dummy as an ordinary agent, last in order, that can be matched once.",
    affects="type-decomposition/sampling",
)

two_one_way_types = one_instance(
    "two-one-way-types",
    "One step brings one of two types, each allocated in full to an agent of its own.",
    "1/2: 1 0 or 1/2: 0 1",
)


def one_way_types(instance: Instance) -> Values:
    """How many one-way surrogates can be drawn in each step, and for each of its types."""
    for joint in surrogate_probabilities(instance):
        kinds = [item for item, surrogate in joint if len(surrogate) == 1]
        yield {"in_step": len(kinds), "for_type": max(map(kinds.count, kinds), default=0)}


COUNTS = {"in_step": "the one-way surrogates that a step can draw", "for_type": "the most for any one of its types"}
one_way_count = clarification(
    975,
    "The remark that a step has at most one one-way surrogate holds for the type that the sentence before it "
    "fixes. Two types of one step can draw different ones.",
    printed=exhaustive(two_one_way_types, formula("in_step <= 1", symbols=COUNTS), one_way_types),
    repair=exhaustive(items, formula("for_type <= 1", symbols=COUNTS), one_way_types),
    fix="Add: for each online type.",
)
