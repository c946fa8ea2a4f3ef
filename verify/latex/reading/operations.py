"""Operations that papers use. On numbers they are worked out exactly, or refused."""

import math

from flint import fmpq

from verify.kernel.reals.enclosure import enclose
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import Term, apply, const, substitute, var

MAX_FACTORIAL = 10_000
_EXACT_POWER_BITS = 100_000
E = apply("exp", 1)


class UnreadableError(ValueError):
    """The side has no sure numeric meaning; the message says why."""


def call(function: str, *arguments: Term) -> Term:
    """A function of the formula language, which may have a term of its own or be written in others."""
    slots = [var(f"x{index}") for index in range(len(arguments))]
    template = parse_term(f"{function}({', '.join(slot.name for slot in slots)})")
    return substitute(template, dict(zip(slots, arguments, strict=True)))


def natural(term: Term, limit: int) -> int:
    if term.op != "const" or term.value.q != 1 or not 0 <= term.value <= limit:
        raise UnreadableError(f"it needs a whole number from 0 to {limit:,}")
    return int(term.value.p)


def raised(base: Term, exponent: Term) -> Term:
    if base is E:
        return apply("exp", exponent)
    if base.op == exponent.op == "const" and base.value > 0 and base.value != 1:
        too_long = base.value.height_bits() * abs(exponent.value) > _EXACT_POWER_BITS
        return apply("exp", exponent * apply("log", base)) if too_long else base**exponent
    return base**exponent


def factorial(term: Term) -> Term:
    return call("factorial", term) if term.variables else const(math.factorial(natural(term, MAX_FACTORIAL)))


def binomial(top: Term, bottom: Term) -> Term:
    if top.variables and bottom.op == "const" and bottom.value in range(1, 7):
        k = int(bottom.value.p)
        return apply("mul", *(top - step for step in range(k))) / math.factorial(k)
    if top.variables or bottom.variables:
        return call("binomial", top, bottom)
    n, k = natural(top, 10**18), natural(bottom, 10**18)
    if k > n:
        raise UnreadableError("a binomial with the larger number below may be a column vector")
    if min(k, n - k) > MAX_FACTORIAL:
        raise UnreadableError("a binomial is too large")
    return const(math.comb(n, k))


def logarithm(argument: Term, base: Term) -> Term:
    """Exact where the argument is a whole power of the base, so that floors of it can be taken."""
    term = apply("log", argument) / apply("log", base)
    if argument.op == base.op == "const" and argument.value > 0 and base.value > 1:
        guess = int((enclose(term).hi + fmpq(1, 2)).floor())
        if abs(guess) < 10_000 and base**guess is argument:
            return const(guess)
    return term


def floor(term: Term) -> Term:
    if term.variables:
        return call("floor", term)
    value = enclose(term, precision=256)
    if not value.bounded or value.lo.floor() != value.hi.floor():
        raise UnreadableError("a floor or ceiling is too near a whole number to settle")
    return const(int(value.lo.floor()))
