"""The paper's own displays in the proofs of Lemma 40 and Theorem 38. Both statements are in rates.thy."""

from fractions import Fraction

from claims.display_ads.printed import closed_form
from claims.display_ads.printed.signs import products
from claims.display_ads.printed.univariate import phi_falls
from claims.families import Arrival, Sketch, Values, only, row
from verify import clarification, displays, erratum, exhaustive, formula, interval, over_time, step, symbolic, use
from verify.online import Instance, loads, trace

LEMMA_40, THEOREM_38 = "lem:display-ads-two-way-general", "thm:display-ads-two-way"

# Step 1 is t*, with the masses q1, q2 and M = 2 y_-; z1 and z2 are the sums over the others.
OTHERS_A = "prod(1 - p1[t] - p2[t]/2, t, 2, T)"
OTHERS_C = "prod(1 - p1[t] - 3*p2[t]/4, t, 2, T)"
OTHERS_W = "sum(p2[t] * prod(1 - p1[s] - 3*p2[s]/4, s, 2, T, s != t), t, 2, T)"
MERGED = (
    f"{closed_form.A} - (1 - p1[1] - p2[1]/2 - M) * {OTHERS_A} + (1 - p1[1] - p2[1]/2 - M) * {OTHERS_C}"
    f" + (1 - p1[1] - 3*p2[1]/4 - M) * {OTHERS_W}/4"
)
STAR = ["q1 >= 0", "q2 >= 0", "q1 + q2 <= 1", "z1 >= 0", "z2 >= 0"]
LIMIT = [
    "E = exp(-z1 - z2)",
    "V = exp(-z1 - 3*z2/2)",
    "limit = (1 - q1 - q2/2) * E - (1 - q1 - q2/2 - M) * E + (1 - q1 - q2/2 - M) * V"
    " + (1 - q1 - 3*q2/4 - M) * 2*z2 * V/4",
    "heavy = V * ((1 - q1 - q2/2) + (1 - q1 - 3*q2/4) * z2/2)",
    "bracket = (1 - q2/2) + (1 - 3*q2/4) * z2/2",
    "cost = E * (1 - exp(-z2/2) * (1 + z2/2))",
]

main_lemma = displays(
    LEMMA_40,
    [
        step(
            3364,
            over_time(
                f"{closed_form.A} - {closed_form.B} + {closed_form.C} + {closed_form.W} == {MERGED}",
                ["m[1] == M", "m[2] == 0", "m[3] == 0"],
                sizes=[3],
                symbols="p1, p2",
            ),
        ),
        step(
            3404,
            symbolic(
                "limit == M * E + (1 - q1 - q2/2 - M) * V + (1 - q1 - 3*q2/4 - M) * z2 * V/2",
                STAR,
                symbols="M",
                let=LIMIT,
            ),
        ),
        step(3414, symbolic("limit == heavy + M * cost", STAR, symbols="M", let=LIMIT), "and line 3469"),
        step(3422, interval("heavy <= V * (1 - q1) * bracket", STAR, symbols="M", let=LIMIT)),
        step(
            3430,
            interval(
                "V * (1 - q1) * bracket <= exp(-z1 - q1) * exp(-3*z2/2) * bracket",
                STAR,
                let=LIMIT,
                using=products(("V", "bracket", "exp(-q1) - 1 + q1")),
            ),
        ),
        step(
            3441,
            interval(
                "1 - x + (1 - 3*x/2) * z2/2 <= exp(-3*x/2) * (1 + (x + z2)/2)",
                ["x >= 0", "z2 >= 0"],
                using=products(("z2", "exp(-3*x/2) - 1 + 3*x/2"), ("exp(-3*x/2) * (1 + x/2) - 1 + x", "2")),
            ),
        ),
        step(3451, interval("(1 - 3*x/2)/2 <= exp(-3*x/2)/2", "x >= 0")),
        step(3458, interval("1 - x <= exp(-3*x/2) * (1 + x/2)", "x >= 0", using=use("app:e-2x", a="1", b="1/2"))),
        step(
            3463,
            symbolic(
                "exp(-y1) * exp(-3*z2/2) * exp(-3*x/2) * (1 + (x + z2)/2) == display_poisson(y1, z2 + x)",
                symbols="y1, z2, x",
            ),
        ),
        step(3473, interval(phi_falls)),
        step(
            3476,
            interval(
                "cost <= display_light(z1 + z2)",
                STAR,
                let=LIMIT,
                using=[
                    phi_falls.at(a="z2/2", b="(z1 + z2)/2"),
                    products(("E", "display_phi(z2/2) - display_phi((z1 + z2)/2)")),
                ],
            ),
        ),
        step(
            3486,
            interval("2 * y_light * display_light_cost <= display_light_slope * (1 - y)", "0 <= y_light <= 1 - y"),
        ),
    ],
)
restated = erratum(
    3350,
    "typo",
    "The proof recalls the second bound with (1 + y2/4)^2 for 1 + y2/2, which is larger. It goes on to prove the "
    "lemma's own bound.",
    reads="`(1 + y2/4)^2`",
    printed=symbolic("exp(-y1 - y2) * (1 + y2/4)^2 * exp(-y2/2) == display_poisson(y1, y2)", ["y1 >= 0", "y2 >= 0"]),
    repair=symbolic("exp(-y1 - y2) * (1 + y2/2) * exp(-y2/2) == display_poisson(y1, y2)", ["y1 >= 0", "y2 >= 0"]),
    fix="Write 1 + y2/2.",
    affects=LEMMA_40,
)

theorem = displays(THEOREM_38, step(3121, interval("display_two_way_rate(1) == exp(-1) * display_phi(1/2) < exp(-1)")))

overloaded = only(
    "display-overloaded",
    "Two agents share each item evenly: four sure items of weight 1, then ten of weight 2 with probability 1/5.",
    Sketch(
        "display-ads",
        row("1 1"),
        ((Arrival(Fraction(1), row("1 1"), row("1/2 1/2")),),) * 4
        + ((Arrival(Fraction(1, 5), row("2 2"), row("1/2 1/2")),),) * 10,
    ),
)


def at_weight_two(instance: Instance) -> Values:
    yield {"miss": trace(instance)[-1].below("a", Fraction(2)), "y2": loads(instance, level=Fraction(2))["a"]}


LEVEL = {"miss": "the probability that the agent gets no heavy item", "y2": "its heavy allocation, all from pairs"}
AS_PRINTED = [
    formula("miss <= display_poisson(0, y2) + display_light_slope * (1 - y2)", "y2 <= 1", symbols=LEVEL),
    formula("miss <= display_two_way_rate(y2)", "y2 <= 1", symbols=LEVEL),
]
light_items_count = clarification(
    3177,
    "The second bound, and with it Theorem 38, needs the agent's allocation over all weights to be at most 1. The"
    " model assumes that (line 779); y(w) <= 1 alone would not be enough.",
    printed=[exhaustive(overloaded, bound, at_weight_two) for bound in AS_PRINTED],
    repair=[LEMMA_40, THEOREM_38],
    fix="Assume y1 + y2 + y_- <= 1, which every solution of the LP satisfies.",
    affects=[LEMMA_40, THEOREM_38],
)
