"""The facts of calculus that Lemma 35 and Corollary 37 take on trust.

The kernel speaks of numbers, not of an unknown function g, so it cannot prove these. Each is `cited`, and appears
beneath the headline. Its steps check parts of the argument, or examples.
"""

from claims.adversarial.convexity import factor_shapes
from claims.adversarial.ratio import ratio_from_rate
from verify import at, cited, claim, derivative, formula, interval, step, symbolic

GAMMA = {"gamma": "1 minus the integral of g(z) e^-z from 0 on"}

# The derivative at y0 of beta sees only the tangents there of g and of its tail integral.
TANGENTS = [
    "g(y) = g0 + g1 * (y - y0)",
    "tail(y) = tail0 - g0 * exp(-y0) * (y - y0)",
    "beta(y) = g(y) - exp(y) * tail(y)",
]
AT_A_POINT = {"g0": "g(y0)", "g1": "g'(y0)", "tail0": "the integral of g(z) e^-z from y0 on", "y0": "any point"}
BY_TANGENTS = "With g and its tail integral replaced by their tangents at one point."
EXAMPLE = ["g(y) = exp(-2*y)", "beta(y) = 2/3 * g(y)", "alpha(y) = 4/3 * g(y)"]

PIECE = {
    "B": "the budget of the agent that gets the piece",
    "to_agent": "the agent's gain from the piece: the integral over the piece of the bid times alpha",
    "to_item": "the item's gain from it: the same with beta",
}


def _at_both_ends(name: str, meaning: str) -> dict[str, str]:
    return {f"{name}_before": f"{meaning} before the piece", f"{name}_after": f"{meaning} after it"}


RATES = _at_both_ends("g", "g at the agent's y")
AREAS = _at_both_ends("area", "the integral of alpha up to the agent's y")
PRICES = _at_both_ends("beta", "beta at the agent's y")

split = formula("to_agent + to_item == B * (g_before - g_after)", symbols={**PIECE, **RATES})
agent_part = formula(
    "to_agent == B * (area_after - area_before)", symbols={"B": PIECE["B"], "to_agent": PIECE["to_agent"], **AREAS}
)
conserved = formula("area_after + beta_after == area_before + beta_before", symbols={**AREAS, **PRICES})
one_piece = claim(
    "balance/one-piece",
    "Let g be continuous and convex, and let a piece of size eps at the bid b move an agent's y by eps b/B. The two "
    "gains add up to B times the fall of g, as alpha + beta = -g'. The agent's gain is B times the integral of alpha "
    "over that move, and this integral is the fall of beta, as alpha = -beta'.",
    paper=at(4063),
    states={"split": split, "agent": agent_part, "conserved": conserved},
    checks=cited("the fundamental theorem of calculus, and integration by substitution"),
    steps=[
        step(
            4048,
            derivative("g(y) * exp(-y) - tail(y)", "y", "g1 * exp(-y)", "y == y0", symbols=AT_A_POINT, let=TANGENTS),
            f"Integration by parts: this function tends to 0, and is an antiderivative of g'(y) e^-y. {BY_TANGENTS}",
        ),
        step(
            4075,
            symbolic("eps * b/B * x * B == (eps * b/B) * x * B == eps * b * x", "B > 0", symbols="eps, b, x"),
            "With dy = eps b/B from line 4063; x is g', alpha or beta in lines 4068, 4075 and 4080.",
        ),
        step(
            4178,
            symbolic(
                [
                    "integral(alpha(z) + beta(z), z, 0, y) == g(0) - g(y)",
                    "integral(alpha(z), z, 0, y) + beta(y) == 2/3",
                ],
                "y >= 0",
                let=EXAMPLE,
            ),
            "For the example g(y) = e^-2y, whose Gamma is 2/3.",
        ),
        step(
            4195, derivative("beta(y)", "y", "beta(y) + g1", "y == y0", symbols=AT_A_POINT, let=TANGENTS), BY_TANGENTS
        ),
        step(
            4201, derivative("-beta(y)", "y", "-g1 - beta(y)", "y == y0", symbols=AT_A_POINT, let=TANGENTS), BY_TANGENTS
        ),
    ],
)

falling = formula("0 <= later <= earlier", symbols={"earlier": "beta at some y", "later": "beta at that y or beyond"})
prices_fall = claim(
    "balance/prices-fall",
    "If g is continuous, positive and convex, and falls to 0, then beta is positive and falls strictly and "
    "continuously to 0, so Balance's threshold exists. For let E be the mean of g(y + z) under the density e^-z. Then "
    "beta = g - E and -beta' = E - g - g', and E lies strictly between g + g' and g, the means of the tangent at y and "
    "of the constant g(y).",
    paper=at(4111),
    states=falling,
    checks=cited("a convex function lies above its tangents, and the integral is monotone"),
    steps=[
        step(
            4111,
            symbolic(["integral(exp(-z), z, 0, inf) == 1", "integral(z * exp(-z), z, 0, inf) == 1"]),
            "The density has mass 1 and mean 1.",
        ),
        step(4111, interval(["g - E > 0", "E - g - g1 > 0"], "g + g1 < E < g", symbols={"g": "g(y)", "g1": "g'(y)"})),
    ],
    depends_on=one_piece,
)

qualifies = claim(
    "ocs/rate-is-convex",
    "The g of Theorem 36 is continuous, positive and convex on y >= 0, and falls from 1 to 0, as Lemma 35 needs. It is "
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
    depends_on=[factor_shapes, "ocs/better-than-baseline"],
)

enclosed = formula("ocs_floor <= gamma <= ocs_ceiling", symbols={"gamma": f"{GAMMA['gamma']}, for Theorem 36's g"})
integrals = claim(
    "adversarial/integral-bound",
    "The g of Theorem 36 lies between e^-y `ocs_minorant` and e^-y `ocs_majorant`, and is positive. So its Gamma lies "
    "between the two numbers of `adversarial/ratio-from-rate`.",
    paper=at(3003),
    states=enclosed,
    checks=cited("the integral is monotone"),
    depends_on=ratio_from_rate,
)
