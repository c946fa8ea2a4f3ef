"""Small bids, large one-way types and large two-way types, and what each adds to y: lines 1888-1939."""

from claims.adwords.elementary import tangent, times
from claims.adwords.measuring.instances import measured, one_agent, shared_partners
from claims.adwords.measuring.runs import each_step, reference_loads
from claims.adwords.notation import about, meanings
from verify import at, claim, have, induction, interval, step

step_sum = about("d, dS, d1, d2", "d == dS + d1 + d2")
step_range = about("d, d1, d2, dS", ["0 <= d <= 1", "0 <= d1 <= 1", "d2 >= 0", "dS >= 0", "d1 + d2 <= d"])
one_step = claim(
    "adwords/step-contributions",
    "What a step adds to y is at most 1, and is the sum of what its small, large one-way and large two-way surrogate "
    "types add.",
    paper=at(1908),
    states={"sum": step_sum, "range": step_range},
    checks=[check for part in (step_sum, step_range) for check in measured(part, each_step, one_agent)],
    depends_on="lem:match-rate-conservation",
)

by_kind = about("y, yS, yL1, yL2", ["y == yS + yL1 + yL2", "yS >= 0", "yL1 >= 0", "yL2 >= 0"])
totals = claim(
    "adwords/total-contributions",
    "y is the sum of the three kinds of contribution.",
    paper=at(1937),
    states=by_kind,
    checks=induction(
        by_kind,
        state="y, yS, yL1, yL2",
        start={"y": 0, "yS": 0, "yL1": 0, "yL2": 0},
        inputs=meanings("d, dS, d1, d2"),
        step={"y": "y + d", "yS": "yS + dS", "yL1": "yL1 + d1", "yL2": "yL2 + d2"},
        have=[
            have(
                "y_next == yS_next + yL1_next + yL2_next",
                using=step_sum,
                given=["y == yS + yL1 + yL2", "d == dS + d1 + d2"],
            ),
            step_range,
        ],
        invariant=by_kind.relations,
    ),
    steps=[step(1891, measured(by_kind, reference_loads, shared_partners), "This y is the one that `run` reports.")],
)

one_way_factor = about("D", "0 <= D <= 1")
one_way_product = about("D, P1, yL1", "P1 <= exp(-yL1) * D")
factor = claim(
    "adwords/one-way-factor",
    "The factor of Lemma 21 for large one-way types lies between 0 and 1, and covers the bound of Lemma 30.",
    paper=at(1966),
    states={"range": one_way_factor, "product": one_way_product},
    checks=[
        induction(
            one_way_factor,
            state="D",
            start={"D": 1},
            inputs=meanings("d, dS, d1, d2"),
            step={"D": "D * exp(d1) * (1 - d1)"},
            using=[step_range, tangent.at(x="d1"), times.at(a="1 - d1", b="exp(-d1)", c="D * exp(d1)")],
            invariant=one_way_factor.relations,
        ),
        induction(
            one_way_product,
            state="D, P1, yL1",
            start={"D": 1, "P1": 1, "yL1": 0},
            inputs=meanings("d, dS, d1, d2"),
            step={"D": "D * exp(d1) * (1 - d1)", "P1": "P1 * (1 - d1)", "yL1": "yL1 + d1"},
            using=[step_range, times.at(a="P1", b="exp(-yL1) * D", c="1 - d1")],
            invariant=one_way_product.relations,
        ),
    ],
    steps=[step(1882, interval("1 + x < exp(x)", "x > 0"))],
)

shrinks = about("EI, EI_next, d", "EI_next <= (1 - d) * EI")
one_way_shrinks = about("E1, E1_next, d1", "E1_next <= (1 - d1) * E1")
independent_step = claim(
    "adwords/independent-step",
    "A step whose spending is independent of the past, with mean d, shrinks the expected unspent budget by a factor "
    "of 1 - d or better. This applies to all bids under independent selections, and to large one-way types.",
    paper=at(2542),
    states={"all": shrinks, "one-way": one_way_shrinks},
    checks=[*measured(shrinks, each_step, one_agent), *measured(one_way_shrinks, each_step, one_agent)],
    steps=[
        step(
            2538,
            interval("max(left - Y, 0) <= (1 - Y) * left", ["0 <= left <= 1", "0 <= Y <= 1"]),
            "In each outcome. Only taking the expectation of an independent product is left to measurement.",
        )
    ],
)
