"""Immutable terms with exact rational constants.

Building a term does exact arithmetic on constants and nothing else, so `x/x` and `0*log(x)` keep their domains.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from weakref import WeakValueDictionary
from zlib import crc32

from flint import fmpq

from verify.errors import InputError

MAX_DEPTH = 200
MAX_BITS = 1_000_000
MAX_POLYGAMMA = 64

# `pow` has a rational exponent and `power` any other. Both mean a^b, which has a value if a > 0, if a = 0 < b, and
# if a < 0 and b is whole. `if(h, a, b)` is a where h >= 0, else b; only the branch taken needs a value.
# `integral(f, x, a, b)`, `sum` and `prod` bind x; `inf` and `-inf` stand only as limits. A sum or product has a value
# if its finite limits are whole, f has one at each whole x between them, and it converges (a product's tail, to a
# number other than 0). `loggamma(a)` and its derivatives `polygamma(m, a)` need a > 0, and `lambertw(a)` a >= -1/e.
# None means one argument or more.
ARITY = {"add": None, "mul": None, "pow": 2, "power": 2, "min": 2, "max": 2, "if": 3, "integral": 4}
ARITY |= dict.fromkeys(("exp", "log", "sin", "cos", "atan", "abs"), 1) | dict.fromkeys(("pi", "inf", "-inf"), 0)
SINCE_VERSION_2 = {"floor": 1, "erfc": 1, "lambertw": 1, "loggamma": 1, "polygamma": 2, "sum": 4, "prod": 4}
ARITY |= SINCE_VERSION_2
BINDERS = ("integral", "sum", "prod")


class LimitError(InputError):
    """A number or a formula is past a size limit."""


class Term:
    """A node of a formula. Equal terms are one object; build them with `const`, `var` and `apply`."""

    __slots__ = ("__weakref__", "args", "depth", "key", "name", "op", "value", "variables")
    op: str
    args: tuple[Term, ...]
    value: fmpq
    name: str
    variables: frozenset[str]
    depth: int
    key: int  # orders terms alike in every process

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("terms are immutable")

    def __reduce__(self) -> tuple[object, ...]:
        return _intern, (self.op, self.args, self.name, self.value)

    def __repr__(self) -> str:
        return self.name or (str(self.value) if self.op == "const" else f"{self.op}{self.args or ''}")

    def __add__(self, other: Operand) -> Term:
        return apply("add", self, other)

    def __mul__(self, other: Operand) -> Term:
        return apply("mul", self, other)

    def __pow__(self, other: Operand) -> Term:
        return apply("pow", self, other)

    def __neg__(self) -> Term:
        return apply("mul", _MINUS_ONE, self)

    def __sub__(self, other: Operand) -> Term:
        return self + apply("mul", _MINUS_ONE, other)

    def __truediv__(self, other: Operand) -> Term:
        return self * apply("pow", other, -1)

    def __rsub__(self, other: Operand) -> Term:
        return apply("add", other, -self)

    def __rtruediv__(self, other: Operand) -> Term:
        return apply("mul", other, self**-1)

    __radd__, __rmul__ = __add__, __mul__


Rational = fmpq | int | Fraction
Operand = Term | Rational
_TERMS: WeakValueDictionary[object, Term] = WeakValueDictionary()
_NO_VALUE = fmpq(0)


def _intern(op: str, args: tuple[Term, ...] = (), name: str = "", value: fmpq = _NO_VALUE) -> Term:
    identity = (int(value.p), int(value.q)) if op == "const" else (op, args, name)
    if (term := _TERMS.get(identity)) is not None:
        return term
    depth = 1 + max((arg.depth for arg in args), default=0)
    if depth > MAX_DEPTH:
        raise LimitError(f"a formula is nested more than {MAX_DEPTH} levels deep")
    variables = frozenset([name] if name else []).union(*(arg.variables for arg in args))
    if op in BINDERS:
        variables = (args[0].variables - args[1].variables) | args[2].variables | args[3].variables
    label = crc32(f"{op} {name}".encode(errors="replace"))
    key = hash((label, int(2 * value.p), int(value.q), *(arg.key for arg in args)))
    term = Term()
    for slot, content in zip(Term.__slots__[1:], (args, depth, key, name, op, value, variables), strict=True):
        object.__setattr__(term, slot, content)
    return _TERMS.setdefault(identity, term)


def const(value: Rational) -> Term:
    if not isinstance(value, Rational):
        raise InputError(f"{value!r} is a {type(value).__name__}, not an exact number; write it as text or a Fraction")
    value = value if isinstance(value, fmpq) else fmpq(value.numerator, value.denominator)
    return _intern("const", value=_limited(value))


def _limited(value: fmpq) -> fmpq:
    if value.height_bits() > MAX_BITS:
        raise LimitError(f"a number needs more than {MAX_BITS:,} bits")
    return value


def var(name: str) -> Term:
    if not name:
        raise InputError("a variable needs a name")
    return _intern("var", name=name)


def apply(op: str, *operands: Operand) -> Term:
    """The term `op(*operands)`, with arithmetic on constants done exactly."""
    return _apply(op, tuple([arg if isinstance(arg, Term) else const(arg) for arg in operands]))


@lru_cache(maxsize=1 << 15)
def _apply(op: str, args: tuple[Term, ...]) -> Term:
    _check_arguments(op, args)
    values = [arg.value for arg in args if arg.op == "const"]
    if op in ("add", "mul"):
        total = neutral = fmpq(op == "mul")
        for value in values:
            total = _limited(total + value if op == "add" else total * value)
        rest = [arg for arg in args if arg.op != "const"]
        if total != neutral or not rest:
            rest.insert(next((i for i, arg in enumerate(args) if arg.op == "const"), 0), const(total))
        return rest[0] if len(rest) == 1 else _intern(op, tuple(rest))
    if op in ("pow", "power"):
        base, exponent = args
        if exponent.op == "const" and exponent.value == 1:
            return base
        if len(values) == 2 and exponent.value.q == 1 and (base.value != 0 or exponent.value > 0):
            return const(rational_power(base.value, int(exponent.value.p)))
        return _intern("pow" if exponent.op == "const" else "power", args)
    if op in ("abs", "min", "max") and len(values) == len(args):
        return const(abs(values[0]) if op == "abs" else min(values) if op == "min" else max(values))
    if op == "if" and args[0].op == "const":
        return args[1] if args[0].value >= 0 else args[2]
    if op == "floor" and values:
        return const(fmpq(values[0].floor()))
    return _intern(op, args)


def _check_arguments(op: str, args: tuple[Term, ...]) -> None:
    if op not in ARITY or ARITY[op] not in (None, len(args)) or (op in BINDERS and args[1].op != "var"):
        raise InputError(f"cannot apply {op!r} to these {len(args)} arguments")
    finite = args[:2] if op == "integral" else args[:3] if op in BINDERS and args[3].op == "inf" else args
    if any(arg.op in ("inf", "-inf") for arg in finite):
        raise InputError("inf can only be a limit of an integral, or the upper limit of a sum or product")
    if op == "polygamma" and not (args[0].op == "const" and args[0].value in range(MAX_POLYGAMMA + 1)):
        raise LimitError(f"the order of polygamma must be a whole number from 0 to {MAX_POLYGAMMA}")


def rational_power(base: fmpq, exponent: int) -> fmpq:
    if base.height_bits() <= 1:  # 0, 1 or -1
        return base if exponent % 2 or base == 0 else fmpq(1)
    if (base.height_bits() - 1) * abs(exponent) > MAX_BITS:
        raise LimitError(f"a power needs more than {MAX_BITS:,} bits")
    return base**exponent


ZERO, ONE, _MINUS_ONE, PI = const(0), const(1), const(-1), apply("pi")


@lru_cache(maxsize=1 << 13)
def subterms(term: Term) -> tuple[Term, ...]:
    """Each distinct subterm, after its own arguments. Integrals, sums and products are not entered."""
    seen: dict[Term, None] = {}

    def visit(node: Term) -> None:
        if node not in seen:
            for arg in node.args if node.op not in BINDERS else ():
                visit(arg)
            seen[node] = None

    visit(term)
    return tuple(seen)


def substitute(term: Term, replacements: Mapping[Term, Term]) -> Term:
    """Replace subterms, all at once. A bound variable is renamed rather than captured."""
    done = dict(replacements)
    for node in subterms(term):
        if node in done:
            continue
        if node.op in BINDERS:
            body, bound, *limits = node.args
            inner = {old: new for old, new in replacements.items() if bound.name not in old.variables}
            inner = {old: new for old, new in inner.items() if old.variables <= body.variables}
            taken = (body.variables - bound.variables).union(*(new.variables for new in inner.values()))
            renamed = bound
            while renamed.name in taken:
                renamed = var(renamed.name + "_")
            limits = [substitute(limit, replacements) for limit in limits]
            done[node] = apply(node.op, substitute(body, inner | {bound: renamed}), renamed, *limits)
        else:
            args = tuple(done[arg] for arg in node.args)
            done[node] = node if args == node.args else apply(node.op, *args)
    return done[term]


Fact = tuple[Term, bool]  # (h, strict): h has a value, and h > 0 if strict, else h >= 0


def is_whole(term: Term) -> Fact:
    """The fact that `term` is a whole number. Being an ordinary fact, it is kept or dropped like any other."""
    return apply("floor", term) - term, False


@dataclass(frozen=True)
class Relation:
    left: Term
    op: str  # one of < <= > >= ==
    right: Term

    def facts(self) -> tuple[Fact, ...]:
        """The same statement as sign conditions."""
        above, below = self.left - self.right, self.right - self.left
        signs = {">": [above], ">=": [above], "<": [below], "<=": [below], "==": [above, below]}[self.op]
        return tuple((term, self.op in ("<", ">")) for term in signs)
