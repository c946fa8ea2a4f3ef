"""Section 4.3: Theorem 10 and Corollary 11. The first half of the proof is in heavy_types.py."""

from claims.matching import measures, ratios
from claims.matching.competitive import competitive, over_the_agents
from claims.matching.guidance import chain
from claims.matching.heavy_types import constraint, excess
from claims.matching.instances import mixed, nearly_tight, on_all, solved
from claims.matching.notation import AGENT, at_time_zero, meanings, nonnegative
from verify import (
    at,
    claim,
    exhaustive,
    formula,
    have,
    induction,
    interval,
    nondecreasing,
    over_time,
    proof,
    step,
    symbolic,
)

peak = formula("exp(2*z) * (1 - z) <= matching_peak(y)", "z <= y")
flattened = claim(
    "matching/peak",
    "The paper's h(y) bounds exp(2z) (1 - z) for every z up to y.",
    paper=at(1539),
    states=peak,
    checks=interval(peak, cases=["y <= 1/2", "y > 1/2"]),
    steps=[
        step(1538, [interval("exp(2*z) * (1 - z) <= e/2", symbols="z"), symbolic("matching_peak(1/2) == e/2")]),
        step(1539, nondecreasing("matching_peak(z)", "z", ["0", "1/2", "inf"])),
    ],
)

strip = formula("matching_area(s) + d * matching_peak(s) <= matching_area(s + d)", ["s >= 0", "d >= 0"])
riemann_sum = claim(
    "matching/riemann-sum",
    "A strip of width d, as high as h at its left end, lies under h.",
    paper=at(1553),
    states=strip,
    checks=interval(strip),
    steps=[
        step(
            1553,
            [
                symbolic("matching_area(y) == integral(exp(2*z) * (1 - z), z, 0, y)", "0 <= y <= 1/2"),
                symbolic("matching_area(y) == matching_area(1/2) + integral(e/2, z, 1/2, y)", "y > 1/2"),
            ],
        )
    ],
)

# The sums of lines 1482-1518, for a few T.
LATER = "sum(x[r], r, t + 1, T) + sum(light[r], r, t + 1, T)"
SO_FAR = "sum(x[r] + light[r], r, 1, t)"
TOTAL = "sum(x[r] + light[r], r, 1, T)"
NO_HEAVY = "prod(1 - heavy[r], r, t + 1, T)"
LINE_1503 = f"sum((x[t] + light[t]) * exp(-2 * {SO_FAR} - 2 * sum(light[r], r, t + 1, T)) * {NO_HEAVY}, t, 1, T)"
LINE_1518 = f"exp(-2 * {TOTAL}) * sum((x[t] + light[t]) * exp(2 * sum(x[r], r, t + 1, T)) * {NO_HEAVY}, t, 1, T)"
UNROLLED = "sum(d[t] * exp(-2 * sum(d[r], r, 1, t)) * prod(c[r], r, t + 1, T), t, 1, T)"

