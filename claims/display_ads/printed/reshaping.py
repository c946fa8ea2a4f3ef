"""The paper's own displays in the proofs of Lemmas 42 and 43. The lemmas are in closed_form.thy."""

from claims.display_ads.printed.closed_form import B, C, W
from verify import displays, erratum, interval, over_time, step, symbolic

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
