"""A direct proof that the closed form of Lemma 41 is at most its value for infinitesimal steps, plus a light term.

It replaces the paper's merging and splitting, which leaves the range of Lemma 43.
"""

from claims.display_ads.notation import MASSES, meaning, one_step, starts, updates, within_totals
from claims.display_ads.signs import exp_rises, log_bound, products
from claims.display_ads.univariate import light_rises, phi_falls
from verify import at, claim, formula, have, induction, interval, step

SHARES = ["P = p1 + p2/2", "Q = p1 + 3*p2/4"]

with_moment = formula("A <= exp(-y1 - y2 - S/2)", symbols=meaning("A y1 y2 S"))
second_moment = claim(
    "display/second-moment",
    "Large steps help: the product of 1 minus each step's allocation is at most exp(-y - S/2).",
    paper=at(3590),
    states=with_moment,
    checks=induction(
        with_moment,
        state="A, y1, y2, S",
        start=starts("A y1 y2 S"),
        inputs=MASSES,
        step=updates("A y1 y2 S"),
        let=[*SHARES, "bound = exp(-y1 - y2 - S/2)"],
        using=[one_step, log_bound.at(z="P"), products(("1 - P", "bound - A"), ("exp(-P - P^2/2) - 1 + P", "bound"))],
        invariant="A <= bound",
    ),
    steps=[step(3599, interval("log(1 - x) <= -x - x^2/2", "0 <= x < 1"))],
)

FACTORS = [*SHARES, "x = p2/4", "a = exp(-P)", "b = exp(-Q)", "d = exp(-3*P^2/8)"]
plain_gain = formula("1 - z - x <= exp(-3*z^2/8) * exp(-z - x)", ["z >= 0", "x >= 0"])
coefficients = formula(
    [
        f"{term} >= 0"
        for term in (
            *("x", "a", "b", "d", "1 - P", "1 - P - m", "1 - Q - m", "1 - d", "a - b", "a - b - b*x"),
            *("a - (1 - P - m)", "d*a - (1 - P)", "d*b - (1 - Q)", "d*b - m", "d*b*(1 + x) - (1 - P)"),
        )
    ],
    one_step.relations,
    let=FACTORS,
)
gains = claim(
    "display/step-gains",
    "A step with allocation P does better than infinitesimal steps by the factor d = exp(-3 P^2/8), and the other "
    "coefficients of one step are not negative either.",
    paper=at(3458),
    states=coefficients,
    checks=interval(
        coefficients,
        have=[
            have("a - (1 - P - m) >= 0", using=formula("1 - z <= exp(-z)", symbols="z").at(z="P")),
            have("d*a - (1 - P) >= 0", using=plain_gain.at(z="P", x="0")),
            have(["d*b - (1 - Q) >= 0", "d*b - m >= 0"], using=plain_gain.at(z="P", x="x")),
            have(
                "d*b*(1 + x) - (1 - P) >= 0",
                using=[
                    formula("exp(-z^2/2) <= exp(-3*z^2/8 - x^2/2)", "0 <= x <= z/2").at(z="P", x="x"),
                    formula("x - x^2/2 <= log(1 + x)", "x >= 0").at(x="x"),
                    exp_rises.at(a="x - x^2/2", b="log(1 + x)"),
                    products(("d*b", "1 + x - exp(x - x^2/2)"), ("a", "exp(-3*P^2/8 - x^2/2) - exp(-P^2/2)")),
                    log_bound.at(z="P"),
                ],
            ),
        ],
    ),
)

