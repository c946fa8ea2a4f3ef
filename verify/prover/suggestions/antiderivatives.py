"""Suggested antiderivatives: a short table, then sympy in a process of its own, which can be stopped."""

import subprocess
import sys
from time import monotonic

from verify.errors import InputError
from verify.kernel.reals.identity import Monomial, normal, to_term
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import ZERO, Term, apply, var
from verify.prover.explaining.printing import to_text
from verify.prover.search import Search
from verify.prover.suggestions.algebra import grouped, linear_parts, monomial_term, simplified
from verify.prover.suggestions.sympy_terms import from_sympy, to_sympy

_SYMPY_SECONDS = 5.0


def antiderivative(search: Search, body: Term, name: str, start: Term, end: Term, *, ask_sympy: bool) -> Term | None:
    """A candidate that tends to 0 at an infinite limit."""
    limit = next((point.op for point in (start, end) if point.op in ("inf", "-inf")), "")
    groups = grouped(normal(body), lambda base: name in base.variables)
    parts = [(_from_table(monomial, name), to_term(rest)) for monomial, rest in groups.items()]
    if all(part for part, _ in parts):
        return apply("add", *(part * coefficient for part, coefficient in parts if part))
    if not ask_sympy:
        return None
    key = ("antiderivative", body, name, limit)
    if key not in search.notes:
        search.notes[key] = _ask_sympy(body, name, limit, min(_SYMPY_SECONDS, search.deadline - monotonic()))
    found: Term | None = search.notes[key]
    return found


def _from_table(monomial: Monomial, name: str) -> Term | None:
    """For x^n * exp(a*x + b) and (a*x + b)^q."""
    x = var(name)
    others = [pair for pair in monomial if pair[0].op != "exp"]
    exponent = simplified(apply("add", *(base.args[0] * k for base, k in monomial if base.op == "exp")))
    base, degree = others[0] if others else (x, 0)
    if len(others) > 1 or (inner := linear_parts(base, name)) is None:
        return None
    if exponent is ZERO:
        return (apply("log", base**2) / 2 if degree == -1 else base ** (degree + 1) / (degree + 1)) / inner[0]
    if (rate := linear_parts(exponent, name)) is None or base is not x or degree < 0 or degree % 1 or degree > 50:
        return None
    summands, coefficient = [], 1 / rate[0]
    for power in range(int(degree), -1, -1):  # by parts
        summands.append(coefficient * monomial_term(((x, power),) if power else ()))
        coefficient = simplified(coefficient * -power / rate[0])
    return apply("add", *summands) * apply("exp", exponent)


def _ask_sympy(body: Term, name: str, limit: str, seconds: float) -> Term | None:
    command = [sys.executable, "-P", "-c", f"import {__name__} as module; module.answer()"]
    try:
        question = "\n".join((to_text(body), name, limit))
        reply = subprocess.run(
            command, input=question, capture_output=True, encoding="utf-8", timeout=seconds, check=True
        )
        return parse_term(reply.stdout)
    except (subprocess.SubprocessError, OSError, InputError):
        return None


def answer() -> None:
    """The other process: read an integrand, a variable and a limit, and print sympy's antiderivative."""
    import sympy

    text, name, limit = sys.stdin.buffer.read().decode().split("\n")
    x = to_sympy(var(name))
    primitive = sympy.integrate(to_sympy(parse_term(text)), x, conds="none")
    if limit:
        primitive -= sympy.limit(primitive, x, to_sympy(apply(limit)))
    primitive = primitive.replace(sympy.log, lambda argument: sympy.log(argument**2) / 2)  # real on both sides of 0
    primitive = primitive.replace(sympy.asin, lambda u: 2 * sympy.atan(u / (1 + sympy.sqrt(1 - u**2))))
    primitive = primitive.replace(sympy.asinh, lambda u: sympy.log(u + sympy.sqrt(1 + u**2)))
    sys.stdout.buffer.write(to_text(from_sympy(primitive)).encode())
