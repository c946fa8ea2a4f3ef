"""The paper's own displays in the proof of Lemma 46, the Converse Jensen Inequality. The lemma is in masses.thy."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from math import prod

from claims.families import Row, Values, grid, subsets
from verify import (
    derivative,
    displays,
    erratum,
    exhaustive,
    family,
    formula,
    interval,
    nondecreasing,
    over_time,
    step,
    symbolic,
)

LEMMA_46 = "lem:discrete-converse-jensen"
BEFORE = "sum(x[s], s, 1, t - 1)"
SHARES = ["x[t] >= 0", "sum(x[t], t, 1, T) < 1"]
ONE_STEP = ["x > 0", "X >= 0", "X + x <= 1/2"]
LAST_STEP = ["0 <= X <= 1/2", "x >= 1/2 - X"]
AREA = "area(a, b) = 2*(b - a) + log(1 - b) - log(1 - a)"
ROOM = "room(x) = 2*x^2 - (2*x - x/(1 - X)) + area(X, 1/2)"

chains = family(
    "display-chains",
    "Two or three positive shares in sixths that sum to at most 1, with all arrival probabilities in sixths.",
    members=[shares for n in (2, 3) for shares in combinations_with_replacement(grid(6)[1:], n) if sum(shares) <= 1],
)
MINIMAL = formula(
    "total >= best",
    symbols={
        "total": "the sum of any f that satisfies the LP with these x",
        "best": "the least sum of f_t = x_t / (1 - the earlier shares), over the orders of the steps",
    },
)


def _chain(shares: Sequence[Fraction]) -> Fraction:
    return sum((share / (1 - sum(shares[:t])) for t, share in enumerate(shares)), Fraction(0))


def by_the_chain(shares: Row) -> Values:
    best, sets = min(map(_chain, permutations(shares))), list(subsets(range(len(shares))))
    for chances in product(*([f for f in grid(6) if f >= share] for share in shares)):
        if all(sum(shares[t] for t in steps) <= 1 - prod(1 - chances[t] for t in steps) for steps in sets):
            yield {"f": chances, "total": sum(chances), "best": best}


converse_jensen = displays(
    LEMMA_46,
    [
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
    reads="Increasing shares maximise the sum.",
    printed=interval("a + b/(1 - a) >= b + a/(1 - b)", ["0 < a <= b", "a + b < 1"]),
    repair=interval("a + b/(1 - a) <= b + a/(1 - b)", ["0 < a <= b", "a + b < 1"]),
    fix='Write "minimized".',
    affects=LEMMA_46,
)
set_name = erratum(
    4264,
    "typo",
    "An intersection of x and T stands for that of S and T.",
    reads="The intersection of x and T.",
    fix="Write S.",
    affects=LEMMA_46,
)
not_equal = erratum(
    4273,
    "typo",
    "The lemma's left side is said to equal this sum, but the minimising f can make a term negative. What the proof "
    "needs is true: the sum is at least the left side for the original f.",
    reads="The left side equals the sum.",
    printed=over_time(
        f"sum(max(2*x[t] - x[t]/(1 - {BEFORE}), 0), t, 1, T) == sum(2*x[t] - x[t]/(1 - {BEFORE}), t, 1, T)",
        "x[t] == 3/10",
        sizes=[3],
    ),
    repair=exhaustive(chains, MINIMAL, by_the_chain),
    fix='Write "is at most".',
    affects=LEMMA_46,
)
stale_rounds = erratum(
    4287,
    "false step",
    "The rounds qualified under the original f, not under the minimiser, so the shares before the last round can "
    "exceed 1/2. Three steps with `f = 3/5` and `x = 3/10` satisfy the LP and all qualify.",
    reads="Before the last round, the shares sum to at most 1/2.",
    matters=True,
    printed=over_time(
        "sum(x[t], t, 1, T - 1) <= 1/2",
        ["f[t] == 3/5", "x[t] == 3/10", "2*x[t] >= f[t]", "t * x[t] <= 1 - (1 - f[t])^t"],
        sizes=[3],
    ),
    repair=[interval("2*x - x/(1 - X) <= 0", ["1/2 <= X < 1", "x >= 0"]), LEMMA_46],
    fix="Drop the rounds that begin above 1/2, whose terms are negative. The proof here needs no minimiser.",
    affects=LEMMA_46,
)
