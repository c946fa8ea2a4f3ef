"""The contribution of large two-way types (Lemma 29): lines 2347-2522."""

from claims.adwords.elementary import both_smaller, exp_grows, gain_falls, second_order, tangent, times
from claims.adwords.measuring.instances import measured, one_agent, rare_steps
from claims.adwords.measuring.runs import each_agent, each_step
from claims.adwords.notation import about, meanings
from verify import (
    at,
    claim,
    derivative,
    erratum,
    formula,
    have,
    induction,
    interval,
    over_time,
    proof,
    step,
    symbolic,
    use,
)

two_way_range = about("f2, d2", ["adwords_large_bid * f2 / 2 <= d2 <= f2/2", "0 <= f2 <= 1", "0 <= d2 <= 1/2"])
next_at_one = about("H, H_next, d2", "0 <= H_next <= (1 - d2) * H")
next_at_half = about(
    "G, K, G_next, K_next, f2, d2",
    ["0 <= G_next <= (1 - f2/2 - d2/2) * G", "K_next <= (1 - f2/2 - d2/2) * K + (f2 - d2)/2 * G"],
)
mixture = about("W, H, K", "W <= 3/4 * H + 1/4 * K")
exactly = about(
    "W, H, G, K, H_next, G_next, K_next, f2, d2",
    [
        "W == 3/4 * H + 1/4 * K",
        "H_next == (1 - d2) * H",
        "G_next == (1 - f2/2 - d2/2) * G",
        "K_next == (1 - f2/2 - d2/2) * K + (f2 - d2)/2 * G",
    ],
)
one_step = claim(
    "adwords/two-way-step",
    "The expectation of Lemma 29 is 3/4 h(1) + 1/4 (h(1/2) + h'(1/2)/2), where each step multiplies h(x) by "
    "1 - f + x (f - y), and its y lies between f/3 and f/2. These hold with equality; the proofs use one direction.",
    paper=at(2402),
    states={"range": two_way_range, "at-one": next_at_one, "at-half": next_at_half, "mixture": mixture},
    checks=[
        *measured(two_way_range, each_step, one_agent),
        *measured(next_at_one, each_step, one_agent),
        *measured(next_at_half, each_step, one_agent),
        *measured(mixture, each_agent, one_agent),
        *measured(exactly, each_step, one_agent),
    ],
    steps=[
        step(2370, interval("f/2 >= f * b/2 >= f/3", ["f >= 0", "adwords_large_bid <= b <= 1"])),
        step(
            2383,
            over_time("sum(f[t], t, 1, T)/2 >= sum(y[t], t, 1, T) >= sum(f[t], t, 1, T)/3", "f[t]/2 >= y[t] >= f[t]/3"),
        ),
        step(
            2408,
            over_time(
                "sum(f[i] * (1 - b[i]/2), i, 1, T) == sum(f[i], i, 1, T) - sum(f[i] * b[i]/2, i, 1, T)", symbols="f, b"
            ),
            "For T types in one step.",
        ),
    ],
)

RANGES = ["0 <= 2 * y[t] <= f[t]", "f[t] <= 3 * y[t]", "f[t] <= 1"]
HALF = "prod(1 - f[s]/2 - y[s]/2, s, 1, T)"
SLOPE = "sum((f[t] - y[t]) * prod(1 - f[s]/2 - y[s]/2, s, 1, T, s != t), t, 1, T)"
RANGE = ["0 <= 2 * y <= f", "f <= 3 * y", "f <= 1"]

merged = formula("1 - y <= exp(-f/2 - y/2) * (1 + f/2 - y/2)", ["0 <= y <= f", "f <= 3 * y"])
hybrid = formula(
    "(1 - f/2 - y/2) * (1 + A) + (f - y)/2 <= exp(-f/2 - y/2) * (1 + A + (f - y)/2)",
    ["0 <= y <= f", "f <= 3 * y", "A >= 0"],
)
without_common_terms = claim(
    "adwords/hybrid-core",
    "One step of the hybrid argument, without the terms that the other steps contribute.",
    paper=at(2492),
    states=merged,
    checks=interval(
        merged,
        using=[
            use("app:e-2x", a=1, b=1, x="y"),
            gain_falls.at(x="y", z="(f - y)/2"),
            times.at(a="(1 + y) * exp(-y)", b="(1 + (f - y)/2) * exp(-(f - y)/2)", c="exp(-y)"),
        ],
    ),
    steps=[step(2500, interval("1 - y <= exp(-2*y) * (1 + y)", "y >= 0"))],
)
hybrid_step = claim(
    "adwords/hybrid-step",
    "Replacing one step by its Poisson limit does not lower h(1/2) + h'(1/2)/2.",
    paper=at(2483),
    states=hybrid,
    checks=interval(
        hybrid, using=[merged, tangent.at(x="f/2 + y/2"), times.at(a="1 - f/2 - y/2", b="exp(-f/2 - y/2)", c="A")]
    ),
    steps=[
        step(
            2483,
            symbolic(
                "(1 - f/2 - y/2) * (1 + (f - y) / (2 - f - y) + A) == (1 - f/2 - y/2) * (1 + A) + (f - y)/2",
                RANGE,
                symbols="A",
            ),
            "The left side as printed, with A for Delta.",
        )
    ],
)

