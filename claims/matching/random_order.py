"""Section 4.4: Theorem 15 and Corollary 16. The lemmas of the proof are in orders.py."""

from claims.matching import measures, ratios
from claims.matching.competitive import competitive, over_the_agents
from claims.matching.instances import on_all, shuffled, solved
from claims.matching.notation import AGENT, nonnegative
from claims.matching.orders import PAIRED_TOTAL, mean, paired
from verify import (
    at,
    claim,
    formula,
    have,
    induction,
    interval,
    nondecreasing,
    nonincreasing,
    over_time,
    proof,
    step,
    symbolic,
)

LOW, HIGH = "0 <= y <= 1/2", "1/2 < y <= 1"
MIX = "mix(a) = theta + (1 - theta) * a"
TIME = "0 <= theta <= 1"
BOUND_ON_Q = "exp(-2*y) * y * (1 + matching_peak(y)) / 2"

given_its_time = induction(
    "mixed <= mix(top)",
    TIME,
    symbols={"mixed": "the product of mix(h) over the other steps", "top": "the product of their factors h >= 1"},
    let=[MIX, "h = exp(2*x) * calm"],
    state="mixed, top",
    start={"mixed": 1, "top": 1},
    inputs={"x": "one more step's allocation from heavy types", "calm": "its 1 - heavy"},
    step={"mixed": "mixed * mix(h)", "top": "top * max(h, 1)"},
    using=nonnegative.at(quantity="calm"),
    have=[
        have("h >= 0", given="calm >= 0"),
        formula("0 <= mix(h)", [TIME, "h >= 0"], let=MIX).at(h="h"),
        formula("mix(top) * mix(h) <= mix(top * max(h, 1))", [TIME, "top >= 1"], symbols="h", let=MIX).at(h="h"),
        formula("c * a <= b", ["c <= m", "0 <= a", "m * a <= b"]).at(
            c="mixed", a="mix(h)", m="mix(top)", b="mix(top * max(h, 1))"
        ),
    ],
    invariant=["mixed <= mix(top)", "top >= 1"],
)

rate = formula("u <= random_order_rate(y)", "0 <= y <= 1", symbols=AGENT)
theorem_15 = claim(
    "thm:socs-random-order",
    "Let the steps arrive in a uniformly random order, let the weights count the steps that have arrived, and let the "
    "allocation satisfy the Stochastic Matching LP. The general SOCS leaves an agent with allocation y unmatched with "
    "probability at most `random_order_rate(y)`. The proof here is not the paper's: it pairs each order with its "
    "reverse. The paper's own lines are checked one by one, as steps.",
    paper=at(1582, 15, "theorem"),
    states=rate,
    checks=[
        induction(
            rate,
            state={
                "count": "a number of orders",
                "total": PAIRED_TOTAL,
            },
            start={"count": 0, "total": 0},
            inputs={"first": "u in one more order", "second": "u in its reverse"},
            step={"count": "count + 1", "total": "total + (first + second) / 2"},
            using=paired,
            invariant="total <= count * random_order_rate(y)",
            finish=proof(
                using=mean,
                have=[formula("total / count <= g", ["total <= count * g", "count >= 1"]).at(g="random_order_rate(y)")],
                given=["u == total / count", "total / count <= random_order_rate(y)", "count >= 1"],
            ),
        ),
        *on_all(shuffled, rate, measures.random_order),
    ],
    steps=[
        step(
            1633,
            over_time(
                "exp(sum(x[t], t, 1, T)) * prod(1 - heavy[t], t, 1, T) == prod(exp(x[t]) * (1 - heavy[t]), t, 1, T)",
                symbols="x, heavy",
            ),
        ),
        step(
            1652,
            symbolic(
                "theta^2 + theta * (1 - theta) * (a + b) + (1 - theta)^2 * a * b == mix(a) * mix(b)",
                symbols="theta, a, b",
                let=MIX,
            ),
            "for two other steps, with factors a and b",
        ),
        step(1659, interval("mix(a) * mix(b) <= mix(a * b)", [TIME, "a >= 1", "b >= 1"], let=MIX)),
        step(
            1661,
            symbolic(
                "mix(a * b) - mix(a) * mix(b) == (theta - theta^2) * (a - 1) * (b - 1)", symbols="theta, a, b", let=MIX
            ),
        ),
        step(1664, given_its_time),
        step(
            1678,
            over_time(
                "prod(exp(2*x[t]) * (1 - heavy[t]), t, 1, T) "
                "== exp(2 * sum(x[t], t, 1, T)) * prod(1 - heavy[t], t, 1, T)",
                symbols="x, heavy",
            ),
            "over the steps with h >= 1",
        ),
        step(1680, interval("exp(2*z) * absent <= exp(2*z) * (1 - z)", "absent <= 1 - z")),
        step(
            1684,
            [
                nondecreasing("exp(2*z) * (1 - z)", "z", ["0", "1/2"]),
                nonincreasing("exp(2*z) * (1 - z)", "z", ["1/2", "1"]),
            ],
        ),
        step(1687, interval("exp(2*z) * (1 - z) <= exp(2*y) * (1 - y)", "0 <= z <= y <= 1/2")),
        step(1694, interval("exp(2*z) * (1 - z) <= e/2", "0 <= z <= 1")),
        step(1702, interval("mix(top) <= mix(cap)", [TIME, "top <= cap"], let=MIX), "with cap = `matching_peak(y)`"),
        step(1714, symbolic("integral(theta + (1 - theta) * cap, theta, 0, 1) == (1 + cap) / 2", symbols="cap")),
        step(1720, symbolic("(1 + matching_peak(y)) / 2 == 1/2 + e/4", HIGH)),
        step(1731, symbolic(f"{BOUND_ON_Q} == y/2 * (exp(-2*y) + 1 - y)", LOW)),
        step(1734, symbolic(f"{BOUND_ON_Q} == (1/2 + e/4) * exp(-2*y) * y", HIGH)),
        step(1744, symbolic(f"{BOUND_ON_Q} + exp(-2*y) == random_order_rate(y)", "0 <= y <= 1")),
    ],
)

RATIOS = "random_order_ratio", "(1 - 1/(4*e) - 3/(2*e^2))"
guarantee = competitive(*RATIOS)
corollary_16 = claim(
    "cor:vertex-weighted-matching-random-order",
    "In unweighted and vertex-weighted matching in random order, the general SOCS on the LP's solution gets at least "
    "1 - 1/(4e) - 3/(2e^2), and so `random_order_ratio`, of the optimum in hindsight. The LP has variables on "
    "edges only. Running time is no part of the claim.",
    paper=at(1613, 16, "corollary"),
    states=guarantee,
    checks=[
        over_the_agents(guarantee, rate, ratios.random_order_chord, "random_order_rate", *RATIOS),
        *on_all(solved, guarantee, lambda run: measures.against_hindsight(run, run.random_order)),
    ],
)
