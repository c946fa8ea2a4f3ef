"""Lemmas 42 and 43: gathering the light arrivals in one step, and splitting a step in two."""

import re

from claims.display_ads.closed_form import B, C, W, ordered
from claims.display_ads.notation import MASSES, after_three_steps, meaning, one_step, starts, updates
from claims.display_ads.signs import products
from verify import at, claim, erratum, formula, induction, interval, over_time, step, symbolic

# Were all light mass in step t, the closed form would be its value without light items plus 2 y_light times a slope
# that depends on t. So the right side is the mean of those values, with weights in proportion to m.
WITHOUT_LIGHT = {
    "C0": "C with every m set to 0",
    "W0": "W with every m set to 0",
    "A1": "the sum over the steps of m times A without that step",
    "C1": "the same for C0",
    "W1": "the same for W0",
}
gathered = formula("A - B + C + W <= C0 + W0 + (A1 - C1 - W1)", symbols={**meaning("A B C W"), **WITHOUT_LIGHT})
START = {**starts("A B C W"), "C0": "1", "W0": "0", "A1": "0", "C1": "0", "W1": "0"}
STEP = {
    **updates("A B C W"),
    "C0": "(1 - p1 - 3*p2/4) * C0",
    "W0": "(1 - p1 - 3*p2/4) * W0 + p2/4 * C0",
    "A1": "(1 - p1 - p2/2) * A1 + m * A",
    "C1": "(1 - p1 - 3*p2/4) * C1 + m * C0",
    "W1": "(1 - p1 - 3*p2/4) * W1 + p2/4 * C1 + m * W0",
}
TOTAL = "(m[1] + m[2] + m[3])"


def moved_into(t: int) -> str:
    """The closed form for three steps, with all light mass in step t."""
    text = after_three_steps("A - B + C + W", starts("A B C W"), updates("A B C W"))
    return re.sub(r"m\[(\d)\]", lambda mass: TOTAL if int(mass[1]) == t else "0", text)


TWO_MORE = [
    "P(p1, p2) = p1 + p2/2",
    "Q(p1, p2) = p1 + 3*p2/4",
    "F(m, n) = A * (1 - P(p1, p2)) * (1 - P(q1, q2)) - B * (1 - P(p1, p2) - m) * (1 - P(q1, q2) - n)"
    " + (C + W) * (1 - Q(p1, p2) - m) * (1 - Q(q1, q2) - n)"
    " + C * (p2 * (1 - Q(q1, q2) - n) + q2 * (1 - Q(p1, p2) - m))/4",
]
merging = claim(
    "lem:display-ads-merge-minus",
    "The closed form is at most a weighted mean of its values with all light mass moved into one step, so one of those "
    "is at least as large. The mass in that step may exceed 1: this is a statement about the polynomial.",
    paper=at(3280, 42, "lemma"),
    states=gathered,
    checks=induction(
        gathered,
        state="A, B, C, W, C0, W0, A1, C1, W1",
        start=START,
        inputs=MASSES,
        let=["D = B - C - W", "D0 = A - C0 - W0", "D1 = A1 - C1 - W1", "x = p2/4", "r = 1 - p1 - 3*p2/4"],
        step=STEP,
        using=[  # what a step makes of each part of the invariant
            one_step,
            products(("r - m", "C")),
            products(("r", "C0 - C"), ("m", "C")),
            products(("r - m", "W"), ("x", "C")),
            products(("r", "W0 - W"), ("x", "C0 - C"), ("m", "W")),
            products(("r + x - m", "D"), ("x", "W")),
            products(("r + x", "D0 - D"), ("x", "W0 - W"), ("m", "D")),
            products(("r", "C - C0 + C1"), ("m", "C0 - C")),
            products(("r", "W - W0 + W1"), ("x", "C - C0 + C1"), ("m", "W0 - W")),
            products(("r + x", "D - D0 + D1"), ("x", "W - W0 + W1"), ("m", "D0 - D")),
        ],
        invariant=["0 <= C <= C0", "0 <= W <= W0", "0 <= D <= D0", "C >= C0 - C1", "W >= W0 - W1", "D >= D0 - D1"],
    ),
    depends_on="display/terms-in-order",
    steps=[
        step(
            3282,
            over_time(
                f"{TOTAL} * ({after_three_steps('C0 + W0 + A1 - C1 - W1', START, STEP)}) == "
                + " + ".join(f"m[{t}] * ({moved_into(t)})" for t in (1, 2, 3)),
                sizes=[3],
                symbols=MASSES,
            ),
            "the right side is that mean",
        ),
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
    repair=merging,
    fix="Always merge into the same step. The induction here needs no order.",
    affects=merging,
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
OTHER_STEPS = {name: f"{text}, without the step that is split" for name, text in meaning("A B C W").items()}
finer = formula("halves >= whole", ["p1 >= 0", "p2 >= 0"], symbols={**meaning("p1 p2"), **OTHER_STEPS}, let=SPLIT)
splitting = claim(
    "lem:display-ads-split",
    "If every step holds true probabilities, halving a step without light arrivals does not lower the closed form.",
    paper=at(3317, 43, "lemma"),
    states=finer,
    checks=interval(finer, using=ordered, have=[f"{line} >= 0" for line in LINES]),
    steps=[
        step(3326, symbolic(f"halves - whole == {' + '.join(LINES)}", symbols="A, B, C, W, p1, p2", let=SPLIT)),
        step(
            3340,
            interval([f"{line} >= 0" for line in LINES], finer.where, symbols=OTHER_STEPS, let=SPLIT, using=ordered),
        ),
    ],
)
