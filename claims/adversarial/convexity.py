"""The rate of Theorem 36 has what the proof of Lemma 35 needs: it is positive, falling and convex.

For fixed parts a, b and c of y, the function that Theorem 36 maximises is a product of three factors in y. The rate
is the maximum of these products over the parts, which do not depend on y. It lies between any one of them and e^-y,
so it tends to 1 at y = 0 and to 0 far out.
"""

from verify import at, claim, convex, formula, interval, nonincreasing, symbolic

FACTORS = [
    "first(y) = exp(-y/2) * adwords_small_factor(a*y)",
    "second(y) = exp(-y/2) * adwords_large_factor(b*y)",
    "third(y) = exp(-k*y)",
]
PARTS = ["0 <= a <= 1", "0 <= b <= 1", "k >= 0"]
HALF_LINE = ["0", "inf"]

closed_under_products = formula(
    ["f * h > 0", "f1 * h + f * h1 <= 0", "f2 * h + 2 * f1 * h1 + f * h2 >= 0"],
    ["f > 0", "h > 0", "f1 <= 0", "h1 <= 0", "f2 >= 0", "h2 >= 0"],
    symbols={"f": "a function's value", "f1": "its derivative", "f2": "its second derivative", "h": "likewise"},
)
closed_under_maxima = formula(
    "middle <= p * g_left + (1 - p) * g_right",
    ["0 <= p <= 1", "middle <= p * left + (1 - p) * right", "left <= g_left", "right <= g_right"],
    symbols={
        "middle": "g at a point between two others, which is the value there of one convex product",
        "left": "that product at the left point",
        "g_left": "g at the left point",
    },
)

qualifies = claim(
    "ocs/rate-is-convex",
    "For fixed parts of y, the function that Theorem 36 maximises is a product of three positive, non-increasing, "
    "convex factors on y >= 0, and is 1 at y = 0. The product rule keeps these signs, and a maximum keeps convexity. "
    "The kernel checks each of these facts; together they give g the shape that Lemma 35 needs.",
    paper=at(2985),
    checks=[
        symbolic("ocs_penalty(c*y, b*y) == ocs_penalty(c, b) * y", ["b >= 0", "c >= 0", "y >= 0"]),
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
        interval(closed_under_products),
        interval(closed_under_maxima, have=["p * (g_left - left) >= 0", "(1 - p) * (g_right - right) >= 0"]),
    ],
)

# A positive g that tends to 0 is neither of the two lines, so beta even falls strictly and has an inverse.
prices_fall = claim(
    "balance/prices-fall",
    "Let E be the mean of g(y + z) under the density e^-z, so that beta = g - E and alpha = E - g - g'. That density "
    "has mass 1 and mean 1, so the constant g(y) and the tangent at y have the means g and g + g'. If E lies between "
    "these, as it does for a convex g that does not rise, then beta >= 0 and alpha >= 0.",
    paper=at(4111),
    checks=[
        symbolic(["integral(exp(-z), z, 0, inf) == 1", "integral(z * exp(-z), z, 0, inf) == 1"]),
        interval(["g - E >= 0", "-g1 - (g - E) >= 0"], "g + g1 <= E <= g", symbols={"g": "g(y)", "g1": "g'(y)"}),
    ],
)
