"""What is wrong in Section 5.5 and in the appendix on Balance-OCS. None of it changes the ratio."""

from claims.adversarial.implementation import threshold
from claims.adversarial.instances import adversarial_items
from claims.adversarial.printed import calculus
from claims.adversarial.printed.prices import each_bid
from verify import clarification, derivative, erratum, exhaustive, interval, symbolic

LEMMA_35, THEOREM_36, LEMMA_48 = "lem:adwords-competitive", "thm:ocs-adwords", "lem:adwords-objective"
SLOW = ["g(y) = (1 + y) * exp(-y)", "beta(y) = (2*y + 1) * exp(-y) / 4"]

conditions_on_the_rate = erratum(
    2961,
    "missing hypothesis",
    "Lemma 35 takes any convergence rate, which line 792 defines only up to 1. Its proof needs g on all `y >= 0`, with "
    "a falling beta. Independent rounding has the rate `(1 + y) * exp(-y)` too, whose beta rises up to `y = 1/2`. Then "
    "beta has no inverse, and line 4159 fails for one agent and one bid of half its budget.",
    reads="Lemma 35 holds for any convergence rate g.",
    matters=True,
    printed=interval("integral(beta(y), y, 0, 1/2) >= 1/2 * beta(1/2)", let=SLOW),
    repair=[
        derivative("(g(y) - beta(y)) * exp(-y)", "y", "-g(y) * exp(-y)", "y >= 0", let=SLOW),
        LEMMA_35,
        calculus.qualifies,
    ],
    fix="Ask that g and beta fall on all `y >= 0`. A convex g that falls to 0 will do, as that of Theorem 36 does.",
    affects=LEMMA_35,
)

empty_corner = clarification(
    2992,
    "The exponent is 0/0 where y_L1 = y_L2 = 0, which the maximum includes. So is Delta in line 3059.",
    also_at=3059,
    repair="ocs/product-bound",
    fix="Read the exponent as 0 when y_L1 = 0; the product (*) is then 1.",
    affects=THEOREM_36,
)

lost_factor = erratum(
    3021,
    "typo",
    "By Lemma 3 a two-way type has probability 2 min(mu, 1 - mu), and the 2 is missing. As printed y_L2 is halved, "
    "so the three parts do not add up to y and line 3048 fails. Line 3053 has the right value.",
    reads="`min(mu, 1 - mu)` as the probability of a two-way type.",
    printed=[
        interval("max(2*mu - 1, 0) * b + min(mu, 1 - mu) * 1/2 * b == mu * b", ["0 <= mu <= 1", "2/3 <= b <= 1"]),
        interval("2 * min(mu, 1 - mu) * 1/2 * b + max(2*mu - 1, 0) * b == b", ["1/2 < mu <= 1", "2/3 <= b <= 1"]),
    ],
    repair=[
        interval("max(2*mu - 1, 0) * b + 2 * min(mu, 1 - mu) * 1/2 * b == mu * b", ["0 <= mu <= 1", "2/3 <= b <= 1"]),
        "ocs/large-step",
    ],
    fix="Write 2 min(mu, 1 - mu).",
    affects=THEOREM_36,
)

wrong_reference = erratum(
    3033,
    "typo",
    "The bound is that of Lemma 21. Theorem 20, which is cited, has no one-way types.",
    reads="Theorem 20 is cited.",
    repair=THEOREM_36,
    fix="Cite Lemma 21. Line 3026 should also define y_L1, as the sum of the y_L1^t.",
    affects=THEOREM_36,
)

undefined_bid = erratum(
    3053,
    "typo",
    "Here and in line 3055 the bid is b_ij, though this section has no type i.",
    reads="b_ij",
    also_at=3055,
    fix="Write b_j^t.",
    affects="ocs/large-step",
)

lost_sign = erratum(
    4068,
    "typo",
    "The agent's value is B (1 - g(y)), so it grows by -g'(y) B dy. As printed the increase is negative, and is not "
    "the sum of the two shares in lines 4075 and 4080.",
    reads="The value grows by g'(y_j) B_j dy_j.",
    printed=[
        derivative("B * (1 - exp(-y))", "y", "-exp(-y) * B", ["y >= 0", "B > 0"]),
        symbolic(
            "dy * slope * B == dy * (-slope - beta) * B + dy * beta * B", ["slope < 0", "dy > 0", "B > 0", "beta > 0"]
        ),
    ],
    repair=[derivative("B * (1 - exp(-y))", "y", "exp(-y) * B", ["y >= 0", "B > 0"]), LEMMA_48],
    fix="Write -g'(y_j) on both sides.",
    affects=LEMMA_48,
)

no_threshold = clarification(
    4121,
    "If nobody bids on an item, line 4118 makes every share 0 whatever theta is, so no theta gives a sum of 1. Also, "
    "beta has no inverse at theta/b above beta(0).",
    printed=interval(
        "mu(b1) + mu(b2) == 1", ["b1 == 0", "b2 == 0"], symbols="share", let="mu(b) = piecewise(b > 0, share, 0)"
    ),
    repair=["balance/item-gain", exhaustive(adversarial_items, threshold, each_bid)],
    fix="Skip such an item, and take the inverse as 0 from beta(0) on.",
    affects=LEMMA_35,
)

wrong_letters = erratum(
    4165,
    "typo",
    "The sum is over S_J, which is not defined. Line 4080 has dy for dy_j, and line 4144 has 'in t' for 'in S_j'.",
    reads="S_J",
    fix="Write S_j, dy_j and S_j.",
    affects=LEMMA_35,
)
