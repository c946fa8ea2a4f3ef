"""Section 4.4: the paper's own displays in the proof of Theorem 15. The theorem is in random_order.thy."""

from verify import displays, formula, have, induction, interval, nondecreasing, nonincreasing, over_time, step, symbolic

LOW, HIGH = "0 <= y <= 1/2", "1/2 < y <= 1"
MIX = "mix(a) = theta + (1 - theta) * a"
TIME = "0 <= theta <= 1"
BOUND_ON_Q = "exp(-2*y) * y * (1 + matching_peak(y)) / 2"

given_its_time = induction(
    "mixed <= mix(top)",
    TIME,
    symbols={"mixed": "the product of mix(h) over the other steps", "top": "the product of their factors h >= 1"},
    let=[MIX, "h = exp(2*x) * abs(calm)"],
    state="mixed, top",
    start={"mixed": 1, "top": 1},
    inputs={"x": "one more step's allocation from heavy types", "calm": "its 1 - heavy, which is not negative"},
    step={"mixed": "mixed * mix(h)", "top": "top * max(h, 1)"},
    have=[
        have("h >= 0", given=[]),
        formula("0 <= mix(h)", [TIME, "h >= 0"], let=MIX).at(h="h"),
        formula("mix(top) * mix(h) <= mix(top * max(h, 1))", [TIME, "top >= 1"], symbols="h", let=MIX).at(h="h"),
        formula("c * a <= b", ["c <= m", "0 <= a", "m * a <= b"]).at(
            c="mixed", a="mix(h)", m="mix(top)", b="mix(top * max(h, 1))"
        ),
    ],
    invariant=["mixed <= mix(top)", "top >= 1"],
)

theorem_15 = displays(
    "thm:socs-random-order",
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
