"""The paper's own displays in the proofs of Lemmas 28 to 30. The lemmas are in decoupling.thy."""

from claims.adwords.instances import on_mixed
from verify import derivative, displays, erratum, formula, interval, over_time, step, symbolic

LEMMA_29 = "lem:adwords-L2"
SMALL = "0 <= Y <= adwords_large_bid"

lemma_28 = displays(
    "lem:adwords-S",
    [
        step(2305, interval("0 <= 3/2 * Y <= 1", SMALL), "The replacement's probability is one."),
        step(2309, symbolic("adwords_large_bid * (3/2 * Y) == Y", SMALL)),
        step(
            2315,
            interval(
                "max(left - Y, 0) <= (1 - 3/2 * Y) * left + 3/2 * Y * max(left - adwords_large_bid, 0)",
                [SMALL, "left >= 0"],
            ),
            "In each outcome of the other steps.",
        ),
        step(2319, interval("exp(-3/2 * y) >= 1 - 3/2 * y", "y >= 0"), "The coupling exists: Z is 0 more often."),
        step(2322, symbolic("adwords_large_bid * (3/2 * y) == y", symbols="y")),
        step(
            2329,
            interval(
                "(1 - p) * left + p * max(left - 2/3, 0) <= exp(-p) * (left + p * max(left - 2/3, 0))",
                ["0 <= p <= 1", "0 <= left <= 1"],
                cases=["left <= 2/3", "left >= 2/3"],
            ),
            "One Bernoulli variable against its Poisson variable, in each outcome of the others.",
        ),
        step(2335, over_time("sum(3/2 * y[t], t, 1, T) == 3/2 * sum(y[t], t, 1, T)", symbols="y")),
        step(2342, symbolic("exp(-3/2*y) + 3/2*y * exp(-3/2*y) / 3 == exp(-3/2*y) * (1 + y/2)", symbols="y")),
    ],
)

RANGES = ["0 <= 2 * y[t] <= f[t]", "f[t] <= 3 * y[t]", "f[t] <= 1"]
HALF = "prod(1 - f[s]/2 - y[s]/2, s, 1, T)"
SLOPE = "sum((f[t] - y[t]) * prod(1 - f[s]/2 - y[s]/2, s, 1, T, s != t), t, 1, T)"
RANGE = ["0 <= 2 * y <= f", "f <= 3 * y", "f <= 1"]

# The probability that the step t brings a large two-way type, and the generating function's two parts.
PAIR = "(E d ~ surrogate_items(t). [half_L2(j, d) > 0])"
AT_ONE = "prod t < T. (1 - dL2(t, j))"
AT_ONE_HALF = f"with_one(range(T), fun t. 1 - {PAIR}/2 - dL2(t, j)/2, fun t. ({PAIR} - dL2(t, j))/2)"

merged = formula("1 - y <= exp(-f/2 - y/2) * (1 + f/2 - y/2)", ["0 <= y <= f", "f <= 3 * y"])

lemma_29 = displays(
    LEMMA_29,
    [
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
        step(
            2402, on_mixed(f"forall j < n. E(realised(all_steps), bound_L2(j)) = 3/4 * {AT_ONE} + 1/4 * {AT_ONE_HALF}")
        ),
        step(2421, over_time("prod(1 - y[t], t, 1, T) <= exp(-sum(y[t], t, 1, T))", "0 <= y[t] <= 1/2", sizes=[1, 2])),
        step(2435, over_time(f"prod(1 - f[t] + (f[t] - y[t])/2, t, 1, T) == {HALF}", symbols="f, y")),
        step(
            2446,
            over_time(f"{HALF} + {SLOPE}/2 == {HALF} * (1 + sum((f[t] - y[t]) / (2 - f[t] - y[t]), t, 1, T))", RANGES),
        ),
        step(
            2483,
            symbolic(
                "(1 - f/2 - y/2) * (1 + (f - y) / (2 - f - y) + A) == (1 - f/2 - y/2) * (1 + A) + (f - y)/2",
                RANGE,
                symbols="A",
            ),
            "The left side as printed, with A for Delta.",
        ),
        step(
            2483,
            interval(
                "(1 - f/2 - y/2) * (1 + A) + (f - y)/2 <= exp(-f/2 - y/2) * (1 + A + (f - y)/2)",
                ["0 <= y <= f", "f <= 3 * y", "A >= 0"],
                using=[merged, formula("1 - x <= exp(-x)", symbols="x").at(x="f/2 + y/2")],
            ),
            "One step of the hybrid argument, by way of line 2492.",
        ),
        step(2500, interval("1 - y <= exp(-2*y) * (1 + y)", "y >= 0")),
        step(2512, interval("exp(-f/2 - y/2) * (1 + f/2 - y/2) <= exp(-3/2*y) * (1 + y/2)", "f >= 2*y >= 0")),
        step(
            2519,
            symbolic("3/4 * exp(-y) + 1/4 * exp(-3/2*y) * (1 + y/2) == exp(-y) * adwords_large_factor(y)", "y >= 0"),
        ),
    ],
)

TWO_STEPS = "(1 - f1 + x * (f1 - y1)) * (1 - f2 + x * (f2 - y2))"
FACTOR_1, FACTOR_2 = "(1 - f1 + x * (f1 - y1))", "(1 - f2 + x * (f2 - y2))"
wrong_index = erratum(
    2439,
    "typo",
    "The factors of h'(1/2) carry the index t where the product runs over t'.",
    reads="The index t inside the product over t'.",
    printed=derivative(
        TWO_STEPS,
        "x",
        f"(f1 - y1) * {FACTOR_1} + (f2 - y2) * {FACTOR_2}",
        ["x == 1/2", "1/3 <= f1 <= 1/2", "2/3 <= f2 <= 1", "y1 == f1/2", "y2 == f2/2"],
    ),
    repair=derivative(TWO_STEPS, "x", f"(f1 - y1) * {FACTOR_2} + (f2 - y2) * {FACTOR_1}", symbols="x, f1, f2, y1, y2"),
    fix="Write t' inside the product, as line 2446 assumes.",
    affects=LEMMA_29,
)

lemma_30 = displays(
    "lem:adwords-L1",
    step(2538, over_time("max(1 - sum(Y[t], t, 1, T), 0) <= prod(1 - Y[t], t, 1, T)", "0 <= Y[t] <= 1")),
)
