"""The appendix on functions of one variable, as far as Section 5 uses it: lines 3812-3862."""

from verify import at, claim, concave, derivative, dismissed, erratum, interval, nonincreasing, step, symbolic

F = "ln(3 + (1 + x) * exp(-x))"
log_concavity = claim(
    "app:adwords-convergence-function",
    "The logarithm of the factor for large two-way types is concave on [0, 2].",
    paper=at(3812),
    checks=concave("ln(adwords_large_factor(y))", "y", ["0", "2"]),
    steps=[
        step(3818, symbolic("4 * adwords_large_factor(2*x) == 3 + (1 + x) * exp(-x)", "x >= 0")),
        step(3823, derivative(F, "x", "-x / (1 + x + 3*exp(x))", "x >= 0")),
        step(3824, derivative(F, "x", "-(1 + 3 * (1 - x) * exp(x)) / (1 + x + 3*exp(x))^2", "x >= 0", order=2)),
        step(3827, interval("-(1 + 3 * (1 - x) * exp(x)) / (1 + x + 3*exp(x))^2 < 0", "0 <= x <= 1")),
    ],
)
short_range = dismissed(
    2595,
    "The concavity is quoted with no range, and ends before y = 2.3. A rate is asked for on [0, 1] only.",
    checks=interval("1 + 3 * (1 - x) * exp(x) < 0", "x >= 1.15"),
)

TAIL = "1 - exp(-x - c) * (3/4 + 1/4 * (1 + x/4) / exp(x/4))^2"
SLOPE = "1/16 * exp(-3*x/2 - c) * (3*exp(x/4) + x/4 + 1) * (3*exp(x/4) + 3*x/8 + 1)"
FACTORS = ["exp(-7*x/8)", "3 + (1 + x/4) / exp(x/4)", "3*exp(-x/8) + (1 + 3*x/8) / exp(3*x/8)"]
SHIFT = "c = adwords_shift"

rate_concavity = claim(
    "app:adwords-general-socs-convergence",
    "One minus the rate of Theorem 33 is concave on [0, 1].",
    paper=at(3829),
    checks=concave("1 - adwords_rate(y)", "y", ["0", "adwords_shift", "1"]),
    steps=[
        step(3842, symbolic("1 - adwords_rate(y) == 1 - exp(-y)", "0 <= y <= adwords_shift")),
        step(3845, derivative("1 - exp(-y)", "y", "exp(-y)", symbols="y")),
        step(3849, symbolic(f"1 - adwords_rate(x + c) == {TAIL}", "x >= 0", let=SHIFT)),
        step(3855, derivative(TAIL, "x", SLOPE, "x >= 0", symbols="c")),
        step(3858, symbolic("slope(0) == exp(-c)", symbols="c", let=f"slope(x) = {SLOPE}")),
        step(3860, symbolic(f"{SLOPE} == exp(-c)/16 * ({') * ('.join(FACTORS)})", "x >= 0", symbols="c")),
        step(3862, [nonincreasing(factor, "x", ["0", "inf"]) for factor in FACTORS]),
    ],
)
other_shift = erratum(
    3832,
    "typo",
    "The appendix sets c = 0.413, and Theorem 33 has 0.417. Its argument holds for any c.",
    reads="`c = 0.413`",
    printed=symbolic(f"1 - adwords_rate(x + c) == {TAIL}", "x >= 0", let="c = 0.413"),
    repair=rate_concavity,
    fix="Write c = 0.417.",
    affects=rate_concavity,
)
