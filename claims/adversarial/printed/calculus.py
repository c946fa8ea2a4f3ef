"""The facts of calculus that the paper's own prices need, for Lemma 35 to give them the ratio of Corollary 37.

Each is `cited`, and its steps check parts of the argument. No ratio that is proved in claims/headlines rests on them.
"""

from claims.adversarial.printed.convexity import factor_shapes
from verify import at, cited, claim, interval, step, symbolic

prices_fall = claim(
    "balance/prices-fall",
    "If g is continuous, positive and convex, and falls to 0, then beta is positive and falls strictly and "
    "continuously to 0, so Balance's threshold exists. For let E be the mean of g(y + z) under the density e^-z. Then "
    "beta = g - E and -beta' = E - g - g', and E lies strictly between g + g' and g, the means of the tangent at y and "
    "of the constant g(y).",
    paper=at(4111),
    checks=cited("a convex function lies above its tangents, and the integral is monotone"),
    steps=[
        step(
            4111,
            symbolic(["integral(exp(-z), z, 0, inf) == 1", "integral(z * exp(-z), z, 0, inf) == 1"]),
            "The density has mass 1 and mean 1.",
        ),
        step(4111, interval(["g - E > 0", "E - g - g1 > 0"], "g + g1 < E < g", symbols={"g": "g(y)", "g1": "g'(y)"})),
    ],
)

qualifies = claim(
    "ocs/rate-is-convex",
    "The g of Theorem 36 is continuous, positive and convex on y >= 0, and falls from 1 to 0, so its beta falls. It is "
    "the maximum of the products of `ocs/factor-shapes`, over parts that do not depend on y, and lies between any one "
    "of them and e^-y.",
    paper=at(2985),
    checks=cited("positive, non-increasing, convex functions are closed under products and under bounded suprema"),
    steps=[
        step(
            2985,
            interval(
                ["f * h > 0", "f1 * h + f * h1 <= 0", "f2 * h + 2 * f1 * h1 + f * h2 >= 0"],
                ["f > 0", "h > 0", "f1 <= 0", "h1 <= 0", "f2 >= 0", "h2 >= 0"],
            ),
            "The product rule keeps the signs of two functions f and h and of their first and second derivatives.",
        )
    ],
    depends_on=[factor_shapes, "ocs/better-than-baseline", prices_fall],
)