# With H = A - B, U = H + C and F = U + W, one step acts on (H, U, F) with coefficients that are not negative. So upper
# bounds on all three carry over. Each is a damped value for infinitesimal steps, plus an error from light arrivals.
WEIGHTED = {
    "alpha": "the sum of m exp(p1 + p2/2)",
    "beta": "the sum of m exp(p1 + 3 p2/4)",
    "gamma": "the sum of m exp(p1 + 3 p2/4) p2/4",
}
WEIGHTED_START = dict.fromkeys(WEIGHTED, "0")
WEIGHTED_STEP = {"alpha": "alpha + m * exp(P)", "beta": "beta + m * exp(Q)", "gamma": "gamma + m * exp(Q) * p2/4"}
ERROR = "error_F = exp(-y1 - y2) * alpha - exp(-y1 - 3*y2/2) * (beta * (1 + y2/2) - gamma)"
TERMS = [
    *FACTORS,
    "damping = exp(-3*S/8)",
    *("H = A - B", "U = H + C", "F = U + W"),
    *("E = exp(-y1 - y2)", "V = exp(-y1 - 3*y2/2)", "G = display_poisson(y1, y2)"),
    *("error_H = E * alpha", "error_U = error_H - V * beta"),
    *("slack_A = damping * E - A", "slack_H = error_H - H"),
    *("slack_U = damping * V + error_U - U", "slack_F = damping * G + error_F - F"),
]
compared = formula(
    "A - B + C + W <= exp(-3*S/8) * display_poisson(y1, y2) + error_F",
    symbols={**meaning("A B C W y1 y2 S"), **WEIGHTED},
    let=ERROR,
)
NOT_NEGATIVE = "y2 S A H C W error_H error_U error_F slack_A slack_H slack_U slack_F"
# What one step makes of each term from A on, as a sum of products of terms that are not negative.
AFTER_A_STEP = [
    products(("1 - P", "A")),
    products(("1 - P - m", "H"), ("m", "A")),
    products(("1 - Q - m", "C")),
    products(("1 - Q - m", "W"), ("x", "C")),
    products(("a", "error_H"), ("m", "E")),
    products(("b", "error_U"), ("a - b", "error_H"), ("m", "E - V")),
    products(("b", "error_F"), ("b", "x", "error_U"), ("a - b - b*x", "error_H"), ("m", "E - G")),
    products(("1 - P", "slack_A"), ("d*a - (1 - P)", "damping * E")),
    products(("1 - P - m", "slack_H"), ("a - (1 - P - m)", "error_H"), ("m", "slack_A"), ("m", "1 - damping", "E")),
    products(
        *(("d*b - m", "slack_U"), ("d", "a - b", "slack_H"), ("1 - d", "b", "error_U"), ("1 - d", "a - b", "error_H")),
        *(("m", "error_U"), ("m", "slack_A"), ("m", "1 - damping", "E - V")),
        *(("d*a - (1 - P)", "H"), ("d*b - (1 - Q)", "C")),
    ),
    products(
        *(("d*b - m", "slack_F"), ("d", "b", "x", "slack_U"), ("d", "a - b - b*x", "slack_H")),
        *(("1 - d", "b", "error_F"), ("1 - d", "b", "x", "error_U"), ("1 - d", "a - b - b*x", "error_H")),
        *(("m", "error_F"), ("m", "slack_A"), ("m", "1 - damping", "E - G")),
        *(("d*a - (1 - P)", "H"), ("d*b - (1 - Q)", "W"), ("d*b*(1 + x) - (1 - P)", "C")),
    ),
]
comparison = claim(
    "display/comparison",
    "The closed form is at most exp(-3S/8) times its value for infinitesimal steps without light items, plus an error "
    "that is linear in the light masses.",
    paper=at(3376),
    states=compared,
    checks=induction(
        compared,
        state="A, B, C, W, y1, y2, S, alpha, beta, gamma",
        start={**starts("A B C W y1 y2 S"), **WEIGHTED_START},
        inputs=MASSES,
        step={**updates("A B C W y1 y2 S"), **WEIGHTED_STEP},
        let=TERMS,
        invariant=[f"{term} >= 0" for term in NOT_NEGATIVE.split()],
        have=[
            have(
                [f"{term} >= 0" for term in ("E", "damping * E", "E - V", "E - G", "1 - damping")],
                given=["y2 >= 0", "S >= 0"],
            ),
            one_step,
            coefficients,
            *AFTER_A_STEP,
        ],
    ),
)

# Here y1 and y2 are the totals, so they do not change. Step t adds m times the cost of light items for the other steps.
small_error = formula(
    "error_F <= 2 * y_light * display_light(y1 + y2)",
    "y1 + y2 <= 1",
    symbols={**meaning("y1 y2 y_light"), **WEIGHTED},
    let=ERROR,
)
light_error = claim(
    "display/light-error",
    "Each unit of light mass adds at most `display_light(y1 + y2)` to that error.",
    paper=at(3467),
    states=small_error,
    checks=induction(
        small_error,
        state="y_light, alpha, beta, gamma",
        start={**starts("y_light"), **WEIGHTED_START},
        inputs=MASSES,
        step={**updates("y_light"), **WEIGHTED_STEP},
        let=[*SHARES, "z = y1 + y2 - P", "z2 = y2 - p2/2"],
        invariant=small_error.relations,
        using=[
            one_step,
            within_totals,
            phi_falls.at(a="z2/2", b="z/2"),
            light_rises.at(a="z", b="y1 + y2"),
            products(
                ("m", "exp(-z)", "display_phi(z2/2) - display_phi(z/2)"),
                ("m", "display_light(y1 + y2) - display_light(z)"),
            ),
        ],
    ),
)

bounded = formula(
    "A - B + C + W <= exp(-3*S/8) * display_poisson(y1, y2) + 2 * y_light * display_light(y1 + y2)",
    "y1 + y2 <= 1",
    symbols=meaning("A B C W y1 y2 y_light S"),
)
poisson_bound = claim(
    "display/poisson-bound",
    "For any number of steps, the closed form is at most exp(-3S/8) times its value for infinitesimal steps, plus the "
    "cost of the light mass. Lemma 40 does not need the factor exp(-3S/8).",
    paper=at(3356),
    states=bounded,
    checks=interval(bounded, symbols=WEIGHTED, using=[compared, small_error]),
)
