"""What is wrong in Sections 2 and 3: mostly conventions that the paper needs and does not state."""

from claims.preliminaries import baseline, matching_lp, readings
from claims.preliminaries.surrogates import items, one_way_types
from verify import erratum, exhaustive, formula, interval

AGENT = {"u": "the probability that the agent stays unmatched", "y": "its fractional allocation"}
theorem_10 = formula("u <= matching_rate(y)", symbols=AGENT)
for_an_optimal_solution = formula(
    theorem_10.relations,
    ["room >= 0", "short == 0"],
    symbols={**AGENT, "room": "the least slack of a printed constraint", "short": "the gap to the LP's optimum"},
)

wrong_distributions = erratum(
    684,
    "typo",
    "The distributions are written F(t) in line 682 and D^pi(t) here.",
    fix="Write F^t and F^pi(t).",
)

off_the_edges = erratum(
    715,
    "missing hypothesis",
    "The LP has a variable for every pair, edge or not, and y counts them all. An optimal solution may put mass on a "
    "pair that is no edge, and then no algorithm achieves the rate of Theorem 10.",
    printed=exhaustive(readings.off_the_edges, for_an_optimal_solution, readings.as_printed_lp),
    repair=[exhaustive(readings.off_the_edges, theorem_10, readings.on_the_edges), "lem:discrete-time-lp-optimality"],
    fix="Add x = 0 off the edges to the LP, as line 202 does in the introduction. Its optimum stays the same.",
    affects=matching_lp.solution,
)

set_of_steps = erratum(
    717,
    "typo",
    "S ranges over the subsets of T x I, where T is a number. Lines 741 and 2611 to 2704 do the same.",
    fix="Write [T] x I.",
    affects=matching_lp.solution,
)

uncut_bid = erratum(
    868,
    "missing hypothesis",
    "A bid over the budget is used as a probability, and the model allows bids above the budget. With one, the "
    "baseline rate fails.",
    printed=exhaustive(readings.bid_above_budget, baseline.rate, readings.with_uncut_bid),
    repair=[exhaustive(readings.bid_above_budget, baseline.rate, readings.independently), baseline.baseline],
    fix="Cut each bid to the budget.",
    affects=baseline.baseline,
)

repeated_type = erratum(
    871,
    "missing hypothesis",
    "The sum counts every arrival, and line 601 makes a second item of one type worthless. Read that way, the baseline "
    "rate fails.",
    printed=exhaustive(readings.same_type_twice, baseline.rate, readings.with_worthless_repeat),
    repair=[exhaustive(readings.same_type_twice, baseline.rate, readings.independently), baseline.baseline],
    fix="Give each step types of its own, by the renaming of line 602.",
    affects=baseline.baseline,
)

dummy = erratum(
    927,
    "gap",
    "A point can fall in the dummy's interval, where no agent of J is found, and the paper never says how the dummy "
    "takes part. It matters: a dummy with the weight e^2y that is always free breaks Theorem 10. One agent with a "
    "third of three sure items then loses step k + 1 with the probability `loses(k)`.",
    printed=interval(
        "loses(0) * loses(1) * loses(2) <= matching_rate(1)",
        let="loses(k) = 1 - 2/3 * exp(2*k/3) / (exp(2*k/3) + exp(4*k/3))",
    ),
    repair=[exhaustive(readings.thirds, theorem_10, readings.by_socs), "lem:type-decomposition-probability"],
    fix="Treat the dummy as an ordinary agent, last in order, that can be matched once.",
    affects="type-decomposition/sampling",
)

COUNTS = {"in_step": "the one-way surrogates that a step can draw", "for_type": "the most for any one of its types"}
one_way_count = erratum(
    975,
    "false statement",
    "A step with two types can draw two different one-way surrogates. The remark is true of each type. Section 4 does "
    "not use it; line 2773 makes the same slip.",
    printed=exhaustive(readings.two_one_way_types, formula("in_step <= 1", symbols=COUNTS), one_way_types),
    repair=exhaustive(items, formula("for_type <= 1", symbols=COUNTS), one_way_types),
    fix="Add: for each online type.",
)
