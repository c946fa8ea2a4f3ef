"""The least arrival probabilities that can carry given shares (line 4213), by brute force on a grid."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from math import prod

from claims.families import grid, subsets
from verify import family, formula

Shares = tuple[Fraction, ...]
BEST = {"best": "the least sum of f_t = x_t / (1 - the earlier shares), over the orders of the steps"}
MINIMAL = formula("total >= best", symbols={"total": "the sum of any f that satisfies the LP with these x", **BEST})
ORDERED = formula("increasing == best", symbols={"increasing": "that sum when the shares increase", **BEST})


def _chain(shares: Sequence[Fraction]) -> Fraction:
    return sum((share / (1 - sum(shares[:t])) for t, share in enumerate(shares)), Fraction(0))


def in_increasing_order(shares: Shares) -> dict[str, Fraction]:
    return {"increasing": _chain(sorted(shares)), "best": min(map(_chain, permutations(shares)))}


def by_the_chain(shares: Shares) -> Iterator[dict[str, object]]:
    best, sets = in_increasing_order(shares)["best"], list(subsets(range(len(shares))))
    for chances in product(*([f for f in grid(6) if f >= share] for share in shares)):
        if all(sum(shares[t] for t in steps) <= 1 - prod(1 - chances[t] for t in steps) for steps in sets):
            yield {"f": chances, "total": sum(chances), "best": best}


chains = family(
    "display-chains",
    "Two or three positive shares in sixths that sum to at most 1, with all arrival probabilities in sixths.",
    members=[shares for n in (2, 3) for shares in combinations_with_replacement(grid(6)[1:], n) if sum(shares) <= 1],
)
