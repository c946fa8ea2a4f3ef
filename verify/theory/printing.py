"""Terms as text, with the author's names. A term is in normal form, so it may be arranged differently."""

import re

from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import FALSE, ONE, TRUE, ZERO, Term
from verify.prover import to_text
from verify.theory.shapes import denied, is_given, short_name, spine

_LOOSE, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(5)
_LONGEST = 400


def show(term: Term) -> str:
    text = _text(term, _LOOSE)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}..."


def name_of(variable: Term) -> str:
    name = short_name(variable)
    return f"({name})" if "," in name else name or "_"


def _text(term: Term, context: int) -> str:
    text, level = _with_level(term)
    return f"({text})" if level < context else text


def _with_level(term: Term) -> tuple[str, int]:
    args = term.args
    match term.op:
        case "var":
            return name_of(term), _ATOM
        case "def":
            return term.data, _ATOM
        case "apply":
            return _call(term), _ATOM
        case "fun" | "all":
            x, body = _opened(term if term.op == "fun" else args[0])
            return f"{'fun' if term.op == 'fun' else 'forall'} {name_of(x)}. {_text(body, _LOOSE)}", _LOOSE
        case "add" | "mul":
            return _polynomial(term)
        case ">=" | "=":
            return _comparison(args[0], term.op), _COMPARISON
        case "same" | "cons":
            return f"{_text(args[0], _SUM)} {'=' if term.op == 'same' else '::'} {_text(args[1], _SUM)}", _COMPARISON
        case "if":
            return _choice(term)
        case "value" | "has_value":
            formula = re.sub(r"\bx(\d+)\b", lambda match: _text(args[int(match[1])], _ATOM), to_text(term.data))
            formula = re.sub(r"(\w)\(\(([^()]*)\)\)", r"\1(\2)", formula)
            level = _PRODUCT if term.data.op in ("pow", "power") else _SUM if term.data.op in ("add", "mul") else _ATOM
            return (formula, level) if term.op == "value" else (f"{formula} has a value", _COMPARISON)
    listed = ", ".join(_text(arg, _LOOSE) for arg in args)
    return {"pair": f"({listed})", "empty": "[]"}.get(term.op, f"{term.op}({listed})" if args else term.op), _ATOM


def _opened(function: Term) -> tuple[Term, Term]:
    taken = {name_of(x) for x in function.free}
    name = next(name for index in range(1, len(taken) + 2) if (name := f"v{index}") not in taken)
    x = tm.var(f"{name}#", function.type.args[0])
    return x, tm.apply(function, x)


def _call(term: Term) -> str:
    """The givens that a definition takes as hidden arguments are left out."""
    head, args = spine(term)
    hidden = [is_given(arg) for arg in args]
    first = int(head.op == "def" and len(head.args) == 2)  # a recursion has them after its first argument
    end = first
    while (
        head.op == "def" and end < len(args) and hidden[end] and (end == first or args[end - 1].data < args[end].data)
    ):
        end += 1
    shown = ", ".join(_text(arg, _LOOSE) for arg in (*args[:first], *args[end:]))
    return f"{_text(head, _ATOM)}({shown})" if shown else _text(head, _ATOM)


def _polynomial(term: Term) -> tuple[str, int]:
    text = ""
    for atoms, coefficient in sorted(tm.monomials(term).items(), key=lambda item: (item[1] < 0, not item[0])):
        factors = [str(abs(coefficient))] * (abs(coefficient) != 1 or not atoms) + [_text(a, _PRODUCT) for a in atoms]
        text += (" - " if coefficient < 0 else " + ") + " * ".join(factors)
    text = text.removeprefix(" + ").replace(" - ", "-", text.startswith(" - ")) or "0"
    return text, _ATOM if text.isdecimal() else _SUM if term.op == "add" or term.data < 0 else _PRODUCT


def _comparison(difference: Term, op: str) -> str:
    left = tm.add(*(tm.mul(tm.number(c), *atoms) for atoms, c in tm.monomials(difference).items() if c > 0))
    return f"{_text(left, _SUM)} {op} {_text(tm.sub(left, difference), _SUM)}"


def _choice(term: Term) -> tuple[str, int]:
    test, a, b = term.args
    if denied(term) and test.op in (">=", "="):
        return _comparison(test.args[0], "<" if test.op == ">=" else "!="), _COMPARISON
    if denied(term):
        return f"not {_text(test, _COMPARISON)}", _LOOSE
    if a in (TRUE, FALSE, ZERO) and b not in (TRUE, FALSE, ZERO):
        test, a, b = tm.negate(test), b, a
    if (a, b) == (ONE, ZERO):
        return f"[{_text(test, _LOOSE)}]", _ATOM
    if b in (TRUE, FALSE):
        return f"{_text(test, _COMPARISON)} {'->' if b is TRUE else 'and'} {_text(a, _COMPARISON)}", _LOOSE
    return f"if {_text(test, _LOOSE)} then {_text(a, _LOOSE)} else {_text(b, _LOOSE)}", _LOOSE
