"""The paper's own displays in the proof of Theorem 36. The theorem is in ocs.thy."""

from verify import at, claim, displays, interval, nonincreasing, over_time, step

large_step = displays(
    "ocs/large-step",
    [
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

theorem_36 = displays(
    "thm:ocs-adwords",
    [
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
