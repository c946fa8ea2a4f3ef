"""The appendix on functions of one variable, as far as Section 4 uses it: lines 3693-3810."""

from verify import at, claim, concave, convex, derivative, erratum, formula, interval, step, symbolic

LOW, HIGH = "0 <= y < 1/2", "1/2 < y <= 1"
SLOPES = ["a >= b", "a + b >= 0", "x >= 0"]

tangent_product = formula("1 - a*x <= (1 + b*x) * exp(-(a + b)*x)", SLOPES)
exponential = claim(
    "app:e-2x",
    "1 - ax is at most (1 + bx) exp(-(a + b)x) when a >= b and x >= 0, provided that a + b >= 0.",
    paper=at(3696),
    states=tangent_product,
    checks=interval(tangent_product),
    steps=[
        step(3704, symbolic("h(0) == 0", symbols="a, b", let="h(x) = (1 + b*x) * exp(-(a + b)*x) - 1 + a*x")),
        step(
            3709,
            derivative(
                "(1 + b*x) * exp(-(a + b)*x) - 1 + a*x",
                "x",
                "a - (a + b*(a + b)*x) * exp(-(a + b)*x)",
                symbols="a, b, x",
            ),
        ),
        step(
            3711,
            interval("a - (a + b*(a + b)*x) * exp(-(a + b)*x) >= a * (1 - (1 + (a + b)*x) * exp(-(a + b)*x))", SLOPES),
        ),
        step(3713, interval("a * (1 - (1 + (a + b)*x) * exp(-(a + b)*x)) >= 0", SLOPES)),
    ],
)
negative_slopes = erratum(
    3696,
    "missing hypothesis",
    "The inequality fails when a + b is negative. The paper uses it only with positive a and b.",
    reads="The inequality holds whenever `a >= b` and `x >= 0`.",
    printed=interval("1 - a*x <= (1 + b*x) * exp(-(a + b)*x)", ["a >= b", "x >= 0"]),
    repair=exponential,
    fix="Add a + b >= 0.",
    affects=exponential,
)

BLACK_BOX_TAIL = "1 - e/2 * (y + ln(2)) * exp(-2*y)"
black_box = claim(
    "app:socs-basic-matching-bound",
    "One minus the rate of the plain reduction is concave on [0, 1].",
    paper=at(3717),
    checks=concave("1 - black_box_rate(y)", "y", ["0", "1 - ln(2)", "1"]),
    steps=[
        step(3726, symbolic("1 - black_box_rate(y) == 1 - exp(-y)", "0 <= y <= 1 - ln(2)")),
        step(3727, [derivative("1 - exp(-y)", "y", "exp(-y)", symbols="y"), symbolic("exp(-1 + ln(2)) == 2/e")]),
        step(3731, symbolic(f"1 - black_box_rate(y) == {BLACK_BOX_TAIL}", "1 - ln(2) <= y <= 1")),
        step(3737, derivative(BLACK_BOX_TAIL, "y", "e/2 * (2*y + 2*ln(2) - 1) * exp(-2*y)", symbols="y")),
        step(3740, symbolic("e/2 * (2*y + 2*ln(2) - 1) * exp(-2*y) == 2/e", let="y = 1 - ln(2)")),
        step(3743, derivative(BLACK_BOX_TAIL, "y", "-2*e * (y - 1 + ln(2)) * exp(-2*y)", order=2, symbols="y")),
        step(3743, interval("-2*e * (y - 1 + ln(2)) * exp(-2*y) <= 0", "y >= 1 - ln(2)")),
    ],
)

fixed_order = claim(
    "app:ocs-matching-bound",
    "One minus the rate of Theorem 10 is concave on [0, 1].",
    paper=at(3747),
    checks=concave("1 - matching_rate(y)", "y", ["0", "1/2", "1"]),
    steps=[
        step(3754, symbolic("1 - matching_rate(y) == 1/4 + y/2 - exp(-2*y)/4", "0 <= y <= 1/2")),
        step(3758, derivative("1 - matching_rate(y)", "y", "1/2 + exp(-2*y)/2", LOW)),
        step(3759, symbolic("1/2 + exp(-2*y)/2 == 1/2 + 1/(2*e)", let="y = 1/2")),
        step(3763, symbolic("1 - matching_rate(y) == 1 - exp(-2*y) * ((e + 1)/4 + e/2 * y)", HIGH)),
        step(3767, derivative("1 - matching_rate(y)", "y", "exp(-2*y) * (1/2 + e*y)", HIGH)),
        step(3767, symbolic("exp(-2*y) * (1/2 + e*y) == 1/2 + 1/(2*e)", let="y = 1/2")),
        step(3769, derivative("1 - matching_rate(y)", "y", "exp(-2*y) * (e - 1 - 2*e*y)", HIGH, order=2)),
        step(3771, interval("exp(-2*y) * (e - 1 - 2*e*y) < 0", "y >= 1/2")),
    ],
)

random_order = claim(
    "app:socs-matching-random-order",
    "One minus the rate of Theorem 15 is concave on [0, 1].",
    paper=at(3773),
    checks=concave("1 - random_order_rate(y)", "y", ["0", "1/2", "1"]),
    steps=[
        step(3780, symbolic("1 - random_order_rate(y) == 1 - (1 + y/2) * exp(-2*y) - y * (1 - y)/2", "0 <= y <= 1/2")),
        step(3784, derivative("1 - random_order_rate(y)", "y", "(y + 3/2) * exp(-2*y) + y - 1/2", LOW)),
        step(3787, derivative("1 - random_order_rate(y)", "y", "-(2*y + 2) * exp(-2*y) + 1", LOW, order=2)),
        step(3790, interval("exp(2*y) <= 2 + 2*y", "0 <= y <= 1/2")),
        step(3794, [convex("exp(2*y)", "y", ["0", "1/2"]), interval("e < 3")]),
        step(3799, symbolic("1 - random_order_rate(y) == 1 - exp(-2*y) * (1 + (1/2 + e/4) * y)", HIGH)),
        step(3803, derivative("1 - random_order_rate(y)", "y", "exp(-2*y) * (3/2 - e/4 + (1 + e/2) * y)", HIGH)),
        step(3804, symbolic("exp(-2*y) * (3/2 - e/4 + (1 + e/2) * y) == 2/e", let="y = 1/2")),
        step(3808, derivative("1 - random_order_rate(y)", "y", "exp(-2*y) * (e - 2 - (2 + e) * y)", HIGH, order=2)),
        step(3810, interval(["exp(-2*y) * (e - 2 - (2 + e) * y) < 0", "e - 2 - (2 + e)/2 < 0"], "y >= 1/2")),
    ],
)
slope_at_the_join = erratum(
    3785,
    "typo",
    "The left derivative at 1/2 is printed as 2/3. It is 2/e, which is the value that line 3804 matches.",
    reads="2/3",
    printed=symbolic("(y + 3/2) * exp(-2*y) + y - 1/2 == 2/3", let="y = 1/2"),
    repair=symbolic("(y + 3/2) * exp(-2*y) + y - 1/2 == 2/e", let="y = 1/2"),
    fix="Write 2/e.",
    affects=random_order,
)
