"""Suggested antiderivatives: a short table, reduction formulas, and sympy in a process of its own."""

import subprocess
import sys
from collections.abc import Callable
from enum import IntEnum
from fractions import Fraction
from functools import cache, partial
from time import monotonic

from verify.errors import InputError
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, normal, to_term
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import ONE, PI, ZERO, Term, apply, const, var
from verify.prover.explaining.explanation import tidy
from verify.prover.explaining.printing import to_text
from verify.prover.search import Search
from verify.prover.suggestions.algebra import factors, grouped, linear_parts, monomial_term, simplified
from verify.prover.suggestions.sympy_terms import from_sympy, to_sympy
from verify.prover.suggestions.waves import by_parts

_SYMPY_SECONDS = 5.0
_MAX_DEGREE = 50
_HALF = Fraction(1, 2)
Sign = Callable[[Term], int]


class Source(IntEnum):
    """Where to look. Each includes those before it, and gives answers that are harder to check."""

    TABLE = 0
    REDUCTION = 1
    SYMPY = 2


def antiderivative(search: Search, domain: Goal, body: Term, name: str, source: Source, limit: str = "") -> Term | None:
    """A candidate on the domain. One from sympy tends to 0 at `limit`, if that is `inf` or `-inf`."""
    sign = partial(search.sign, domain)
    if source == Source.SYMPY:
        positive = [x for x in sorted(body.variables - {name}) if search.plausible(domain.about(var(x), True))]
        question = "\n".join((to_text(body), name, limit, " ".join(positive)))
        if (key := ("antiderivative", question)) not in search.notes:
            search.notes[key] = _ask_sympy(question, min(_SYMPY_SECONDS, search.deadline - monotonic()))
        found: Term | None = search.notes[key]
        return found
    methods = (_of_a_power, *((_of_logarithms, _of_a_quadratic, _of_a_gaussian) if source else ()))
    primitive, left = _of_waves(body, name)
    parts = [primitive]
    for monomial, rest in grouped(normal(left), lambda base: name in base.variables).items():
        if (part := next(filter(None, (method(monomial, name, sign) for method in methods)), None)) is None:
            return None
        parts.append(part * to_term(rest))
    return apply("add", *parts)


def _apart(monomial: Monomial, name: str) -> tuple[int, Monomial] | None:
    """The monomial as x^n times the rest, if n is a small natural number."""
    degree = dict(monomial).get(var(name), 0)
    rest = tuple(pair for pair in monomial if pair[0] is not var(name))
    return (int(degree), rest) if degree in range(_MAX_DEGREE + 1) else None


def _quadratic(term: Term, name: str) -> list[Term] | None:
    """The coefficients of 1, x and x^2, if the term has that degree."""
    groups = grouped(normal(term), lambda base: name in base.variables)
    powers: list[Monomial] = [(), ((var(name), 1),), ((var(name), 2),)]
    return [to_term(groups.get(power, {})) for power in powers] if powers[2] in groups.keys() <= set(powers) else None


