"""Terms as FLINT's polynomials, and back."""

from collections.abc import Iterable, Sequence
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from verify.kernel.reals.identity import normal
from verify.kernel.reals.terms import Term, apply, var

MAX_DEGREE = 40


def ring_of(names: Iterable[str]) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", len(list(names))), "lex")


def polynomial_of(term: Term, names: Sequence[str]) -> fmpq_mpoly | None:
    """The term as a polynomial in these variables with rational coefficients, if it is one of moderate degree."""
    rows = {}
    for monomial, coefficient in normal(term).items():
        if not all(base.name in names and k % 1 == 0 and 0 < k <= MAX_DEGREE for base, k in monomial):
            return None
        powers = {base.name: int(k) for base, k in monomial}
        rows[tuple(powers.get(name, 0) for name in names)] = coefficient
    return ring_of(names).from_dict(rows)


def term_of(polynomial: fmpq_mpoly, names: Sequence[str]) -> Term:
    summands = (
        apply("mul", coefficient, *(var(name) ** int(k) for name, k in zip(names, powers, strict=True) if k))
        for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True)
    )
    return apply("add", *summands)


def homogenised(polynomial: fmpq_mpoly, images: Sequence[fmpq_mpoly], unit: fmpq_mpoly) -> fmpq_mpoly:
    """Put the images for the variables, and fill each summand up to the full degree with powers of `unit`."""
    degree = polynomial.total_degree()
    summands = (
        prod((image**k for image, k in zip(images, powers, strict=True)), start=c * unit ** (degree - sum(powers)))
        for powers, c in zip(polynomial.monoms(), polynomial.coeffs(), strict=True)
    )
    return added(summands, unit.context())


def added(parts: Iterable[fmpq_mpoly], ring: fmpq_mpoly_ctx) -> fmpq_mpoly:
    return sum(parts, ring.constant(0))
