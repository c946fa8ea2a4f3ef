"""The values of real formulas, and whether they have any."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from operator import add, mul

from flint import arb, fmpq

from verify.errors import InputError
from verify.kernel.reals import terms as formulas
from verify.kernel.reals.parser import parse_term
from verify.prover.explaining.printing import to_text
from verify.prover.witnesses.balls import NAN, Program, operate
from verify.theory.evaluation.linear import Linear
from verify.theory.evaluation.numbers import RATIONAL, Number, Real, closed_formula, is_zero, nonnegative, unknown
from verify.theory.evaluation.truth import Doubt, Truth, UndecidedError, settled

StandIn = Callable[[fmpq], Number] | None  # a rational function that replaces exp
_MAX_EXPANDED_POWER = 64
_PARTIAL = ("pow", "power", "log", "loggamma", "polygamma", "lambertw")  # may lack a value
_MAX, _MIN, _RECIPROCAL, _EXP = map(parse_term, ("max(x0, x1)", "min(x0, x1)", "1/x0", "exp(x0)"))
_ONE = fmpq(1)


class _NoValueError(Exception):
    """The formula certainly has no value."""


def value(formula: formulas.Term, args: Sequence[Number], exp: StandIn) -> Number:
    if args and type(a := args[0]) in RATIONAL and type(b := args[-1]) in RATIONAL:  # nearly every call is one of these
        if formula is _MAX or formula is _MIN:
            return a if ((a - b).numerator >= 0) == (formula is _MAX) else b
        if formula is _RECIPROCAL and a:
            return a if a == 1 else _ONE / a
        if formula is _EXP:
            return exp(fmpq(a)) if exp else Real(arb(a).exp(), "exp", (a,)) if a else 1
    try:
        return _evaluated(formula, args, exp)
    except _NoValueError:
        at = "".join(f", where x{index} = {arg}" for index, arg in enumerate(args) if type(arg) in RATIONAL)
        return unknown(f"{to_text(formula)} has no value{at}")
    except (UndecidedError, formulas.LimitError) as error:
        return unknown(str(error))


def has_value(formula: formulas.Term, args: Sequence[Number], exp: StandIn) -> Truth:
    try:
        _evaluated(formula, args, exp)
    except _NoValueError:
        return False
    except (UndecidedError, formulas.LimitError) as error:
        return Doubt(str(error))
    return True


def _evaluated(formula: formulas.Term, args: Sequence[Number], exp: StandIn) -> Number:
    op = formula.op
    if op == "var":
        return args[int(formula.name[1:])]
    if op == "const":
        return formula.value
    if op in formulas.BINDERS:
        closed = {formulas.var(name): closed_formula(args[int(name[1:])]) for name in formula.variables}
        return _closed_binder(formulas.substitute(formula, closed))
    if op == "if":
        test, first, second = formula.args
        return _evaluated(first if settled(nonnegative(_evaluated(test, args, exp))) else second, args, exp)
    operands = [_evaluated(arg, args, exp) for arg in formula.args]
    if op in ("add", "mul"):
        return reduce(add if op == "add" else mul, operands)
    if op == "max":
        return larger(*operands)
    if op == "min":
        return larger(operands[0] * -1, operands[1] * -1) * -1
    if op == "abs":
        return larger(operands[0], operands[0] * -1)
    if op in ("pow", "power"):
        return _power(*operands)
    if op in ("log", "loggamma", "polygamma") and settled(nonnegative(operands[-1] * -1)):
        raise _NoValueError
    if op == "exp" and exp:
        if type(operands[0]) not in RATIONAL:
            raise UndecidedError("the stand-in for exp needs a rational argument")
        return exp(fmpq(operands[0]))
    return _enclosed(op, *operands)


def larger(a: Number, b: Number) -> Number:
    if type(a) in RATIONAL and type(b) in RATIONAL:
        return a if (a - b).numerator >= 0 else b
    order = nonnegative(a + b * -1)
    return _enclosed("max", a, b) if type(order) is Doubt else a if settled(order) else b


def _power(base: Number, exponent: Number) -> Number:
    is_whole = type(exponent) in RATIONAL and exponent.denominator == 1
    if settled(is_zero(base)):
        if settled(nonnegative(exponent * -1)):
            raise _NoValueError
        return 0
    if is_whole and type(base) in RATIONAL:
        return formulas.rational_power(fmpq(base), int(exponent))
    if is_whole and abs(exponent) <= _MAX_EXPANDED_POWER:
        return reduce(mul, [base if exponent > 0 else _enclosed("pow", base, -1)] * abs(int(exponent)), 1)
    if type(exponent) in RATIONAL and not is_whole and not settled(nonnegative(base)):
        raise _NoValueError
    return _enclosed("pow" if type(exponent) in RATIONAL else "power", base, exponent)


def _enclosed(op: str, *operands: Number) -> Number:
    if any(type(operand) is Linear for operand in operands):
        raise UndecidedError("a quantified number does not enter linearly")
    ball = operate(op, [operand.ball if type(operand) is Real else fmpq(operand) for operand in operands])
    if ball is NAN and op in _PARTIAL and not (op == "pow" and operands[1] == -1):
        raise UndecidedError(f"balls cannot tell whether a {op} has a value")
    return Real(ball, op, operands) if type(ball) is arb else ball


@lru_cache(maxsize=1 << 12)
def _closed_binder(formula: formulas.Term) -> Number:
    try:
        ball = Program([formula])({})[0]
    except InputError as error:
        raise UndecidedError(str(error)) from None
    if ball is NAN:
        raise UndecidedError(f"no bounds were found for {to_text(formula)}")
    return Real(ball, "formula", (formula,)) if type(ball) is arb else ball
