"""The algorithm, its sources of randomness and its worst case (Lemmas 23 to 25): lines 1846-1867 and 1989-2101."""

from claims.adwords.measuring.box import box_and_reference, depends_only_on_its_bits, one_arc_fewer
from claims.adwords.measuring.instances import measured, one_agent, shared_partners, sure_pairs, three_agents
from claims.adwords.measuring.runs import each_agent, each_agent_alone
from claims.adwords.notation import about, meanings
from verify import at, claim, exhaustive, family, formula, interval, step

as_boxed = formula(
    "u == listed", symbols=meanings("u") | {"listed": "the same, from a list of every mark and coin of the box"}
)
algorithm = claim(
    "adwords/two-way-box",
    "The reference algorithm is the one in the box: the first two items marked with an agent make opposite "
    "selections, and only a bid of at least `adwords_large_bid` marks.",
    paper=at(1847),
    checks=measured(as_boxed, box_and_reference, sure_pairs),
)

one_arc = formula(
    "before <= after",
    symbols={
        "before": "an agent's expected unspent fraction, given the types and the ex-post graph",
        "after": "the same with one arc removed",
    },
)
all_arcs = about("u, EI", "u <= EI")
removing_an_arc = claim(
    "lem:adwords-removing-arc",
    "Given the types, removing an arc of the ex-post graph leaves each agent at least as much unspent budget in "
    "expectation. So does removing them all.",
    paper=at(2042, 23, "lemma"),
    states={"one-arc": one_arc, "all-arcs": all_arcs},
    checks=[
        *measured(one_arc, one_arc_fewer, sure_pairs),
        *measured(all_arcs, each_agent, one_agent, three_agents),
    ],
    steps=[
        step(
            2054,
            interval(
                "(left(b) + left(c)) / 2 <= (left(0) + left(b) + left(c) + left(b + c)) / 4",
                ["b >= 0", "c >= 0"],
                symbols={"r": "what the other steps leave of the budget"},
                let="left(x) = max(r - x, 0)",
            ),
        )
    ],
    depends_on=algorithm,
)

no_better = about("u, alone", "u <= alone")
same_load = formula("y_alone == y", symbols=meanings("y") | {"y_alone": "the same in the new instance"})
worst_case = claim(
    "lem:adwords-two-way-worst-case",
    "Replacing each other agent by a fresh copy in every step keeps an agent's y, and leaves it at least as much "
    "unspent budget in expectation.",
    paper=at(2057, 24, "lemma"),
    states={"unspent": no_better, "load": same_load},
    checks=[
        *measured(no_better, each_agent_alone, shared_partners),
        *measured(same_load, each_agent_alone, shared_partners),
    ],
    depends_on=removing_an_arc,
)

every_outcome = family(
    "adwords-random-bits",
    "One to three steps (four if thorough), with fresh partners who bid their whole budget. A member covers every "
    "sequence of five kinds of surrogate type, with every mark and every coin.",
    members=lambda longest: range(1, longest + 1),
    size=3,
    thorough=4,
)
disjoint_randomness = claim(
    "lem:adwords-disjoint-randomness",
    "In the instance of Lemma 24, what small bids bring depends only on their own types and coins, what large two-way "
    "types bring only on their own types, marks and coins, and what large one-way types bring only on their types.",
    paper=at(2093, 25, "lemma"),
    checks=exhaustive(
        every_outcome, "outcomes that agree on one kind's bits agree on what it brings", depends_only_on_its_bits
    ),
    depends_on=algorithm,
)
