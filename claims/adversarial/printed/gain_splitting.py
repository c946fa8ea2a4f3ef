"""The paper's own displays in the appendix on Balance-OCS. Lemmas 35, 48 and 49 are in gain_splitting.thy."""

from claims.adversarial.instances import even_items, sure_givens
from verify import derivative, displays, executed, step, symbolic

# The derivative at y0 of beta sees only the tangents there of g and of its tail integral.
TANGENTS = [
    "g(y) = g0 + g1 * (y - y0)",
    "tail(y) = tail0 - g0 * exp(-y0) * (y - y0)",
    "beta(y) = g(y) - exp(y) * tail(y)",
]
AT_A_POINT = {"g0": "g(y0)", "g1": "g'(y0)", "tail0": "the integral of g(z) e^-z from y0 on", "y0": "any point"}
BY_TANGENTS = "With g and its tail integral replaced by their tangents at one point."
EXAMPLE = ["g(y) = exp(-2*y)", "beta(y) = 2/3 * g(y)", "alpha(y) = 4/3 * g(y)"]

BASELINE, TAIL = "fun u. exp(-u)", "fun u. exp(-2 * u) / 2"
AT_THE_BASELINE = (
    f"is_tail(passed(2), {BASELINE}, {TAIL}) and has_falling_beta(passed(2), {BASELINE}, {TAIL})"
    f" and at_threshold({BASELINE}, {TAIL}) and keeps_rate(adwords_socs, {BASELINE})"
    f" and Gamma({TAIL}) = 1/2 and adwords_ALG(adwords_socs) >= adwords_OPT / 2"
)

lemma_35 = displays(
    "lem:adwords-competitive",
    [
        step(2970, symbolic("1 - integral(exp(-z) * exp(-z), z, 0, inf) == 1/2"), "The baseline rate gives 1/2."),
        step(
            2970,
            executed(even_items, sure_givens, "adversarial/gain_splitting", AT_THE_BASELINE),
            "With that rate, the multi-way OCS meets every premise of the lemma.",
        ),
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
        step(4184, symbolic("g0 - exp(0) * tail0 == 1 - tail0", "g0 == 1", symbols="tail0")),
        step(
            4195, derivative("beta(y)", "y", "beta(y) + g1", "y == y0", symbols=AT_A_POINT, let=TANGENTS), BY_TANGENTS
        ),
        step(
            4201, derivative("-beta(y)", "y", "-g1 - beta(y)", "y == y0", symbols=AT_A_POINT, let=TANGENTS), BY_TANGENTS
        ),
    ],
)
