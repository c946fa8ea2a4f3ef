"""The paper's own argument for Theorem 33: its displays, and the arithmetic that fixes its constants."""

from claims.adwords.instances import on_mixed
from verify import at, claim, displays, erratum, formula, interval, over_time, step, symbolic

CRITICAL = "adwords/critical"
ANY_STEP = "forall j < n. forall t < T."
LARGE_SUM = "sum i < m. [is_large(i, j)] * {} * bid(i, j)"
ONE_WAY = "max(2 * x(t, i, j) - f(t, i), 0)"
PAIRED = f"(x(t, i, j) - {ONE_WAY})"
GAIN = "adwords_large_factor(max(y - adwords_shift, 0) / 2)^2"

critical_step = displays(
    "adwords/critical-step",
    [
        step(
            2762,
            [
                on_mixed(f"{ANY_STEP} {part}(t, j) = {LARGE_SUM.format(term)}", CRITICAL)
                for part, term in (("dL1", ONE_WAY), ("dL2", PAIRED))
            ],
        ),
        step(2797, symbolic("f * (1 - b) == f - q", symbols="f, b", let="q = f * b")),
        step(2802, interval("q / b <= 3/2 * q", ["q >= 0", "b >= adwords_large_bid"])),
    ],
)

critical_capacity = displays(
    "adwords/critical-capacity",
    [
        step(
            2807,
            interval("(1 - f) * V + (f - q) * N >= (1 - 3/2*q) * V + q/2 * N", ["f <= 3/2*q", "V >= N"]),
            "Raising one step's f to 3q/2; V and N are for the other steps.",
        ),
        step(
            2810,
            over_time(
                "prod(1 - 3/2*q[t], t, 1, T) + sum(q[t] * prod(1 - 3/2*q[s], s, 1, T, s != t), t, 1, T) / 2"
                " == (1 + sum(q[t] / (1 - 3/2*q[t]), t, 1, T) / 2) * prod(1 - 3/2*q[t], t, 1, T)",
                "0 <= q[t] <= adwords_step_cut",
            ),
        ),
        step(2814, interval("1 - x >= exp(-x - x^2)", "0 <= x <= adwords_log_range")),
        step(2816, interval("1 - 3/2*q >= exp(-3/2*q - 9/4*q^2)", "0 <= q <= adwords_step_cut")),
        step(2822, interval("q / (1 - 3/2*q) >= q + 3/2*q^2", "0 <= q <= adwords_step_cut")),
    ],
)

peak = formula("adwords_one_way_curve(x) < adwords_one_way_cap", "x >= 0")
one_way_peak = claim(
    "adwords/one-way-peak",
    "With infinitesimal steps, large one-way types bring less than `adwords_one_way_cap`.",
    paper=at(2846),
    states=peak,
    checks=[
        interval(peak),
        interval("adwords_one_way_curve(x) <= adwords_one_way_curve(0.3820644) + 0.0000001", "x >= 0"),
    ],
)

theorem_33 = displays(
    "thm:adwords-general-socs",
    [
        step(2894, interval("adwords_large_factor(x)^2 <= adwords_large_factor(z)^2", "0 <= z <= x")),
        step(2903, interval("1 - L - S <= (1 - L) * (1 - S) <= exp(-S) * (1 - L)", ["0 <= L <= 1", "S >= 0"])),
        step(2910, interval("exp(L) * (1 - L) <= exp(-L^2/2)", "0 <= L <= 1")),
    ],
)

within_shift = formula("adwords_one_way_cap + 6*Q <= adwords_shift", "0 <= Q <= adwords_squares_cut")
small_squares = claim(
    "adwords/small-squares",
    "While Q is at most `adwords_squares_cut`, the cap on large one-way types is at most `adwords_shift`.",
    paper=at(2899),
    states=within_shift,
    checks=interval(within_shift),
    steps=[step(2899, interval("adwords_squares_cut < (adwords_shift - adwords_one_way_cap) / 6"))],
)

least = formula(f"{GAIN} > adwords_least_factor", "0 <= y <= 1")
beyond_cut = formula("exp(-Q/2) < adwords_least_factor", "Q >= adwords_squares_cut")
large_squares = claim(
    "adwords/large-squares",
    "The rate never gains more than `adwords_least_factor` over the baseline, and a Q past the cut gains more.",
    paper=at(2917),
    states={"least": least, "cut": beyond_cut},
    checks=[interval(least), interval(beyond_cut)],
    steps=[
        step(
            2917,
            interval(
                "(3/4 + 1/4 * (1 + r/4) / exp(r/4))^2 > adwords_least_factor > exp(-adwords_squares_cut / 2)",
                let="r = 1 - adwords_shift",
            ),
        )
    ],
)

heavy = formula("exp(m) * (1 - m) < adwords_least_factor", "m >= adwords_step_cut / 2")
heavy_step = claim(
    "adwords/heavy-step",
    "One step with q^t above `adwords_step_cut` gains more over the baseline than the rate does.",
    paper=at(2921),
    states=heavy,
    checks=[
        interval(heavy),
        interval("exp(adwords_heavy_load) * adwords_heavy_rest < adwords_heavy_factor <= adwords_least_factor"),
    ],
    steps=[
        step(
            2925,
            interval("exp(m) * (1 - m) <= exp(adwords_heavy_load) * adwords_heavy_rest", "m >= adwords_heavy_load"),
        )
    ],
)
heavy_slip = erratum(
    2925,
    "false step",
    "0.8 exp(0.2) is 0.9771, which is not below 0.97. The proof needs only 0.99518.",
    reads="`0.8 * exp(0.2) < 0.97`",
    printed=interval("exp(adwords_heavy_load) * adwords_heavy_rest < 0.97"),
    repair=heavy_step,
    fix="Write 0.98.",
    affects=heavy_step,
)
