"""Section 4.3: the paper's own displays in the proof of Theorem 10. The theorem is in fixed_order.thy."""

from verify import displays, interval, over_time, step, symbolic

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
    "thm:socs-vertex-weighted",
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
