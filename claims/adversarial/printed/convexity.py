"""What the kernel proves towards the convexity of the rate of Theorem 36. calculus.py joins these facts."""

from verify import at, case, claim, convex, interval, nonincreasing, symbolic

FACTORS = [
    "first(y) = exp(-y/2) * adwords_small_factor(a*y)",
    "second(y) = exp(-y/2) * adwords_large_factor(b*y)",
    "third(y) = exp(-k*y)",
]
PARTS = ["0 <= a <= 1", "0 <= b <= 1", "k >= 0"]
HALF_LINE = ["0", "inf"]

factor_shapes = claim(
    "ocs/factor-shapes",
    "Let y_S, y_L2 and y_L1 be fixed parts a, b and c of y. Then e^-y times `ocs_factor` is 1 at y = 0, and is a "
    "product of three functions of y that are each positive, non-increasing and convex on y >= 0.",
    paper=at(2985),
    checks=[
        symbolic(
            "ocs_penalty(c*y, b*y) == ocs_penalty(c, b) * y",
            ["b >= 0", "c >= 0", "y >= 0"],
            cases=["c <= 0", "y <= 0", case(["c > 0", "y > 0"])],
        ),
        interval("ocs_penalty(c, b) >= 0", ["b >= 0", "c >= 0"]),
        symbolic(
            "exp(-y) * adwords_small_factor(a*y) * adwords_large_factor(b*y) * exp(-k*y)"
            " == first(y) * second(y) * third(y)",
            symbols="a, b, k, y",
            let=FACTORS,
        ),
        symbolic("ocs_factor(0, 0, 0) == 1"),
        interval(["first(y) > 0", "second(y) > 0", "third(y) > 0"], [*PARTS, "y >= 0"], let=FACTORS),
        *(
            shape(factor, "y", HALF_LINE, PARTS, let=FACTORS)
            for factor in ("first(y)", "second(y)", "third(y)")
            for shape in (nonincreasing, convex)
        ),
    ],
)
