"""Terms as text in the formula language."""

from flint import fmpq, fmpz

from verify.errors import InputError
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import INF, NEG_INF, Interval
from verify.kernel.reals.parser import MAX_LENGTH, as_variables, derived, parse_term
from verify.kernel.reals.terms import ONE, LimitError, Relation, Term, apply, is_whole

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
# The defined functions that are written by name, as their definitions are hard to read; by their outermost operator.
_BY_NAME = {"if": ("gamma",), "add": ("acos",), "mul": ("binomial", "asin", "ceil", "euler_gamma")}


def to_text(item: Term | Relation) -> str:
    """Text that parses back to the same term or relation."""
    if isinstance(item, Relation):
        if item.op == ">=" and item.left.op == "floor" and item.left.args[0] is item.right:
            return f"integer({to_text(item.right)})"
        return f"{to_text(item.left)} {item.op} {to_text(item.right)}"
    for literal in (False, True):
        if parse_term(text := _text(item, _SUM, literal), as_variables(item.variables)) is item:
            return text
    raise InputError(f"this formula has a name that the formula language cannot read: {text[:80]}")


def readable(term: Term, limit: int = 110) -> str:
    """Text for people, cut short in the middle when long."""
    try:
        text = _text(term, _SUM, literal=False)
    except LimitError:
        return "(a very long formula)"
    return text if len(text) <= limit else f"{text[: limit * 2 // 3]} ... {text[-limit // 4 :]}"


def condition_text(term: Term, strict: bool) -> str:
    if not strict and term.op == "add" and term.args[0].op == "floor" and is_whole(term.args[0].args[0])[0] is term:
        return f"integer({readable(term.args[0].args[0])})"
    return f"{readable(term)} {'>' if strict else '>='} 0"


def domain_text(goal: Goal) -> str:
    """The goal's domain, or '' when it is everything."""
    parts, facts = [], [fact for fact in goal.facts if fact[0].variables]
    for name, (lo, hi) in sorted(goal.box.items()):
        signs = []
        for end in (Interval(lo, INF), Interval(NEG_INF, hi)):  # a strict fact that only opens this end is shown here
            opening = [fact for fact in facts if fact[1] and Goal(ONE).assuming([fact]).box == {name: end}]
            facts = [fact for fact in facts if fact not in opening]
            signs.append("<" if opening else "<=")
        if lo is NEG_INF or hi is INF:
            above = f"{name} {signs[0].replace('<', '>')} {_short(lo)}"
            parts.append(f"{name} {signs[1]} {_short(hi)}" if lo is NEG_INF else above)
        else:
            parts.append(f"{_short(lo)} {signs[0]} {name} {signs[1]} {_short(hi)}")
    return ", ".join([*parts, *(condition_text(*fact) for fact in facts)])


def _short(end: fmpq) -> str:
    if end is INF or end is NEG_INF or len(text := number_text(end)) <= 20:
        return repr(end) if end is INF or end is NEG_INF else text
    return f"~{float(end):.12g}" if abs(end) < 10**300 else f"{text[:10]}..."


def number_text(value: fmpq) -> str:
    """A fraction, or a decimal where that is exact and the more familiar form."""
    places = next((k for k in range(1, 41) if 10**k % value.q == 0), 0)
    return decimal_text(value, places) if places and value.q > 16 and value.q % 5 == 0 else str(value)


def decimal_text(value: fmpq, places: int) -> str:
    """A multiple of 10^-places as a decimal."""
    digits = str(abs(value * fmpz(10) ** places).floor()).zfill(places + 1)
    return ("-" if value < 0 else "") + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def _text(term: Term, context: int, literal: bool) -> str:
    text, level = _literal(term) if literal and term.op in ("add", "mul") else _familiar(term, literal)
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the formula is longer than {MAX_LENGTH:,} characters when written out")
    return f"({text})" if level < context else text


def _literal(term: Term) -> tuple[str, int]:
    if term.op == "add":
        return " + ".join(_text(arg, _PRODUCT, True) for arg in term.args), _SUM
    return "*".join(_text(arg, _POWER, True) for arg in term.args), _PRODUCT


def _familiar(term: Term, literal: bool) -> tuple[str, int]:
    op, args = term.op, term.args
    if not literal and (call := _call(term)):
        name, given = call
        return f"{name}({', '.join(_text(arg, _SUM, False) for arg in given)})" if given else name, _ATOM
    if op == "const":
        text = number_text(term.value)
        return text, _SUM if term.value < 0 else _PRODUCT if "/" in text else _ATOM
    if not args or (op == "exp" and args[0] is ONE):
        return term.name or ("e" if args else op), _ATOM
    if op == "add":
        text = _text(args[0], _PRODUCT if args[0].op == "add" else _SUM, False)
        for arg in args[1:]:
            positive = None if _call(arg) else _negated(arg)
            text += f" - {_text(positive, _PRODUCT, False)}" if positive else f" + {_text(arg, _PRODUCT, False)}"
        return text, _SUM
    if op == "mul":
        return _product(term)
    if op == "pow" and args[1].value == fmpq(1, 2):
        return f"sqrt({_text(args[0], _SUM, literal)})", _ATOM
    if op == "pow" and args[1].value == -1:
        return f"1/{_text(args[0], _POWER, literal)}", _PRODUCT
    if op in ("pow", "power"):
        return f"{_text(args[0], _ATOM, literal)}^{_text(args[1], _ATOM, literal)}", _POWER
    parts = [_text(arg, _SUM, literal) for arg in args]
    if op == "if":
        return f"piecewise({parts[0]} >= 0, {parts[1]}, {parts[2]})", _ATOM
    return f"{op}({', '.join(parts)})", _ATOM


def _call(term: Term) -> tuple[str, list[Term]] | None:
    """The defined function and the arguments that `term` was built from."""
    for name in _BY_NAME.get(term.op, ()):
        found: dict[str, Term] = {}
        if _matches(derived(name).body, term, found):
            return name, [found[parameter] for parameter in derived(name).parameters]
    return None


def _matches(pattern: Term, term: Term, found: dict[str, Term]) -> bool:
    if pattern.op == "var":
        return found.setdefault(pattern.name, term) is term
    if not pattern.variables or (pattern.op, len(pattern.args)) != (term.op, len(term.args)):
        return pattern is term
    return all(_matches(*pair, found) for pair in zip(pattern.args, term.args, strict=True))


def _negated(term: Term) -> Term | None:
    """-term, if `term` starts with a minus sign."""
    lead, *rest = term.args if term.op == "mul" else (term,)
    return apply("mul", -lead.value, *rest) if lead.op == "const" and lead.value < 0 else None


def _product(term: Term) -> tuple[str, int]:
    if positive := _negated(term):
        return f"-{_text(positive, _PRODUCT, False)}", _SUM
    text = ""
    for arg in term.args:
        if arg.op == "pow" and arg.args[1].value == -1:
            text += f"{'' if text else '1'}/{_text(arg.args[0], _POWER, False)}"
        elif text and arg.op == "const" and arg.value.p == 1:
            text += f"/{arg.value.q}"
        else:
            text += f"{'*' if text else ''}{_text(arg, _POWER, False)}"
    return text, _PRODUCT
