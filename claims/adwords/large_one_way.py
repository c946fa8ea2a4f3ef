"""The contribution of large one-way types (Lemma 30): lines 2524-2543."""

from claims.adwords.contributions import one_way_shrinks, step_range
from claims.adwords.elementary import times
from claims.adwords.measuring.instances import measured, one_agent
from claims.adwords.measuring.runs import each_agent
from claims.adwords.notation import about, meanings
from verify import at, claim, induction, over_time, step

one_way_bound = about("E1, P1", "E1 <= P1")
one_way_lemma = claim(
    "lem:adwords-L1",
    "Large one-way types alone leave at most the product of the 1 - y_L1^t of the budget in expectation.",
    paper=at(2524, 30, "lemma"),
    states=one_way_bound,
    checks=[
        induction(
            one_way_bound,
            state="E1, P1",
            start={"E1": 1, "P1": 1},
            inputs=meanings("d, dS, d1, d2"),
            step={"P1": "P1 * (1 - d1)"},
            using=[step_range, one_way_shrinks, times.at(a="E1", b="P1", c="1 - d1")],
            invariant="E1 <= P1",
        ),
        *measured(one_way_bound, each_agent, one_agent),
    ],
    steps=[step(2538, over_time("max(1 - sum(Y[t], t, 1, T), 0) <= prod(1 - Y[t], t, 1, T)", "0 <= Y[t] <= 1"))],
)