at_one_half = about("K, yL2", "K <= exp(-3/2 * yL2) * (1 + yL2/2)")
hybrid_argument = claim(
    "adwords/hybrid-argument",
    "h(1/2) + h'(1/2)/2 is at most its Poisson limit, which is largest when every large bid is the whole budget.",
    paper=at(2456),
    states=at_one_half,
    checks=induction(
        at_one_half,
        state=meanings("G, K, yL2") | {"F": "the expected number of large two-way arrivals"},
        start={"G": 1, "K": 1, "yL2": 0, "F": 0},
        inputs=meanings("f2, d2"),
        step={"yL2": "yL2 + d2", "F": "F + f2"},
        let=["E = exp(-F/2 - yL2/2)", "A = (F - yL2)/2", "r = 1 - f2/2 - d2/2"],
        using=[
            two_way_range,
            tangent.at(x="f2/2 + d2/2"),
            both_smaller.at(a="G", b="E", c="r", d="exp(-f2/2 - d2/2)"),
            times.at(a="K", b="E * (1 + A)", c="r"),
            times.at(a="G", b="E", c="(f2 - d2)/2"),
            hybrid.at(f="f2", y="d2", A="A"),
            times.at(a="r * (1 + A) + (f2 - d2)/2", b="exp(-f2/2 - d2/2) * (1 + A + (f2 - d2)/2)", c="E"),
            next_at_half,
        ],
        invariant=["0 <= G <= E", "K <= E * (1 + A)", "F >= 2 * yL2 >= 0"],
        finish=proof(
            using=[
                gain_falls.at(x="A", z="yL2/2"),
                times.at(a="(1 + A) * exp(-A)", b="(1 + yL2/2) * exp(-yL2/2)", c="exp(-yL2)"),
            ]
        ),
    ),
    steps=[
        step(
            2435,
            over_time(f"prod(1 - f[t] + (f[t] - y[t])/2, t, 1, T) == {HALF}", symbols="f, y"),
        ),
        step(
            2446,
            over_time(f"{HALF} + {SLOPE}/2 == {HALF} * (1 + sum((f[t] - y[t]) / (2 - f[t] - y[t]), t, 1, T))", RANGES),
        ),
    ],
)

TWO_STEPS = "(1 - f1 + x * (f1 - y1)) * (1 - f2 + x * (f2 - y2))"
FACTOR_1, FACTOR_2 = "(1 - f1 + x * (f1 - y1))", "(1 - f2 + x * (f2 - y2))"
wrong_index = erratum(
    2439,
    "typo",
    "The factors of h'(1/2) carry the index t where the product runs over t'.",
    printed=derivative(
        TWO_STEPS,
        "x",
        f"(f1 - y1) * {FACTOR_1} + (f2 - y2) * {FACTOR_2}",
        ["x == 1/2", "1/3 <= f1 <= 1/2", "2/3 <= f2 <= 1", "y1 == f1/2", "y2 == f2/2"],
    ),
    repair=derivative(TWO_STEPS, "x", f"(f1 - y1) * {FACTOR_2} + (f2 - y2) * {FACTOR_1}", symbols="x, f1, f2, y1, y2"),
    fix="Write t' inside the product, as line 2446 assumes.",
    affects=hybrid_argument,
)

two_way_bound = about("W, yL2", "W <= exp(-yL2) * adwords_large_factor(yL2)")
at_one = about("H, yL2, Q2", ["0 <= H <= exp(-yL2 - Q2/2)", "Q2 >= 0"])
product_at_one = claim(
    "adwords/two-way-product",
    "h(1) is at most exp(-yL2), with a second-order term to spare.",
    paper=at(2421),
    states=at_one,
    checks=induction(
        at_one,
        state="H, yL2, Q2",
        start={"H": 1, "yL2": 0, "Q2": 0},
        inputs=meanings("f2, d2"),
        step={"yL2": "yL2 + d2", "Q2": "Q2 + d2^2"},
        using=[
            two_way_range,
            second_order.at(x="d2"),
            both_smaller.at(a="H", b="exp(-yL2 - Q2/2)", c="1 - d2", d="exp(-d2 - d2^2/2)"),
            next_at_one,
        ],
        invariant=at_one.relations,
    ),
)
two_way_lemma = claim(
    "lem:adwords-L2",
    "The middle factor of Lemma 26 is at most exp(-yL2) (3/4 + 1/4 (1 + yL2/2) exp(-yL2/2)).",
    paper=at(2347, 29, "lemma"),
    states=two_way_bound,
    checks=[
        interval(
            two_way_bound,
            symbols=meanings("H, K, Q2"),
            have=[
                have("H <= exp(-yL2)", using=[at_one, exp_grows.at(x="-yL2 - Q2/2", z="-yL2")]),
                at_one_half,
                mixture,
            ],
        ),
        *measured(two_way_bound, each_agent, one_agent, rare_steps),
    ],
    steps=[
        step(
            2512,
            interval(
                "exp(-f/2 - y/2) * (1 + f/2 - y/2) <= exp(-3/2*y) * (1 + y/2)",
                "f >= 2*y >= 0",
                using=[
                    gain_falls.at(x="(f - y)/2", z="y/2"),
                    times.at(a="(1 + (f - y)/2) * exp(-(f - y)/2)", b="(1 + y/2) * exp(-y/2)", c="exp(-y)"),
                ],
            ),
        ),
        step(
            2519,
            symbolic("3/4 * exp(-y) + 1/4 * exp(-3/2*y) * (1 + y/2) == exp(-y) * adwords_large_factor(y)", "y >= 0"),
        ),
    ],
)
