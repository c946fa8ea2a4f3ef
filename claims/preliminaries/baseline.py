"""Section 3.1: convergence rates, and the baseline of independent rounding."""

from claims.preliminaries.rounding_instances import at_the_end, by_levels, each_step, independent_runs
from verify import at, claim, exhaustive, formula, induction, interval, over_time, property_check, step

ONE_STEP = {
    "before": "what the agent lacks before a step: the chance of no match, of no edge so heavy, or its unspent budget",
    "after": "the same after the step",
    "d": "what the step adds to y",
}
shrinks = formula(["0 <= after <= (1 - d) * before", "0 <= d <= 1"], symbols=ONE_STEP)
exactly = formula("after == (1 - d) * before", "exact == 1", symbols={**ONE_STEP, "exact": "1, or 0 in AdWords"})
one_step = claim(
    "baseline/step",
    "Under independent rounding, a step that adds d to an agent's y shrinks what it lacks by the factor 1 - d. In "
    "AdWords, with bids cut to the budget, it shrinks by that much or more.",
    paper=at(855),
    states={"bound": shrinks, "exact": exactly},
    checks=[
        check(independent_runs, part, each_step)
        for part in (shrinks, exactly)
        for check in (exhaustive, property_check)
    ],
)

rate = formula("u <= exp(-y)", symbols={"u": "what the agent lacks at the end", "y": "its fractional allocation"})
baseline = claim(
    "baseline-rate",
    "Independent rounding has the convergence rate e^-y: in matching, at every weight level in Display Ads, and in "
    "AdWords if bids are cut to the budget and every arrival counts.",
    paper=at(849),
    states=rate,
    checks=[
        induction(
            rate,
            state="u, y",
            start={"u": 1, "y": 0},
            inputs={"d": ONE_STEP["d"]},
            step={"y": "y + d"},
            using=shrinks.at(before="u", after="u_next"),
            have=["u_next <= (1 - d) * exp(-y)", formula("(1 - d) * exp(-y) <= exp(-(y + d))", symbols="d, y")],
            invariant=rate.relations,
        ),
        exhaustive(independent_runs, rate, at_the_end),
        property_check(independent_runs, rate, at_the_end),
    ],
    steps=[
        step(
            857,
            over_time(
                "prod(1 - d[t], t, 1, T) <= prod(exp(-d[t]), t, 1, T) == exp(-sum(d[t], t, 1, T))",
                "0 <= d[t] <= 1",
                sizes=[1, 2],
            ),
        ),
        step(
            873,
            interval(
                "max(left - X, 0) <= X * max(left - 1, 0) + (1 - X) * max(left, 0)", "0 <= X <= 1", symbols="left"
            ),
            "Jensen's inequality for one step: Y is 1 with probability X, and `left` is 1 minus the other steps' sum.",
        ),
        step(
            875,
            [interval(f"max(1 - (n + {Y}), 0) == max(1 - n, 0) * (1 - {Y})", "n >= 0") for Y in (0, 1)],
            "One more Y, which is 0 or 1, multiplies by 1 - Y. The Y are independent, so their means multiply too.",
        ),
    ],
)

LEVELS = (
    "In Display Ads, an agent's part of the objective is the integral of y(w) over the weight levels, and its "
    "expected value is the integral of the chance that it has an edge of weight at least w."
)
weight_levels = claim(
    "baseline/weight-levels",
    LEVELS,
    paper=at(817),
    checks=[
        exhaustive(independent_runs, LEVELS, by_levels),
        property_check(independent_runs, LEVELS, by_levels, at_least=3),
    ],
)
