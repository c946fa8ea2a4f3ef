"""Theorem 36: the convergence rate of the multi-way OCS."""

from claims.adversarial.instances import adversarial_items, allocated_items, each_agent, each_step
from claims.adversarial.ratio import has_value
from claims.adwords.notation import BY_KIND, about, meanings
from verify import (
    at,
    case,
    claim,
    exhaustive,
    formula,
    have,
    induction,
    interval,
    nonincreasing,
    over_time,
    property_check,
    step,
)

ONE_WAY = "min(d1, adwords_large_bid - (d1 + 2*d2)) <= 0"  # d1 = 0, or d1 + 2 d2 is a large bid
large_step = about("dS, d1, d2", ["0 <= d1 <= 1", "d2 >= 0", "dS >= 0", ONE_WAY])
one_step = claim(
    "ocs/large-step",
    "When an item surely arrives and has a large one-way part y_L1^t > 0, then 2 y_L2^t + y_L1^t is its bid, so at "
    "least 2/3.",
    paper=at(3048),
    states=large_step,
    checks=[exhaustive(allocated_items, large_step, each_step), property_check(allocated_items, large_step, each_step)],
    steps=[
        step(
            3019,
            interval(
                "one_way * b + 2 * (two_way / 2 * b) == b",
                ["mu > 1/2", "b >= 0", "one_way == max(2*mu - 1, 0)", "two_way == 2 * min(mu, 1 - mu)"],
            ),
            "From Lemma 3 and the definitions of line 1909.",
        ),
        step(3053, interval(["min(mu, 1 - mu) == 1 - mu", "max(2*mu - 1, 0) == 2*mu - 1"], "1/2 < mu <= 1")),
        step(
            3048, interval("2 * (1 - mu) * b + (2*mu - 1) * b == b >= 2/3", ["1/2 < mu <= 1", "b >= adwords_large_bid"])
        ),
    ],
)

# The paper averages over the steps. A tangent with a free slope t gives the same bound one step at a time.
TANGENT = "tangent(w, l) = t^2 * (3*w + 6*l) - 2*t*w"
second_order = formula("exp(d1) * (1 - d1) <= exp(-d1^2 / 2)", "0 <= d1 <= 1")
one_factor = formula(
    "exp(d1) * (1 - d1) <= exp(tangent(d1, d2))", ["0 <= d1 <= 1", "d2 >= 0", ONE_WAY], symbols="t", let=TANGENT
)
step_factor = claim(
    "ocs/step-factor",
    "For every t, such a step's factor in (*) is at most exp(t^2 (3 y_L1^t + 6 y_L2^t) - 2t y_L1^t).",
    paper=at(3061),
    states=one_factor,
    checks=interval(
        one_factor,
        have=[
            have(
                "-d1^2 / 2 <= tangent(d1, d2)",
                cases=[
                    case("d1 <= 0", have=["d1 == 0"], given=["d1 == 0", "d2 >= 0"]),
                    case(
                        "d1 > 0",
                        have=[
                            "3*d1 + 6*d2 >= 2",
                            formula("t^2 * k - 2*t*d1 >= -d1^2 / 2", "k >= 2", symbols="t, d1").at(k="3*d1 + 6*d2"),
                        ],
                    ),
                ],
            ),
            second_order,
            formula("exp(a) <= exp(b)", "a <= b").at(a="-d1^2 / 2", b="tangent(d1, d2)"),
        ],
        given=[*second_order.relations, "exp(-d1^2 / 2) <= exp(tangent(d1, d2))"],
    ),
)

SIGNS = ["D >= 0", "yL1 >= 0", "yL2 >= 0"]
every_tangent = formula(
    ["D <= exp(tangent(yL1, yL2))", *SIGNS], symbols={**meanings("D, yL1, yL2"), "t": "any number"}, let=TANGENT
)
multiplied = formula("D * exp(d1) * (1 - d1) <= exp(a + b)", ["D >= 0", "D <= exp(a)", "exp(d1) * (1 - d1) <= exp(b)"])
all_steps = claim(
    "ocs/product-tangent",
    "Let every item surely arrive. For every t, the product (*) is at most exp(t^2 (3 y_L1 + 6 y_L2) - 2t y_L1).",
    paper=at(3063),
    states=every_tangent,
    checks=induction(
        every_tangent,
        state="D, yL1, yL2",
        start={"D": 1, "yL1": 0, "yL2": 0},
        inputs=meanings("dS, d1, d2"),
        step={"D": "D * exp(d1) * (1 - d1)", "yL1": "yL1 + d1", "yL2": "yL2 + d2"},
        invariant=every_tangent.relations,
        using=[large_step, one_factor, multiplied.at(a="tangent(yL1, yL2)", b="tangent(d1, d2)")],
        given=[
            "D_next <= exp(tangent(yL1, yL2) + tangent(d1, d2))",
            *SIGNS,
            *large_step.relations[:2],
        ],
    ),
)

