"""Negative association (Lemmas 18, 19 and 22): lines 1799-1833 and 2013-2023."""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product
from typing import TYPE_CHECKING

from claims.adwords.covariances import covariances, equal_variables, grouped, surrogate_indicators
from claims.adwords.instances import sequences
from claims.families import Row, grid, random_splits, splits
from verify import at, cited, claim, exhaustive, family, formula, over_time, property_check

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

# The two lemmas are about any real random variables. Only a few binary ones are measured, so they stay cited.
SOURCE = "Wajc's survey of negative association (2017), to which line 1802 refers; the paper gives no proof"

SYMBOLS = {
    "joint": "E[f g], for increasing events f and g of disjoint sets of the variables",
    "apart": "E[f] E[g]",
}
associated = formula("joint <= apart", symbols=SYMBOLS)

copies = family(
    "adwords-equal-variables",
    "Two binary variables that are always equal, with a mean of 1/4, 1/2 or 3/4.",
    members=grid(4)[1:-1],
    evaluate=equal_variables,
)
definition = claim(
    "def:na",
    "Definition 1 asks the same of two non-increasing functions as of two non-decreasing ones, since their negatives "
    "have the same covariance. It has content: a variable and its copy fail it.",
    paper=at(1806, 1, "definition"),
    checks=[
        over_time(
            "sum(p[t] * (-f[t]) * (-g[t]), t, 1, T) - sum(p[t] * (-f[t]), t, 1, T) * sum(p[t] * (-g[t]), t, 1, T)"
            " == sum(p[t] * f[t] * g[t], t, 1, T) - sum(p[t] * f[t], t, 1, T) * sum(p[t] * g[t], t, 1, T)",
            symbols="p, f, g",
        ),
        exhaustive(copies, formula("joint > apart", symbols=SYMBOLS), covariances),
    ],
)


def _basic_forms(parts: int) -> Iterator[tuple[Row, ...]]:
    yield from (tuple((p,) for p in means) for means in combinations_with_replacement(grid(parts)[1:-1], 3))
    yield from ((means,) for means in splits(4, parts) if all(means[:3]))


def _two_groups(parts: int) -> Iterator[tuple[Row, ...]]:
    return product([means for means in splits(2, parts) if all(means)], repeat=2)


def _groups_at_random(*sizes: int) -> "SearchStrategy[tuple[Row, ...]]":
    from hypothesis import strategies

    return strategies.tuples(*map(random_splits, sizes))


basic_forms = family(
    "adwords-basic-association",
    "Three independent binary variables, or four that sum to at most 1, with means in fifths (tenths if thorough). Or "
    "four of either form with random means.",
    members=_basic_forms,
    size=5,
    thorough=10,
    strategy=lambda: _groups_at_random(4) | _groups_at_random(1, 1, 1, 1),
    examples=25,
    evaluate=grouped,
)
basic_lemma = claim(
    "lem:na-basic",
    "Independent variables are negatively associated, and so are binary ones that sum to at most 1. The paper takes "
    "this from Wajc's survey (2017). A proof here needs a way to execute hypotheses about all monotone functions.",
    paper=at(1818, 18, "lemma"),
    checks=[
        cited(SOURCE),
        exhaustive(basic_forms, associated, covariances),
        property_check(basic_forms, associated, covariances, at_least=10),
    ],
)

two_groups = family(
    "adwords-joined-association",
    "Two independent pairs of binary variables, each summing to at most 1, with means in quarters (tenths if thorough) "
    "or at random.",
    members=_two_groups,
    size=4,
    thorough=10,
    strategy=lambda: _groups_at_random(2, 2) | _groups_at_random(3, 1),
    examples=25,
    evaluate=grouped,
)
closure = claim(
    "lem:na-closure",
    "Two independent sets of negatively associated variables are negatively associated together. The paper takes "
    "this from Wajc's survey (2017). A proof here needs a way to execute hypotheses about all monotone functions.",
    paper=at(1830, 19, "lemma"),
    checks=[
        cited(SOURCE),
        exhaustive(two_groups, associated, covariances),
        property_check(two_groups, associated, covariances, at_least=10),
    ],
)

two_steps = family(
    "adwords-surrogate-indicators",
    "Two agents and two steps from a list of 5, each with one or two surrogate types.",
    members=lambda: sequences(
        [
            "1: 1 1: 1/2 1/2",
            "1/2: 1 1: 3/4 1/4",
            "1: 1 0: 2/3 0",
            "1/3: 1 1: 1/2 1/4",
            "1/4: 1 0: 1 0 or 1/2: 0 1: 0 1",
        ],
        2,
        2,
    ),
    evaluate=surrogate_indicators,
)
surrogates = claim(
    "lem:adwords-negative-association",
    "The indicators of the surrogate types, over all steps, are negatively associated. Its proof needs Lemmas 18 and "
    "19. No other statement's proof here uses it.",
    paper=at(2013, 22, "lemma"),
    checks=exhaustive(two_steps, associated, covariances),
    depends_on=[basic_lemma, closure],
)