LOCAL = ["d = x + light", "c = 1 - heavy - 2*light", "Q = v - exp(-2*(y - s))", "Q_prev = v_prev - exp(-2*(y - s - d))"]
UNFOLDED = "u - exp(-2*y) <= carry * Q + exp(-2*y) * area"
DAMPED = "carry <= absent * exp(2*z - 2*s)"
rate = formula("u <= matching_rate(y)", "0 <= y <= 1", symbols=AGENT)
backwards_in_time = induction(
    rate,
    backwards=True,
    state={
        "v": "the probability that the agent is unmatched at time t",
        "s": "its allocation after time t",
        "z": "the part of s that comes from heavy types",
        "absent": "the probability that no heavy type arrives after time t",
        "carry": "the product of the factors c after time t",
        "area": "what the steps after time t add to the last Q, times exp(2y)",
    },
    start={"v": "u", "s": 0, "z": 0, "absent": 1, "carry": 1, "area": 0},
    inputs=meanings("heavy x light"),
    let=LOCAL,
    step={
        "s": "s + d",
        "z": "z + x",
        "absent": "absent * (1 - heavy)",
        "carry": "carry * c",
        "area": "area + d * carry * exp(2*s)",
    },
    invariant=[UNFOLDED, "area <= matching_area(s)", "carry >= 0", DAMPED, "z <= s", "s >= 0"],
    using=[
        nonnegative.at(quantity="d"),
        nonnegative.at(quantity="light"),
        constraint,
        peak.at(y="s"),
        strip.at(d="d"),
        excess.at(after="v", before="v_prev", y="y - s - d"),
    ],
    have=[
        have("s_prev >= 0", given=["s >= 0", "d >= 0"]),
        have("z_prev <= s_prev", given=["z <= s", "light >= 0"]),
        have("carry_prev >= 0", given=["carry >= 0", "c >= 0"]),
        chain(
            "carry_prev",
            ("carry * (1 - heavy) * exp(-2*light)", "carry >= 0", "c <= (1 - heavy) * exp(-2*light)"),
            ("absent_prev * exp(2*z_prev - 2*s_prev)", DAMPED, "heavy <= 1"),
        ),
        chain(
            "carry * exp(2*s)",
            ("absent * exp(2*z)", DAMPED),
            ("exp(2*z) * (1 - z)", "absent <= 1 - z"),
            ("matching_peak(s)", "exp(2*z) * (1 - z) <= matching_peak(s)"),
        ),
        chain(
            "area_prev",
            ("area + d * matching_peak(s)", "d >= 0", "carry * exp(2*s) <= matching_peak(s)"),
            ("matching_area(s_prev)", "area <= matching_area(s)", *strip.relations),
        ),
        have(
            "Q <= c * Q_prev + d * exp(-2*(y - s))",
            given="v - exp(-2*((y - s - d) + d)) <= c * (v_prev - exp(-2*(y - s - d))) + d * exp(-2*((y - s - d) + d))",
        ),
        chain(
            "u - exp(-2*y)",
            ("carry * Q + exp(-2*y) * area", UNFOLDED),
            (
                "carry_prev * (v_prev - exp(-2*(y - s_prev))) + exp(-2*y) * area_prev",
                "carry >= 0",
                "Q <= c * Q_prev + d * exp(-2*(y - s))",
            ),
        ),
    ],
    finish=proof(
        using=at_time_zero.at(u="v", y="y - s"),
        have=[
            have("area <= matching_area(y)", given=["area <= matching_area(s)", "y - s == 0"]),
            have("u <= exp(-2*y) * (1 + area)", given=[UNFOLDED, "v == 1", "y - s == 0"]),
        ],
        given=["area <= matching_area(y)", "u <= exp(-2*y) * (1 + area)"],
    ),
)
theorem_10 = claim(
    "thm:socs-vertex-weighted",
    "If the allocation satisfies the Stochastic Matching LP, the general SOCS leaves an agent with allocation y "
    "unmatched with probability at most `matching_rate(y)`. The induction runs from time T back to time 0, where the "
    "agent is surely unmatched and all of its allocation lies ahead.",
    paper=at(1323, 10, "theorem"),
    states=rate,
    checks=[
        backwards_in_time,
        symbolic("matching_rate(y) == exp(-2*y) * (1 + matching_area(y))", "0 <= y <= 1"),
        *on_all(mixed, rate, measures.fixed_order),
        exhaustive(nearly_tight, rate, measures.fixed_order),
    ],
    steps=[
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

close = formula(
    ["0 <= matching_rate(y) - u <= 1 / (10*n)", "0.9999 <= y <= 1"],
    symbols={**AGENT, "n": "half the number of steps"},
)
tightness = claim(
    "matching/nearly-tight",
    "On a family with 2n steps and y almost 1, an agent comes within 1/(10n) of the rate of Theorem 10. So the rate "
    "at 1 leaves little room for this algorithm.",
    states=close,
    checks=exhaustive(nearly_tight, close, measures.tight_agent),
    beyond=True,
)

RATIOS = "matching_ratio", "(1 - 3/(4*e) - 1/(4*e^2))"
guarantee = competitive(*RATIOS)
corollary_11 = claim(
    "cor:vertex-weighted-matching",
    "In unweighted and vertex-weighted non-IID matching, the general SOCS on the LP's solution gets at least "
    "1 - 3/(4e) - 1/(4e^2), and so `matching_ratio`, of the optimum in hindsight. The LP has variables on edges only. "
    "Running time is no part of the claim.",
    paper=at(1357, 11, "corollary"),
    states=guarantee,
    checks=[
        over_the_agents(guarantee, rate, ratios.fixed_order_chord, "matching_rate", *RATIOS),
        *on_all(solved, guarantee, lambda run: measures.against_hindsight(run, run.fixed_order)),
    ],
)
