"""The number in Corollary 37, which the paper takes from a numerical solver, here with a proof.

It is 1 - the integral of e^(-2y) times the maximum of `ocs_factor` over the splits of y. A function above that
maximum and one below it, each with an elementary integral, enclose it.
"""

from claims.adversarial.printed.pieces import ABOVE, BELOW, Rows, halves
from verify import Case, at, case, claim, formula, have, interval

SPLIT = {"s": "y_S", "w": "y_L1", "l": "y_L2", "y": "their sum", "F": "any number up to the factor at this split"}
A_SPLIT = ["s >= 0", "w >= 0", "l >= 0", "y == s + w + l"]
UP_TO_FACTOR = "F <= ocs_factor(s, w, l)"
REST = ["m(t) = 2*t - 3*t^2", "rest(t, l) = adwords_large_factor(l) * exp((2*t + 3*t^2) * l - 2*m(t)) / (1 - 2*m(t))"]


small_bids = formula("adwords_small_factor(s) <= exp(-2*m(t) - m(t)*s) / (1 - 2*m(t))", symbols="s, t", let=REST[0])
square = formula("ocs_penalty(w, l) >= 2*t*w - t^2 * (3*w + 6*l)", ["w >= 0", "l >= 0"], symbols="t")
divided = formula("a <= b / k", ["a * k <= b", "k > 0"])
tangents = claim(
    "adversarial/tangents",
    "The factor of the small bids lies below each of its exponential tangents, and w^2/d is at least 2tw - t^2 d, "
    "in the corner y_L1 = y_L2 = 0 too.",
    paper=at(3002),
    states={"small": small_bids, "one-way": square},
    checks=[
        interval(
            small_bids,
            let=["x = (1 + s/2) * (1 - 2*m(t))"],
            have=[
                formula("x * exp(-s/2) <= exp(x - 1 - s/2)", symbols="x, s").at(x="x"),
                "adwords_small_factor(s) * (1 - 2*m(t)) <= exp(-2*m(t) - m(t)*s)",
                formula("1 - 2*m(t) > 0", symbols="t", let=REST[0]),
                divided.at(a="adwords_small_factor(s)", b="exp(-2*m(t) - m(t)*s)", k="1 - 2*m(t)"),
            ],
        ),
        interval(square),
    ],
)

product = formula("a * b * exp(-p) <= A * b * exp(-q)", ["a >= 0", "a <= A", "b >= 0", "p >= q"])
BY_TANGENTS, APART = "small * adwords_large_factor(l) * exp(-q)", "rest(t, l) * exp(-m(t) * (s + w + l))"
apart = formula(f"ocs_factor(s, w, l) <= {APART}", A_SPLIT[:3], symbols="t", let=REST)
separated = formula(
    "F <= ocs_tangent(y, t, c)", [*A_SPLIT, UP_TO_FACTOR, "rest(t, l) <= exp(c)"], symbols=SPLIT, let=REST
)
variables_apart = claim(
    "adversarial/variables-apart",
    "For every t, the factor of Theorem 36 is at most a function of y_L2 times an exponential function of y.",
    paper=at(3002),
    states=apart,
    checks=interval(
        apart,
        let=["small = exp(-2*m(t) - m(t)*s) / (1 - 2*m(t))", "q = 2*t*w - t^2 * (3*w + 6*l)"],
        have=[
            formula(["adwords_small_factor(s) >= 0", "adwords_large_factor(l) >= 0"], ["s >= 0", "l >= 0"]),
            square,
            small_bids,
            product.at(
                a="adwords_small_factor(s)", A="small", b="adwords_large_factor(l)", p="ocs_penalty(w, l)", q="q"
            ),
            have(f"{BY_TANGENTS} == {APART}", given=[]),
            formula("a <= c", ["a <= b", "b == c"]).at(a="ocs_factor(s, w, l)", b=BY_TANGENTS, c=APART),
        ],
    ),
)
chained = formula("F <= exp(c - k * y)", ["F <= f", "f <= r * exp(-k * z)", "r <= exp(c)", "y == z"])
separation = claim(
    "adversarial/separation",
    "So a bound on that function of y_L2 alone bounds the factor by an exponential function of y, at every split.",
    paper=at(3002),
    states=separated,
    checks=interval(
        separated, have=[apart, chained.at(f="ocs_factor(s, w, l)", r="rest(t, l)", k="m(t)", z="s + w + l")]
    ),
)


def _on_range(rows: Rows, ends: list[str]) -> Case:
    """Halve the range of y down to one row, where the separation leaves an inequality in y_L2 alone."""
    if len(rows) > 1:
        return case(ends[-1], cases=_halved(rows, ends))
    ((end, t, c),) = rows
    short = [] if end == "inf" else [f"l <= {end}"]
    return case(
        ends[-1],
        have=[
            *(have(bound, given=[*A_SPLIT, f"y <= {end}"]) for bound in short),
            formula(f"rest({t}, l) <= exp({c})", ["l >= 0", *short], let=REST),
            separated.at(t=t, c=c),
        ],
        given=[f"F <= ocs_tangent(y, {t}, {c})", *ends],
    )


def _halved(rows: Rows, ends: list[str]) -> list[Case]:
    first, cut, second = halves(rows)
    return [_on_range(first, [*ends, f"y <= {cut}"]), _on_range(second, [*ends, f"y > {cut}"])]


above = formula("F <= ocs_majorant(y)", [*A_SPLIT, UP_TO_FACTOR], symbols=SPLIT)
attained = [
    formula(
        [f"ocs_ray(y, {a}, {b}) == ocs_factor({a}*y, {b}*y, (1 - {a} - {b}) * y)", f"0 <= {a} <= {a} + {b} <= 1"],
        "y >= 0",
    )
    for _, a, b in BELOW
]
floor = formula("1 - integral(ocs_majorant(z) * exp(-2*z), z, 0, inf) >= ocs_floor")
# The integrand is positive, so stopping at 8 only raises this bound.
ceiling = formula("1 - integral(ocs_minorant(z) * exp(-2*z), z, 0, 8) <= ocs_ceiling")
within_reach = formula("adversarial_ratio <= ocs_ceiling")

ratio_from_rate = claim(
    "adversarial/ratio-from-rate",
    "For every y >= 0, `ocs_majorant` is above the factor of Theorem 36 at every split, and `ocs_minorant` is the "
    "factor at one split. In place of e^y g(y) in Lemma 35, the first gives a ratio of at least `ocs_floor`, and the "
    "second one of at most `ocs_ceiling`, even with its integral stopped at 8. `adversarial_ratio` does not exceed "
    "that ceiling; whether it is below the floor is the constant's own check.",
    paper=at(3003),
    states={"majorant": above, "floor": floor, "ceiling": ceiling, "ratio": within_reach},
    checks=[
        interval(within_reach),
        interval(above, cases=_halved(ABOVE, [])),
        interval(floor),
        *map(interval, attained),
        interval(ceiling),
    ],
)
