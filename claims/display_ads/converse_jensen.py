"""Lemma 46, the Converse Jensen Inequality: a proof by induction, and the steps of the paper's own proof."""

from claims.display_ads.instances import both, nearly_tight, two_steps
from claims.display_ads.measures import each_set_of_types
from claims.display_ads.minimiser import MINIMAL, ORDERED, by_the_chain, chains, in_increasing_order
from claims.display_ads.notation import crowded_set, crowded_step, meaning
from claims.display_ads.signs import exp_rises, products
from verify import (
    at,
    case,
    claim,
    derivative,
    erratum,
    exhaustive,
    formula,
    induction,
    interval,
    nondecreasing,
    over_time,
    proof,
    step,
    symbolic,
)

# A step with f >= 2x(1 - x) has 2x - f <= 2x^2 outright. In the others 2x - f - 2x^2 <= 2x + log(1 - f), and the one
# LP constraint for those steps together bounds the sum by 2X + log(1 - X) <= 1 - log(2).
left_out = formula("2*x - f <= 2*d^2", ["0 <= x <= d", "f >= 2*x*(1 - x)"])
counted = formula("(1 - f) * exp(f) - exp(-2*d^2) >= 0", ["0 <= x <= d", "f >= 0", "f < 2*x*(1 - x)"])
one_step = claim(
    "display/jensen-step",
    "If f < 2x(1 - x), then -ln(1 - f) - f is at most twice the square of the step's allocation.",
    paper=at(4296),
    states=counted,
    checks=interval(
        counted,
        using=[
            formula("(1 - b) * exp(b) <= (1 - a) * exp(a)", "0 <= a <= b").at(a="f", b="2*x*(1 - x)"),
            formula("exp(-2*x^2) <= (1 - 2*x*(1 - x)) * exp(2*x*(1 - x))", "x >= 0"),
            exp_rises.at(a="-2*d^2", b="-2*x^2"),
        ],
    ),
)
inequality = formula("L <= 1 - log(2) + 2*S", symbols=meaning("L S"))
by_induction = induction(
    inequality,
    state=meaning("L S X N"),
    start={"L": "0", "S": "0", "X": "0", "N": "1"},
    inputs=meaning("x d f"),
    step={
        "L": "L + 2*x - f",
        "S": "S + d^2",
        "X": "X + piecewise(f >= 2*x*(1 - x), 0, x)",
        "N": "N * piecewise(f >= 2*x*(1 - x), 1, 1 - f)",
    },
    let="excess = L - 2*S - 2*X",
    using=crowded_step,
    cases=[
        case(
            "f >= 2*x*(1 - x)",
            using=[
                left_out,
                exp_rises.at(a="excess + 2*x - f - 2*d^2", b="excess"),
                products(("N - exp(excess)",), ("exp(excess) - exp(excess + 2*x - f - 2*d^2)",)),
            ],
            given=["f >= 2*x*(1 - x)", "exp(excess + 2*x - f - 2*d^2) <= N"],
        ),
        case(
            "f < 2*x*(1 - x)",
            have=[
                formula("1 - f >= 0", "f < 2*x*(1 - x)"),
                counted,
                products(("exp(excess - f)", "(1 - f) * exp(f) - exp(-2*d^2)"), ("1 - f", "N - exp(excess)")),
            ],
            given=["f < 2*x*(1 - x)", "exp(excess - f - 2*d^2) <= N * (1 - f)"],
        ),
    ],
    invariant="exp(excess) <= N",
    finish=proof(
        using=[
            crowded_set,
            formula("1 + u + log(2) <= 2 * exp(u)", symbols="u").at(u="excess"),
            products(("2 * exp(excess) - 1 - excess - log(2)",), ("2", "N - exp(excess)"), ("2", "1 - N - X")),
        ]
    ),
)

BEFORE = "sum(x[s], s, 1, t - 1)"
SHARES = ["x[t] >= 0", "sum(x[t], t, 1, T) < 1"]
ONE_STEP = ["x > 0", "X >= 0", "X + x <= 1/2"]
LAST_STEP = ["0 <= X <= 1/2", "x >= 1/2 - X"]
AREA = "area(a, b) = 2*(b - a) + log(1 - b) - log(1 - a)"
ROOM = "room(x) = 2*x^2 - (2*x - x/(1 - X)) + area(X, 1/2)"

