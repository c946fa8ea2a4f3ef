"""Section 4.3: the displays in the second half of the proof of Theorem 10, its ratio, and its erratum."""

from functools import partial

from claims.matching.instances import AGENT, one_instance, unmatched
from verify import at, claim, clarification, displays, exhaustive, formula, interval, over_time, step, symbolic

THEOREM_10, THEOREM_15 = "thm:socs-vertex-weighted", "thm:socs-random-order"

# The sums of lines 1482-1518, for a few T.
LATER = "sum(x[r], r, t + 1, T) + sum(light[r], r, t + 1, T)"
SO_FAR = "sum(x[r] + light[r], r, 1, t)"
TOTAL = "sum(x[r] + light[r], r, 1, T)"
NO_HEAVY = "prod(1 - heavy[r], r, t + 1, T)"
LINE_1503 = f"sum((x[t] + light[t]) * exp(-2 * {SO_FAR} - 2 * sum(light[r], r, t + 1, T)) * {NO_HEAVY}, t, 1, T)"
LINE_1518 = f"exp(-2 * {TOTAL}) * sum((x[t] + light[t]) * exp(2 * sum(x[r], r, t + 1, T)) * {NO_HEAVY}, t, 1, T)"
UNROLLED = "sum(d[t] * exp(-2 * sum(d[r], r, 1, t)) * prod(c[r], r, t + 1, T), t, 1, T)"

riemann_sum = displays(
    "matching/riemann-sum",
    [
        step(
            1553,
            [
                symbolic("matching_area(y) == integral(exp(2*z) * (1 - z), z, 0, y)", "0 <= y <= 1/2"),
                symbolic("matching_area(y) == matching_area(1/2) + integral(e/2, z, 1/2, y)", "y > 1/2"),
            ],
        )
    ],
)

theorem_10 = displays(
    THEOREM_10,
    [
        step(
            1482,
            over_time(
                f"Q[T] <= {UNROLLED}",
                ["Q[0] == 0", "c[t] >= 0", "Q[t] <= c[t] * Q[t - 1] + d[t] * exp(-2 * sum(d[r], r, 1, t))"],
                sizes=[1, 2],
            ),
        ),
        step(
            1503,
            interval(
                "d * exp(-2*y) * c <= d * exp(-2*y - 2*light) * absent",
                ["d >= 0", "c <= absent * exp(-2*light)"],
                symbols="y",
            ),
            "for each t, with c, absent and light taken over the later steps",
        ),
        step(
            1509,
            over_time(f"{TOTAL} == sum(x[r] + light[r], r, 1, t - 1) + x[t] + light[t] + {LATER}", symbols="x, light"),
        ),
        step(1518, over_time(f"{LINE_1503} == {LINE_1518}", symbols="x, light, heavy")),
        step(
            1527,
            interval("d * exp(2*z) * absent <= d * exp(2*z) * (1 - z)", ["d >= 0", "absent <= 1 - z"]),
            "for each t",
        ),
        step(1544, interval("exp(2*z) * (1 - z) <= matching_peak(z)", "0 <= z <= 1"), "for each t"),
        step(1566, symbolic("exp(-2*y) * (1 + matching_area(y)) == (exp(-2*y) + 3 - 2*y) / 4", "0 <= y <= 1/2")),
        step(1570, symbolic("1 + matching_area(y) == (1 + e)/4 + e/2 * y", "1/2 < y <= 1")),
    ],
)

ratio_from_rate = claim(
    "matching/ratio-from-rate",
    "The rate of Theorem 10 is worth 1 - 3/(4e) - 1/(4e^2), and so `matching_ratio`, of every fractional allocation.",
    paper=at(1348),
    checks=interval(
        ["1 - matching_rate(y) >= matching_ratio * y", "1 - matching_rate(y) >= (1 - 3/(4*e) - 1/(4*e^2)) * y"],
        "0 <= y <= 1",
    ),
    steps=[
        step(1345, symbolic("1 - matching_rate(0) == 0")),
        step(1350, symbolic("1 - matching_rate(1) == 1 - 3/(4*e) - 1/(4*e^2)")),
        step(1359, interval("1 - 3/(4*e) - 1/(4*e^2) > matching_ratio")),
    ],
    depends_on="app:ocs-matching-bound",
)

fixed_order_rate = formula("u <= matching_rate(y)", "0 <= y <= 1", symbols=AGENT)
random_order_rate = formula("u <= random_order_rate(y)", "0 <= y <= 1", symbols=AGENT)
in_random_order = partial(unmatched, order="random")
overloaded = one_instance(
    "matching-overloaded", "One agent gets all of four steps of probability 1/4, which breaks the LP.", *["1/4: 1"] * 4
)
needs_the_lp = clarification(
    1324,
    "Theorems 10 and 15 need the allocation to satisfy the LP. The model assumes that (lines 189 and 779), and "
    "the theorems do not repeat it.",
    printed=[
        exhaustive(overloaded, fixed_order_rate, unmatched),
        exhaustive(overloaded, random_order_rate, in_random_order),
    ],
    repair=[THEOREM_10, THEOREM_15],
    fix="State the hypothesis in both theorems.",
    affects=[THEOREM_10, THEOREM_15],
)
