"""The joint expectations in the proof of Lemma 26, from a list of all outcomes."""

from collections.abc import Iterator
from itertools import product
from math import prod

from flint import fmpq

from claims.adwords.measuring.ledger import ONE, ZERO, Moment, total
from claims.adwords.measuring.runs import Run, Values


def _outcomes(now: Moment) -> list[tuple[fmpq, str, fmpq]]:
    """(probability, kind, bid): a small bid that is selected, or a large surrogate type that arrives."""
    found = [(o.selected, "S", o.bid) for o in now.offers if not o.large]
    found += [(p, kind, o.bid) for o in now.offers if o.large for p, kind in ((o.one_way, "L1"), (o.two_way, "L2"))]
    return [outcome for outcome in [*found, (1 - total(p for p, _, _ in found), "none", ZERO)] if outcome[0]]


def joint_expectations(run: Run) -> Iterator[Values]:
    for row, moments in zip(run.against_copies, run.moments.values(), strict=True):
        coupled = rest = split = ZERO
        for path in product(*map(_outcomes, moments)):
            chance = prod((p for p, _, _ in path), start=ONE)
            small, one_way, two_way = ([b for _, kind, b in path if kind == wanted] for wanted in ("S", "L1", "L2"))
            g = prod((1 - b / 2 for b in two_way), start=(3 + fmpq(len(two_way) + 1, 2 ** len(two_way))) / 4)
            left = max(1 - total(small) - total(one_way), ZERO)
            coupled += chance * left * g
            rest += chance * left
            split += chance * max(1 - total(small), ZERO) * max(1 - total(one_way), ZERO)
        yield row | {"coupled": coupled, "rest": rest, "split": split}
