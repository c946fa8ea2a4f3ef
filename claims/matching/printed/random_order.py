"""Section 4.4: the displays in the proof of Theorem 15, its ratio, and its errata."""

from functools import partial

from claims.families import Values
from claims.matching.instances import one_instance, unmatched
from claims.matching.printed.fixed_order import THEOREM_15, in_random_order, random_order_rate
from claims.model.givens import givens
from verify import (
    at,
    claim,
    clarification,
    displays,
    erratum,
    executed,
    exhaustive,
    formula,
    interval,
    nondecreasing,
    nonincreasing,
    over_time,
    step,
    symbolic,
)
from verify.online import Instance, MatchingSocs, exp, loads

LOW, HIGH = "0 <= y <= 1/2", "1/2 < y <= 1"
MIX = "mix(a) = theta + (1 - theta) * a"
TIME = "0 <= theta <= 1"
BOUND_ON_Q = "exp(-2*y) * y * (1 + matching_peak(y)) / 2"

theorem_15 = displays(
    THEOREM_15,
    [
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
        step(
            1664,
            interval("mix(top) * mix(h) <= mix(top * max(h, 1))", [TIME, "top >= 1"], symbols="h", let=MIX),
            "for one more step with the factor h, where top is the product of the earlier factors above 1",
        ),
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

ratio_from_rate = claim(
    "matching/random-order-ratio-from-rate",
    "The rate of Theorem 15 is worth 1 - 1/(4e) - 3/(2e^2), and so `random_order_ratio`, of every fractional "
    "allocation.",
    paper=at(1607),
    checks=interval(
        [
            "1 - random_order_rate(y) >= random_order_ratio * y",
            "1 - random_order_rate(y) >= (1 - 1/(4*e) - 3/(2*e^2)) * y",
        ],
        "0 <= y <= 1",
    ),
    steps=[
        step(1607, symbolic(["1 - random_order_rate(0) == 0", "1 - random_order_rate(1) == 1 - 1/(4*e) - 3/(2*e^2)"])),
        step(1615, interval("1 - 1/(4*e) - 3/(2*e^2) > random_order_ratio")),
    ],
    depends_on="app:socs-matching-random-order",
)


def counting_by_listed_order(instance: Instance) -> Values:
    algorithm = partial(MatchingSocs, weight=lambda agent, y, time: exp(2 * loads(instance, steps=time.step)[agent]))
    return unmatched(instance, algorithm, "random")


late_pair = one_instance(
    "matching-late-pair", "{b, c} surely, and {a, b} with probability 1/4.", "1: 0 1/2 1/2", "1/4: 1/2 1/2 0"
)
which_order = clarification(
    1584,
    "In random order, y^(1:(t-1)) must count the steps that have already arrived. Theorem 15 would fail with the "
    "listed order.",
    printed=exhaustive(late_pair, random_order_rate, counting_by_listed_order),
    repair=[THEOREM_15, exhaustive(late_pair, random_order_rate, in_random_order)],
    fix="Count the steps that have already arrived.",
    affects=THEOREM_15,
)

two_heavy_steps = one_instance(
    "matching-two-heavy-steps",
    "Two steps of probability 1/4 give an agent all and 3/4 of an item.",
    "1/4: 1",
    "1/4: 3/4",
)
UNROLLED = (
    "excess(range(T), 0) <= sum t < T. dy(t, 0) * prod s < T."
    " (if t < s then exp({} * heavy_x(0, all_types, s)) * (1 - heavy_f(0, all_types, s)) else 1)"
)
lost_two = erratum(
    1631,
    "typo",
    "This line and line 1633 lose the factor 2 in the exponent, and line 1629 has Q^t for Q^T. The definition of h at "
    "line 1638 has the factor again.",
    reads="exp(sum of x) in lines 1631 and 1633, and Q^t.",
    also_at=1633,
    printed=executed(two_heavy_steps, givens, "matching/one_agent", UNROLLED.format(1)),
    repair=["matching/excess-step", executed(two_heavy_steps, givens, "matching/one_agent", UNROLLED.format(2))],
    fix="Write Q^T, and exp(2 ...) in both lines.",
    affects=THEOREM_15,
)

lost_sum = erratum(
    1685,
    "typo",
    "The sum over the steps t' is missing. The line is true as it stands, but the next one needs the double sum.",
    reads="A sum over the types of one step t'.",
    repair="matching/heavy-constraint",
    fix="Add the sum over t'.",
    affects=THEOREM_15,
)

equality = erratum(
    1729,
    "typo",
    "The expectation of Q is only bounded by the right side, not equal to it.",
    reads="The expectation of Q equals the right side.",
    printed=exhaustive(
        late_pair,
        formula("u - exp(-2*y) == y/2 * (exp(-2*y) + 1 - y)", "0 <= y <= 1/2", symbols="u"),
        in_random_order,
    ),
    repair=THEOREM_15,
    fix="Write <=.",
    affects=THEOREM_15,
)
