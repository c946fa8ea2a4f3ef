"""The paper's own displays in the proofs of Lemmas 42 and 43. The lemmas are in closed_form.thy.

Line 3376 applies Lemma 43 outside its range. The step is true all the same, for a reason that the paper omits.
"""

from claims.display_ads.printed.closed_form import B, C, W
from claims.display_ads.printed.signs import products
from verify import at, case, claim, displays, erratum, formula, interval, over_time, step, symbolic

TWO_MORE = [
    "P(p1, p2) = p1 + p2/2",
    "Q(p1, p2) = p1 + 3*p2/4",
    "F(m, n) = A * (1 - P(p1, p2)) * (1 - P(q1, q2)) - B * (1 - P(p1, p2) - m) * (1 - P(q1, q2) - n)"
    " + (C + W) * (1 - Q(p1, p2) - m) * (1 - Q(q1, q2) - n)"
    " + C * (p2 * (1 - Q(q1, q2) - n) + q2 * (1 - Q(p1, p2) - m))/4",
]
merging = displays(
    "lem:display-ads-merge-minus",
    [
        step(
            3291,
            symbolic(
                "F(m, n) == F(0, 0) + (F(1, 0) - F(0, 0)) * m + (F(0, 1) - F(0, 0)) * n + (-B + C + W) * m * n",
                symbols="A, B, C, W, p1, p2, m, q1, q2, n",
                let=TWO_MORE,
            ),
            "with the coefficient of line 3298; A, B, C and W are for the other steps",
        ),
        step(
            3312,
            interval("a + b*m + c*n + d*m*n <= a + b*(m + n)", ["b >= c", "d <= 0", "m >= 0", "n >= 0"], symbols="a"),
        ),
    ],
)
OVERFULL = ["p1[t] == 0", "p2[1] == 0", "m[1] == 5/4", "p2[2] == 1/10", "m[2] == 0", "p2[3] == 1/10", "m[3] == 0"]
overfull_step = erratum(
    3309,
    "gap",
    "The sign of D comes from a remark about probabilities. Merging can push a step's total above 1, and with such a "
    "step among the others D may be positive.",
    reads="`D <= 0`, by the remark in Lemma 41.",
    printed=over_time(f"-{B} + {C} + {W} <= 0", OVERFULL, sizes=[3]),
    repair="lem:display-ads-merge-minus",
    fix="Always merge into the same step. The induction here needs no order.",
    affects="lem:display-ads-merge-minus",
)


def halving(difference: str, third: str, last: str) -> list[str]:
    """The closed form with one step whole and with it in halves, from A - B, C and W of all other steps."""
    return [
        "P = p1 + p2/2",
        "Q = p1 + 3*p2/4",
        f"whole = (1 - P) * {difference} + (1 - Q) * ({third} + {last}) + p2/4 * {third}",
        f"halves = (1 - P/2)^2 * {difference} + (1 - Q/2)^2 * ({third} + {last}) + p2/4 * (1 - Q/2) * {third}",
    ]


SPLIT = halving("(A - B)", "C", "W")
LINES = ["P^2 * A/4 - P^2 * B/4", "Q^2 * C/4 - p2 * Q * C/8", "Q^2 * W/4"]
IN_ORDER = ["p1 >= 0", "p2 >= 0", "C >= 0", "W >= 0", "B <= A"]
splitting = displays(
    "lem:display-ads-split",
    [
        step(3326, symbolic(f"halves - whole == {' + '.join(LINES)}", symbols="A, B, C, W, p1, p2", let=SPLIT)),
        step(
            3340,
            interval([f"{line} >= 0" for line in LINES], IN_ORDER, let=SPLIT),
            "A, B, C and W are for the other steps",
        ),
    ],
)

HALVED = {"p1": "the heavy one-way mass of the step that is split", "p2": "its heavy two-way mass"}
REST = {
    "A": "the first term of the closed form, without t* and the step that is split",
    "C": "its third term",
    "W": "its last term",
    "y1": "the one-way allocation in those steps",
    "y2": "their two-way allocation",
}
KNOWN = ["C >= 0", "W >= 0", "C + W <= A", "y1 >= 0", "y2 >= 0", "W <= (y1 + y2) * A"]
GATHERED = {
    "q1": "p1 in step t*",
    "q2": "p2 in step t*",
    "M": "all the light mass, which t* now holds; it may exceed 1",
}
finer = formula(
    "halves >= whole",
    ["p1 >= 0", "p2 >= 0", "q1 >= 0", "q2 >= 0", "q1 + q2 <= 1", "M >= 0", "y1 + y2 + q1 + q2/2 + M/2 <= 1", *KNOWN],
    symbols={**HALVED, **GATHERED, **REST},
    let=["c = 1 - q1 - 3*q2/4 - M", *halving("M * A", "c * C", "(c * W + q2/4 * C)")],
)
slight_overflow = formula("5*k*s <= 4*g", ["k >= 0", "s >= 0", "k + 2*s <= 3*g", "k + 2*s <= 3/2"])
in_total = claim(
    "display/split-after-merging",
    "Lemma 43 also holds once the light mass is gathered in a step t*, however overfull, if the agent's allocation "
    "from heavy and light items together is at most 1.",
    paper=at(3376),
    states=finer,
    depends_on=["display/terms-in-order", "display/last-term"],
    checks=interval(
        finer,
        cases=[
            case(
                "c >= 0",
                using=products(
                    *(("P/2", "P/2", "M", "A"), ("Q/2", "(P - p2/4)/2", "c", "C")),
                    *(("Q/2", "Q/2", "c", "W"), ("Q/2", "Q/2", "q2/4", "C")),
                ),
            ),
            case(
                "c <= 0",
                have=[
                    slight_overflow.at(k="-c", s="y1 + y2", g="M + c"),
                    products(
                        ("-c", "A - C - W"), ("-5/4 * c", "(y1 + y2) * A - W"), ("A", "M + c + 5/4 * c * (y1 + y2)")
                    ),
                    products(
                        *(("P/2", "P/2", "M * A + c * (C + 9/4 * W)"), ("p2/8", "p2/8", "-c", "C")),
                        *(("p1/4", "3*P/4 + Q/2", "-c", "W"), ("Q/2", "Q/2", "q2/4", "C")),
                    ),
                ],
            ),
        ],
    ),
)

# Light steps of probability 1 and 1/2 have been merged, and there are two heavy steps of probability 1/4.
MERGED = ["p1[t] == 0", "p2[1] == 0", "m[1] == 3/2", "p2[2] == 1/4", "m[2] == 0", "h == 1/4"]
outside_its_range = erratum(
    3340,
    "false step",
    "Line 3376 applies Lemma 43 after the merge, when one step's light mass can exceed 1. The second and third lines "
    "of the change are then negative, even for an allocation that satisfies the LP.",
    reads="Each of the three lines of the change is non-negative.",
    matters=True,
    printed=[
        over_time(f"(3*h/4)^2 * {C}/4 - h * (3*h/4) * {C}/8 >= 0", MERGED, sizes=[2]),
        over_time(f"(3*h/4)^2 * {W}/4 >= 0", MERGED, sizes=[2]),
    ],
    repair=[in_total, "display/poisson-bound"],
    fix="Bound the three lines together: their sum is not negative when the agent's whole allocation is at most 1. "
    "Lemma 40 also follows by a direct induction, with neither merging nor splitting.",
    affects="lem:display-ads-two-way-general",
)
