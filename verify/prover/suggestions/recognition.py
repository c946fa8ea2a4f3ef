"""Guesses at the exact value of a number that is known to many digits."""

from collections.abc import Sequence

from flint import arb, fmpq, fmpz_mat

from verify.kernel.reals.terms import ONE, PI, Term, apply, const
from verify.prover.suggestions.algebra import simplified
from verify.prover.witnesses.samples import Cloud, exact

_SCALE, _LARGEST = 2**120, 10**5


def relation(values: Sequence[arb]) -> list[int] | None:
    """Small whole numbers, not all 0, whose combination of the values seems to be 0; by lattice reduction."""
    if not all(value.is_finite() and abs(value) < _LARGEST for value in values):
        return None
    count = len(values)
    rows = [[*(int(i == j) for j in range(count)), int((exact(v) * _SCALE).floor())] for i, v in enumerate(values)]
    *weights, _ = map(int, fmpz_mat(rows).lll().tolist()[0])
    error = abs(sum((weight * value for weight, value in zip(weights, values, strict=True)), arb(0)))
    return weights if max(map(abs, weights)) < _LARGEST and error < arb(2) ** -140 else None


def closed_form(value: arb) -> Term | None:
    """A rational, a root of a quadratic, a rational multiple of pi, or the exp or log of a rational."""
    for unit in (ONE, PI):
        if (ratio := _rational(value / Cloud({}, 1)(unit)[0])) is not None:
            return ratio * unit
    if (found := relation([value * value, value, arb(1)])) and found[0]:
        a, b, c = found
        side = 1 if 2 * a * value + b > 0 else -1
        return simplified((side * const(b * b - 4 * a * c) ** fmpq(1, 2) - b) / (2 * a))
    for function, argument in (("exp", value.log()), ("log", value.exp())):
        if (ratio := _rational(argument)) is not None:
            return apply(function, ratio)
    return None


def _rational(value: arb) -> fmpq | None:
    found = relation([value, arb(1)])
    return fmpq(-found[1], found[0]) if found and found[0] else None