star = about("D, yL1, yL2", "D <= exp(-ocs_penalty(yL1, yL2))")
product_bound = claim(
    "ocs/product-bound",
    "If every item surely arrives, the product (*) is at most exp(-y_L1^2 / (3 y_L1 + 6 y_L2)), read as 1 when "
    "y_L1 = 0.",
    paper=at(3080),
    states=star,
    checks=[
        interval(
            star,
            have=[have(SIGNS, using=every_tangent.at(t=0))],
            cases=[
                case("yL1 <= 0", using=every_tangent.at(t=0)),
                case("yL1 > 0", using=every_tangent.at(t="yL1 / (3*yL1 + 6*yL2)")),
            ],
        ),
        exhaustive(allocated_items, star, each_agent),
        property_check(allocated_items, star, each_agent),
    ],
)

rate = about("u, y, yS, yL1, yL2", "u <= exp(-y) * ocs_factor(yS, yL1, yL2)")
OTHERS = "exp(-(yL1 + yL2 + yS)) * adwords_large_factor(yL2) * adwords_small_factor(yS)"
relaxed = formula("u <= k * exp(-p)", ["u <= k * D", "k >= 0", "D <= exp(-p)"])
reordered = formula(
    "u <= exp(-y) * (adwords_small_factor(yS) * adwords_large_factor(yL2) * exp(-p))",
    [f"u <= ({OTHERS}) * exp(-p)", "y == yS + yL1 + yL2"],
)
theorem = claim(
    "thm:ocs-adwords",
    "Let every item surely arrive, and cut bids to the budget. The multi-way OCS leaves an agent at most e^-y times "
    "`ocs_factor` of its budget in expectation, at the agent's own split of y; g(y) is the maximum of that over the "
    "splits. Here y may exceed 1.",
    paper=at(2981, 36, "theorem"),
    states=rate,
    checks=[
        interval(
            rate,
            symbols=meanings("D"),
            assume=[*BY_KIND, f"u <= {OTHERS} * D"],
            have=[
                has_value("ocs_penalty(yL1, yL2)", "yL2 >= 0"),
                formula(f"{OTHERS} >= 0", ["yS >= 0", "yL1 >= 0", "yL2 >= 0"]),
                star,
                relaxed.at(k=OTHERS, p="ocs_penalty(yL1, yL2)"),
                reordered.at(p="ocs_penalty(yL1, yL2)"),
            ],
        ),
        exhaustive(allocated_items, rate, each_agent),
        property_check(allocated_items, rate, each_agent),
        exhaustive(adversarial_items, rate, each_agent),
    ],
    steps=[
        step(3061, interval("x + ln(1 - x) <= a + ln(1 - a) - (x - a) * a / (1 - a)", ["0 <= x < 1", "0 <= a < 1"])),
        step(
            3063,
            over_time(
                "prod(exp(d[t]) * (1 - d[t]), t, 1, T) <= (exp(mean) * (1 - mean))^T",
                ["0 < d[t] < 1", "mean == sum(d[t], t, 1, T) / T"],
                sizes=[1, 2],
            ),
        ),
        step(
            3063,
            [
                interval("(exp(a) * (1 - a))^(w / a) == exp(w * (a + ln(1 - a)) / a)", ["0 < a < 1", "w > 0"]),
                interval("w * (a + ln(1 - a)) / a <= -a / 2 * w", ["0 < a < 1", "w > 0"]),
            ],
            "Here a is the average Delta. At Delta = 1 the logarithm has no value, and (*) is 0.",
        ),
        step(3066, interval("ln(1 - x) <= -x - x^2/2", "0 <= x < 1")),
        step(
            3070,
            over_time(
                "2 * (sum(l[t], t, 1, T) + rest) + sum(w[t], t, 1, T) >= sum(2*l[t] + w[t], t, 1, T) >= T * 2/3",
                ["2*l[t] + w[t] >= adwords_large_bid", "rest >= 0"],
            ),
        ),
        step(3076, interval("a >= 2*w / (3*w + 6*l)", ["2*l + w >= w / a * 2/3", "a > 0", "w > 0", "l >= 0"])),
    ],
)

strictly_better = claim(
    "ocs/better-than-baseline",
    "Each of the three factors is positive, is 1 when its own part of y is 0, and is below 1 otherwise. The first two "
    "do not rise, and the third's penalty is at least x/9 when y_L2 <= x <= y_L1. These are the three cases, with "
    "x = y/3, by which the paper beats e^-y.",
    paper=at(2997),
    checks=[
        interval(
            ["0 < adwords_small_factor(x) < 1", "0 < adwords_large_factor(x) < 1", "ocs_penalty(x, l) > 0"],
            ["x > 0", "l >= 0"],
        ),
        interval(["adwords_small_factor(0) == 1", "adwords_large_factor(0) == 1", "ocs_penalty(0, l) == 0"], "l >= 0"),
        *(nonincreasing(f"adwords_{size}_factor(x)", "x", ["0", "inf"]) for size in ("small", "large")),
        interval("ocs_penalty(w, l) >= x/9", ["0 <= l <= x <= w", "x > 0"]),
    ],
)
