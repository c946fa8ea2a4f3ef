"""Facts about the exponential that Section 5 uses again and again."""

from verify import at, claim, formula, interval

tangent = formula("1 - x <= exp(-x)", symbols="x")
exp_grows = formula("exp(x) <= exp(z)", "x <= z")
second_order = formula("1 - x <= exp(-x - x^2/2)", "x >= 0")
gain_falls = formula("(1 + x) * exp(-x) <= (1 + z) * exp(-z)", "0 <= z <= x")
loss_grows = formula("exp(x) * (1 - x) <= exp(z) * (1 - z)", "0 <= z <= x")
square_falls = formula("adwords_large_factor(x)^2 <= adwords_large_factor(z)^2", "0 <= z <= x")
factors = formula("0 < adwords_small_factor(x) <= adwords_large_factor(x) <= 1", "x >= 0")

FACTS = {
    "tangent": tangent,
    "exp-grows": exp_grows,
    "second-order": second_order,
    "gain-falls": gain_falls,
    "loss-grows": loss_grows,
    "square-falls": square_falls,
    "factors": factors,
}
exponential = claim(
    "adwords/exponential",
    "exp grows, and 1 - x lies below exp(-x) and exp(-x - x^2/2). From 0 on, (1 + x) exp(-x), exp(x) (1 - x) and the "
    "factors of Lemma 21 fall from 1, and the factor for small bids is the smaller.",
    paper=at(1965),
    states=FACTS,
    checks=[interval(fact) for fact in FACTS.values()],
)

# Rules of order, each proved where it is used.
times = formula("a * c <= b * c", ["a <= b", "c >= 0"])
both_smaller = formula("a * c <= b * d", ["0 <= a <= b", "0 <= c <= d"])
squares_grow = formula("a^2 <= b^2", "0 <= a <= b")

equal_split = formula(
    "adwords_large_factor(c + h) * adwords_large_factor(c - h) <= adwords_large_factor(c)^2",
    ["-c <= h <= c", "c <= 1/2"],
)
mean_is_best = claim(
    "adwords/equal-split",
    "Two factors for large two-way types, of a fixed sum up to 1, have the largest product when they are equal.",
    paper=at(2601),
    states=equal_split,
    checks=interval(equal_split, cases=["h >= 0", "h <= 0"]),
    depends_on="app:adwords-convergence-function",
)

symmetrised = formula(
    "adwords_large_factor(a) * adwords_small_factor(b) <= adwords_large_factor((a + b) / 2)^2",
    ["a >= 0", "b >= 0", "a + b <= 1"],
)
symmetrisation = claim(
    "adwords/symmetrisation",
    "The factors for large two-way types and for small bids multiply to at most the square of the first at their mean.",
    paper=at(2587),
    states=symmetrised,
    checks=interval(
        symmetrised,
        using=[
            factors.at(x="a"),
            factors.at(x="b"),
            times.at(a="adwords_small_factor(b)", b="adwords_large_factor(b)", c="adwords_large_factor(a)"),
            equal_split.at(c="(a + b) / 2", h="(a - b) / 2"),
        ],
    ),
)