converse_jensen = claim(
    "lem:discrete-converse-jensen",
    "For an allocation that satisfies the Stochastic Matching LP, an agent and any set of types, the sum of (2x - f)^+ "
    "is at most 1 - ln 2 plus twice the sum of the squares of the agent's allocation in each step.",
    paper=at(3570, 46, "lemma"),
    states=inequality,
    checks=[
        by_induction,
        *both(two_steps, inequality, each_set_of_types),
        exhaustive(nearly_tight, inequality, each_set_of_types),
    ],
    steps=[
        step(4213, exhaustive(chains, MINIMAL, by_the_chain), "no feasible f does better than the best chain"),
        step(
            4231,
            over_time(
                f"1 - x[t]/(1 - {BEFORE}) == (1 - sum(x[s], s, 1, t))/(1 - {BEFORE})",
                SHARES,
                sizes=[3],
            ),
        ),
        step(
            4233,
            interval("(1 - X - x)/(1 - X) <= (1 - Y - x)/(1 - Y)", ["0 <= Y <= X < 1", "x >= 0"]),
            "factor by factor; X and Y are the earlier shares of all steps and of those in the set",
        ),
        step(
            4235,
            over_time(
                f"prod((1 - sum(x[s], s, 1, t))/(1 - {BEFORE}), t, 1, T) == 1 - sum(x[t], t, 1, T)", SHARES, sizes=[3]
            ),
        ),
        step(4243, symbolic("exp(log(1 - f)) == 1 - f", "f < 1")),
        step(
            4261,
            interval(
                "log(1 - c - a) + log(1 - c - b) > log(1 - c - a - b) + log(1 - c)",
                ["a > 0", "b > 0", "c >= 0", "a + b + c < 1"],
            ),
            "the contradiction; c is the share of both sets, and a and b that of each alone",
        ),
        step(4283, derivative("area(X, z)", "z", "2 - 1/(1 - z)", "0 <= X <= z <= 1/2", let=AREA), "the integral"),
        step(
            4290,
            symbolic("2*x - x/(1 - X) - area(X, X + x) == -log(1 - x/(1 - X)) - x/(1 - X)", ONE_STEP, let=AREA),
        ),
        step(
            4294, [nondecreasing("-log(1 - y) - y", "y", ["0", "1/2"]), interval("x/(1 - X) <= x/(1/2 + x)", ONE_STEP)]
        ),
        step(4296, interval("-log(1 - x/(1/2 + x)) - x/(1/2 + x) <= 2*x^2", "0 <= x <= 1/2")),
        step(
            4305,
            interval(
                "room(x) >= 0", LAST_STEP, let=[AREA, ROOM], have=["room(1/2 - X) >= 0", "room(x) >= room(1/2 - X)"]
            ),
        ),
        step(4309, derivative("room(x)", "x", "4*x - 2 + 1/(1 - X)", LAST_STEP, let=[AREA, ROOM])),
        step(
            4312,
            interval("4*x - 2 + 1/(1 - X) >= 4*(1/2 - X) - 2 + 1/(1 - X) == (1 - 2*X)^2/(1 - X) >= 0", LAST_STEP),
        ),
        step(4322, interval("area(0, X) <= area(0, 1/2)", "0 <= X <= 1/2", let=AREA)),
        step(
            4327,
            [
                symbolic("integral(2 - 1/(1 - z), z, 0, 1/2) == 1 - log(2)"),
                interval("2 - 1/(1 - z) <= 0", "1/2 <= z < 1"),
            ],
        ),
    ],
)

best_order = erratum(
    4225,
    "typo",
    "The sum of the f is least, not largest, when the shares increase. The remark is not used.",
    printed=interval("a + b/(1 - a) >= b + a/(1 - b)", ["0 < a <= b", "a + b < 1"]),
    repair=exhaustive(chains, ORDERED, in_increasing_order),
    fix='Write "minimized".',
    affects=converse_jensen,
)
set_name = erratum(
    4264, "typo", "An intersection of x and T stands for that of S and T.", fix="Write S.", affects=converse_jensen
)
not_equal = erratum(
    4273,
    "typo",
    "The lemma's left side is said to equal this sum, but the minimising f can make a term negative. What the proof "
    "needs is true: the sum is at least the left side for the original f.",
    printed=over_time(
        f"sum(max(2*x[t] - x[t]/(1 - {BEFORE}), 0), t, 1, T) == sum(2*x[t] - x[t]/(1 - {BEFORE}), t, 1, T)",
        "x[t] == 3/10",
        sizes=[3],
    ),
    repair=exhaustive(chains, MINIMAL, by_the_chain),
    fix='Write "is at most".',
    affects=converse_jensen,
)
stale_rounds = erratum(
    4287,
    "false step",
    "The rounds qualified under the original f, not under the minimiser, so the shares before the last round can "
    "exceed 1/2. Three steps with f = 3/5 and x = 3/10 satisfy the LP and all qualify.",
    printed=over_time(
        "sum(x[t], t, 1, T - 1) <= 1/2",
        ["f[t] == 3/5", "x[t] == 3/10", "2*x[t] >= f[t]", "t * x[t] <= 1 - (1 - f[t])^t"],
        sizes=[3],
    ),
    repair=[interval("2*x - x/(1 - X) <= 0", ["1/2 <= X < 1", "x >= 0"]), converse_jensen],
    fix="Drop the rounds that begin above 1/2, whose terms are negative. The induction here needs no minimiser.",
    affects=converse_jensen,
)