def _square_root(term: Term) -> Term:
    """A term whose square is this one, without a root where it is a square already."""
    constant, parts = factors(term)
    if constant < 0 or any(count % 2 for count in parts.values()):
        return term**_HALF
    return simplified(apply("mul", const(constant) ** _HALF, *(part ** (count // 2) for part, count in parts.items())))


def _of_a_power(monomial: Monomial, name: str, sign: Sign) -> Term | None:
    """For (a*x + b)^q, also times x^n."""
    degree, rest = (0, monomial) if len(monomial) == 1 else _apart(monomial, name) or (0, monomial)
    base, power = rest[0] if rest else (var(name), 0)
    if len(rest) > 1 or (inner := linear_parts(base, name)) is None:
        return None
    u, summands = var(f"{name} "), []
    for row, coefficient in grouped(normal(((u - inner[1]) / inner[0]) ** degree if degree else ONE), u.__eq__).items():
        raised = power + dict(row).get(u, 0) + 1
        summands.append((base**raised / raised if raised else apply("log", base**2) / 2) * to_term(coefficient))
    return apply("add", *summands) / inner[0]


def _of_waves(body: Term, name: str) -> tuple[Term, Term]:
    """A primitive of the summands x^n times exponentials, sines and cosines of linear terms; and what is left."""
    fast: set[Term] = set()
    taken, left, rounds = [], [], 0
    for monomial, coefficient in grouped(normal(body), lambda base: name in base.variables).items():
        degree, rest = _apart(monomial, name) or (0, ())
        summand = monomial_term(monomial) * to_term(coefficient)
        if rest and all(base.op in ("exp", "sin", "cos") and linear_parts(base.args[0], name) for base, _ in rest):
            taken.append(summand)
            fast.update(dict(rest))
            rounds = max(rounds, degree + 1)
        else:
            left.append(summand)
    primitive, remainder = by_parts(apply("add", *taken), name, rounds, frozenset(fast))
    return primitive, apply("add", remainder, *left)


def _of_logarithms(monomial: Monomial, name: str, sign: Sign) -> Term | None:
    """For x^q * log(x)^n, where q may have parameters."""
    x = var(name)
    log, powers = apply("log", x), dict(monomial)
    raised, count = const(powers.pop(x, 0) + 1), powers.pop(log, 0)
    for base, k in powers.items():
        if base.op != "exp" or name in (rate := simplified(base.args[0] / log)).variables:
            return None
        raised += rate * k
    if raised is ZERO:
        return log ** (count + 1) / (count + 1) if count != -1 else apply("log", log**2) / 2
    if count not in range(_MAX_DEGREE + 1):
        return None
    summands, coefficient = [], 1 / raised
    for power in range(int(count), -1, -1):  # by parts
        summands.append(coefficient * log**power if power else coefficient)
        coefficient = coefficient * -power / raised
    return apply("add", *summands) * (x**raised if raised.op == "const" else apply("exp", raised * log))


def _of_a_quadratic(monomial: Monomial, name: str, sign: Sign) -> Term | None:
    """For x^n * (a + b*x + c*x^2)^p, where 2*p is whole."""
    degree, rest = _apart(monomial, name) or (0, ())
    if len(rest) != 1 or 2 * rest[0][1] not in range(-_MAX_DEGREE, 2) or not (parts := _quadratic(rest[0][0], name)):
        return None
    (q, exponent), (a, b, c), x = rest[0], parts, var(name)
    slope, gap = 2 * c * x + b, simplified(4 * a * c - b**2)
    if gap is ZERO or not sign(gap) or not sign(c):
        return None

    def simplest(p: Fraction) -> Term:
        root = _square_root(gap * sign(gap))
        if p == -1 and sign(gap) > 0:
            return 2 / root * apply("atan", slope / root)
        if p == -1:
            return apply("log", (simplified(slope - root) / simplified(slope + root)) ** 2) / (2 * root)
        lead = (c * sign(c)) ** _HALF
        if sign(c) > 0:
            return apply("log", (2 * lead * q**_HALF + slope) ** 2) / (2 * lead)
        return -2 / lead * apply("atan", slope / (root * sign(root) + 2 * lead * q**_HALF))

    @cache
    def reduced(n: int, p: Fraction) -> Term:
        if p == 0:
            return x ** (n + 1) / (n + 1)
        if n == 0 and p < -1:
            lower = 2 * c * (2 * p + 3) * reduced(0, p + 1) if 2 * p + 3 else ZERO
            return (lower - slope * q ** (p + 1)) / (gap * (p + 1))
        if n == 0:
            return simplest(p) if p < 0 else (slope * q**p + gap * p * reduced(0, p - 1)) / (2 * c * (2 * p + 1))
        middle = ZERO if b is ZERO else b * reduced(n - 1, p)
        if n == 1:
            return ((apply("log", q**2) / 2 if p == -1 else q ** (p + 1) / (p + 1)) - middle) / (2 * c)
        return (reduced(n - 2, p + 1) - a * reduced(n - 2, p) - middle) / c

    return reduced(degree, Fraction(exponent))


def _of_a_gaussian(monomial: Monomial, name: str, sign: Sign) -> Term | None:
    """For x^n * exp(b*x + c*x^2)."""
    degree, rest = _apart(monomial, name) or (0, ())
    if not rest or any(base.op != "exp" for base, _ in rest):
        return None
    exponent = simplified(apply("add", *(base.args[0] * k for base, k in rest)))
    if (parts := _quadratic(exponent, name)) is None or sign(parts[2]) >= 0:
        return None
    (_, b, c), x, bell = parts, var(name), apply("exp", exponent)
    root = _square_root(simplified(-c))
    tail = apply("erfc", simplified(root * x - b / (2 * root)))
    moments = [ZERO, -(PI**_HALF) / (2 * root) * simplified(apply("exp", -(b**2) / (4 * c))) * tail]
    for n in range(degree):  # by parts
        first = bell * x**n if n else bell
        moments.append(simplified((first - b * moments[-1] - n * moments[-2]) / (2 * c)))
    return tidy(moments[-1])


def _ask_sympy(question: str, seconds: float) -> Term | None:
    command = [sys.executable, "-P", "-c", f"import {__name__} as module; module.answer()"]
    try:
        reply = subprocess.run(
            command, input=question, capture_output=True, encoding="utf-8", timeout=seconds, check=True
        )
        return parse_term(reply.stdout)
    except (subprocess.SubprocessError, OSError, InputError):
        return None


def answer() -> None:
    """The other process: read an integrand, a variable, a limit and the positive names, and print an antiderivative."""
    import sympy

    text, name, limit, positive = sys.stdin.buffer.read().decode().split("\n")
    x = to_sympy(var(name))
    signed = {to_sympy(var(other)): sympy.Symbol(other, positive=True) for other in positive.split()}
    primitive = sympy.integrate(to_sympy(parse_term(text)).subs(signed), x, conds="none")
    if limit:
        primitive -= sympy.limit(primitive, x, to_sympy(apply(limit)))
    primitive = primitive.replace(sympy.log, lambda argument: sympy.log(argument**2) / 2)  # real on both sides of 0
    primitive = primitive.replace(sympy.asin, lambda u: 2 * sympy.atan(u / (1 + sympy.sqrt(1 - u**2))))
    primitive = primitive.replace(sympy.asinh, lambda u: sympy.log(u + sympy.sqrt(1 + u**2)))
    sys.stdout.buffer.write(to_text(from_sympy(primitive)).encode())
