"""Lemma 40 and Theorem 38: the two-way SOCS at one weight level."""

from claims.display_ads import closed_form
from claims.display_ads.instances import both, nearly_tight, overloaded, three_steps, two_steps
from claims.display_ads.measures import each_level
from claims.display_ads.notation import MASSES, meaning, not_negative, one_step
from claims.display_ads.poisson_bound import bounded, with_moment
from claims.display_ads.signs import exp_rises, products
from claims.display_ads.univariate import light_is_cheap
from verify import (
    at,
    claim,
    erratum,
    exhaustive,
    formula,
    have,
    induction,
    interval,
    over_time,
    step,
    symbolic,
    use,
)

SECOND = "display_poisson(y1, y2) + display_light_slope * (1 - y1 - y2)"
first_bound = formula("miss <= A <= exp(-y1 - y2)", symbols=meaning("miss A y1 y2"))
second_bound = formula(f"miss <= {SECOND}", "y1 + y2 + y_light <= 1", symbols=meaning("miss y1 y2 y_light"))

# The paper's own proof. Step 1 is t*, with the masses q1, q2 and M = 2 y_-; z1 and z2 are the sums over the others.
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
products_converge = induction(
    formula(
        "0 <= exp(-z) - product <= squares/2",
        "1/2 <= c <= 3/4",
        symbols={
            "product": "the product of 1 - d, for d = p1 + c p2",
            "z": "the sum of d",
            "squares": "the sum of d^2",
        },
    ),
    state="product, z, squares",
    start={"product": "1", "z": "0", "squares": "0"},
    inputs=MASSES,
    let=["d = p1 + c*p2", "gap = exp(-z) - product"],
    step={"product": "(1 - d) * product", "z": "z + d", "squares": "squares + d^2"},
    have=[
        one_step,
        "0 <= d <= 1",
        formula("0 <= exp(-x) - 1 + x <= x^2/2", "x >= 0").at(x="d"),
        products(("1 - d", "gap"), ("exp(-d) - 1 + d", "exp(-z)")),
        products(("d", "gap"), ("exp(-d) - 1 + d", "1 - exp(-z)")),
    ],
    invariant=["z >= 0", "0 <= gap <= squares/2"],
)

main_lemma = claim(
    "lem:display-ads-two-way-general",
    "An agent gets no heavy item with probability at most A <= exp(-y1 - y2). If its allocation from heavy and light "
    "items together is at most 1, the probability is also at most exp(-y1 - 3 y2/2) (1 + y2/2) + (1 - y1 - y2)/15.",
    paper=at(3168, 40, "lemma"),
    states={"first": first_bound, "second": second_bound},
    checks=[
        interval(
            first_bound,
            symbols=meaning("B C W S y_light"),
            have=[
                have("miss <= A", using=[closed_form.bound, closed_form.nonpositive]),
                have(
                    "A <= exp(-y1 - y2)",
                    using=[not_negative, exp_rises.at(a="-y1 - y2 - S/2", b="-y1 - y2"), with_moment],
                ),
            ],
        ),
        interval(
            second_bound,
            symbols=meaning("A B C W S"),
            have=[
                *(not_negative, "y1 + y2 <= 1", light_is_cheap.at(z="y1 + y2")),
                products(
                    ("1 - exp(-3*S/8)", "display_poisson(y1, y2)"),
                    ("y_light", "display_light_slope - 2 * display_light(y1 + y2)"),
                ),
                *(closed_form.bound, bounded),
            ],
        ),
        *both(two_steps, first_bound, each_level),
        *both(three_steps, second_bound, each_level),
        exhaustive(nearly_tight, second_bound, each_level),
    ],
    depends_on=["lem:display-ads-merge-minus", "lem:display-ads-split", "display/split-after-merging"],
    steps=[
        step(
            3364,
            over_time(
                f"{closed_form.A} - {closed_form.B} + {closed_form.C} + {closed_form.W} == {MERGED}",
                ["m[1] == M", "m[2] == 0", "m[3] == 0"],
                sizes=[3],
                symbols="p1, p2",
            ),
        ),
        step(3380, products_converge, "each product tends to its exponential as the steps shrink"),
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
        step(
            3476,
            interval(
                "cost <= display_light(z1 + z2)",
                STAR,
                let=LIMIT,
                using=[
                    use("display/phi-falls", a="z2/2", b="(z1 + z2)/2"),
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
index_set = erratum(
    3172,
    "typo",
    "The product runs over t in T, a number, here and at line 3346.",
    fix="Write [T].",
    affects=main_lemma,
)
restated = erratum(
    3350,
    "typo",
    "The proof recalls the second bound with (1 + y2/4)^2 for 1 + y2/2, which is larger. It goes on to prove the "
    "lemma's own bound.",
    printed=symbolic("exp(-y1 - y2) * (1 + y2/4)^2 * exp(-y2/2) == display_poisson(y1, y2)", ["y1 >= 0", "y2 >= 0"]),
    repair=symbolic("exp(-y1 - y2) * (1 + y2/2) * exp(-y2/2) == display_poisson(y1, y2)", ["y1 >= 0", "y2 >= 0"]),
    fix="Write 1 + y2/2.",
    affects=main_lemma,
)

two_way = formula(
    "miss <= display_two_way_rate(y2)", ["y1 == 0", "y2 + y_light <= 1"], symbols=meaning("miss y1 y2 y_light")
)
theorem = claim(
    "thm:display-ads-two-way",
    "With two-way types only, an agent whose allocation over all weights is at most 1 gets no heavy item with "
    "probability at most `display_two_way_rate(y)`.",
    paper=at(3109, 38, "theorem"),
    states=two_way,
    checks=[
        interval(two_way, symbols=meaning("A"), using=[first_bound, second_bound]),
        *both(two_steps, two_way, each_level),
        exhaustive(nearly_tight, two_way, each_level),
    ],
    steps=[step(3121, interval("display_two_way_rate(1) == exp(-1) * display_phi(1/2) < exp(-1)"))],
)
light_items_count = erratum(
    3177,
    "missing hypothesis",
    "The second bound, and with it Theorem 38, needs the agent's allocation over all weights to be at most 1. Only "
    "the standing remark at line 779 says so, and y(w) <= 1 is not enough.",
    printed=[
        exhaustive(overloaded, formula(f"miss <= {SECOND}", "y1 + y2 <= 1", symbols=meaning("miss y1 y2")), each_level),
        exhaustive(overloaded, formula(two_way.relations, "y2 <= 1", symbols=meaning("miss y2")), each_level),
    ],
    repair=[main_lemma, theorem],
    fix="Assume y1 + y2 + y_- <= 1, which every solution of the LP satisfies.",
    affects=[main_lemma, theorem],
)
