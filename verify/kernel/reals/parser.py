"""The formula language. Text is only ever read as a formula: nothing is evaluated as Python."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from types import MappingProxyType
from typing import Any, TypeVar, cast

from flint import fmpq, fmpz

from verify.errors import InputError, printable
from verify.kernel.reals.terms import ARITY, BINDERS, PI, ZERO, Relation, Term, apply, const, substitute, var

VERSION = 2  # of the language and of certificates
MAX_LENGTH = 200_000
MAX_NESTING = 100


@dataclass(frozen=True)
class Definition:
    """A named function or, with no parameters, a named constant."""

    parameters: tuple[str, ...]
    body: Term

    @property
    def variables(self) -> frozenset[str]:
        """Those that the body takes from its surroundings."""
        return self.body.variables.difference(self.parameters)


Names = Mapping[str, Definition]
NO_NAMES: Names = MappingProxyType({})
_X = var("x")
_BUILT_IN = {name: Definition(("x",), apply(name, _X)) for name in ("exp", "log", "abs", "sin", "cos", "atan")} | {
    "ln": Definition(("x",), apply("log", _X)),
    "sqrt": Definition(("x",), _X ** fmpq(1, 2)),
    "tan": Definition(("x",), apply("sin", _X) / apply("cos", _X)),
    "e": Definition((), apply("exp", 1)),
    "pi": Definition((), PI),
}
RESERVED = frozenset(_BUILT_IN) | {"min", "max", "integral", "piecewise", "inf"}
# Version 2 reserves no name: each of these gives way to a user's definition, and a function to a variable.
_RECIPROCAL_GAMMA = "piecewise({0} > 0, exp(-loggamma({0})), sin(pi*({0}))*exp(loggamma(1 - ({0})))/pi)"
DERIVED = {
    "asin": ("x", "2*atan(x/(1 + sqrt(1 - x^2)))"),
    "acos": ("x", "pi/2 - asin(x)"),
    "sinh": ("x", "(exp(x) - exp(-x))/2"),
    "cosh": ("x", "(exp(x) + exp(-x))/2"),
    "tanh": ("x", "1 - 2/(exp(2*x) + 1)"),
    "log2": ("x", "log(x)/log(2)"),
    "log10": ("x", "log(x)/log(10)"),
    "erf": ("x", "1 - erfc(x)"),
    "ceil": ("x", "-floor(-x)"),
    "gamma": ("x", "piecewise(x > 0, exp(loggamma(x)), pi/(sin(pi*x)*exp(loggamma(1 - x))))"),
    "factorial": ("x", "gamma(x + 1)"),
    "binomial": (
        "nk",
        f"piecewise(n > -1, exp(loggamma(n + 1))*{_RECIPROCAL_GAMMA.format('n - k + 1')}, "
        f"(-1)^k*gamma(k - n)*exp(-loggamma(-n)))*{_RECIPROCAL_GAMMA.format('k + 1')}",
    ),
    "euler_gamma": ("", "-polygamma(0, 1)"),
}
_PRIMITIVE = ("floor", "erfc", "lambertw", "loggamma", "polygamma")
UNRESERVED = frozenset((*DERIVED, *_PRIMITIVE, "sum", "prod"))
_RELATIONS = ("<", "<=", ">", ">=", "==", "!=")
SPELLINGS = {"**": "^", "=": "==", "\u2264": "<=", "\u2265": ">=", "\u2260": "!=", "\u2212": "-", "\u03c0": "pi"}
NUMBER = re.compile(r"(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,9}))?")
_AMBIGUOUS = re.compile(r"(?!1e)[0-9]+e[-+][12]")  # in e/(2e-1), nobody means 0.2
# Only letters that a reader tells apart: Unicode has superscript ones, and many that look like e, x or each other.
_LETTER = "A-Za-z_α-ξρ-ωϑϕϵΓΔΘΛΞΠΣΦΨΩℓ"  # noqa: RUF001
NAME = re.compile(f"[{_LETTER}][{_LETTER}0-9]*")
_TOKEN = re.compile(rf"{NUMBER.pattern}|{NAME.pattern}|\*\*|[<>=!]=|\S")
_Result = TypeVar("_Result")


class _Parser:
    def __init__(self, text: str, names: Names, version: int) -> None:
        self.names, self.index, self.nesting = {**names, **_BUILT_IN}, 0, 0
        self.version, self.unreserved = version, UNRESERVED.difference(names) if version > 1 else frozenset()
        matches = list(_TOKEN.finditer(text))
        self.tokens = [SPELLINGS.get(match[0], match[0]) for match in matches] + [""]
        self.columns = [match.start() for match in matches] + [len(text)]

    def take(self, *options: str) -> str:
        token = self.tokens[self.index] if self.tokens[self.index] in options else ""
        self.index += bool(token)
        return token

    def expect(self, *options: str) -> str:
        if token := self.take(*options):
            return token
        raise self.unexpected(" or ".join(map(repr, options)))

    def unexpected(self, wanted: str) -> InputError:
        token = self.tokens[self.index]
        return InputError(f"expected {wanted}, found {repr(token[:30]) if token else 'the end'}")

    def relations(self) -> tuple[Relation, ...]:
        if self.version == 1:
            return self.chain([self.sum()])
        links = [*self.clause()]
        while self.take("and"):
            links += self.clause()
        if self.tokens[self.index] == ",":  # 0 < a, b < 1 has two readings
            raise InputError("a list can only start a relation, as in 'a, b > 0'; join relations with 'and'")
        return tuple(links)

    def clause(self) -> tuple[Relation, ...]:
        if self.tokens[self.index : self.index + 2] != ["integer", "("] or "integer" in self.names:
            lefts = [self.sum()]
            while lefts[-1].op == "var" and self.take(","):  # only variables, so that 1,5 stays an error
                if not NAME.fullmatch(self.tokens[self.index]) or self.tokens[self.index + 1] not in (",", *_RELATIONS):
                    raise self.unexpected("a list of variables, as in 'a, b > 0'")
                lefts.append(self.sum())
            return self.chain(lefts)
        self.index += 2
        terms = [self.sum()]
        while self.take(","):
            terms.append(self.sum())
        self.expect(")")
        return tuple(Relation(apply("floor", term), ">=", term) for term in terms)

    def chain(self, lefts: list[Term]) -> tuple[Relation, ...]:
        links: list[Relation] = []
        while op := (self.take if links else self.expect)(*_RELATIONS):
            right = self.sum()
            for a in lefts:
                links.append(Relation(apply("abs", a - right), ">", ZERO) if op == "!=" else Relation(a, op, right))
            lefts = [right]
        return tuple(links)

    def sum(self) -> Term:
        parts = [self.product()]
        while op := self.take("+", "-"):
            parts.append(self.product() if op == "+" else -self.product())
        return apply("add", *parts)

    def product(self) -> Term:
        parts = [self.factor()]
        while op := self.take("*", "/"):
            parts.append(self.factor() if op == "*" else self.factor() ** -1)
        return apply("mul", *parts)

    def factor(self) -> Term:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise InputError(f"the formula is nested more than {MAX_NESTING} levels deep")
        if sign := self.take("-", "+"):
            term = -self.factor() if sign == "-" else self.factor()
        else:
            term = self.atom()
            term = term ** self.factor() if self.take("^") else term
        self.nesting -= 1
        return term

    def atom(self) -> Term:
        token = self.tokens[self.index]
        if not (token == "(" or NAME.fullmatch(token) or NUMBER.fullmatch(token)):
            raise self.unexpected("a number, a name or '('")
        if _AMBIGUOUS.fullmatch(token):
            raise InputError(f"{token:.30} is ambiguous: write a decimal, or {token.replace('e', '*e'):.31}")
        self.index += 1
        if number := NUMBER.fullmatch(token):
            return const(fmpq(fmpz(number[1] + number[2]))) * const(10) ** (int(number[3] or 0) - len(number[2]))
        if token != "(" and not self.take("("):
            is_known = token in self.names or token in RESERVED or (token == "euler_gamma" and self.version > 1)
            return self.call(token, []) if is_known else var(token)
        term = self.sum() if token == "(" else self.arguments(token)
        self.expect(")")
        return term

    def arguments(self, name: str) -> Term:
        if name == "piecewise":
            condition, *others = self.chain([self.sum()])
            if others or condition.op == "==":
                raise InputError("the condition of piecewise must be one inequality")
            [(sign, strict)], first, second = condition.facts(), self.next_argument(), self.next_argument()
            return apply("if", -sign, second, first) if strict else apply("if", sign, first, second)
        if name not in self.names and name not in RESERVED and name not in self.unreserved:
            self.index -= 2
            raise self.unknown_function(name[:30])
        start, args = self.index, [self.sum()]
        leading = self.tokens[start : self.index + 2]  # of a binder: the body, a comma and the variable
        while self.tokens[self.index] == ",":
            args.append(self.next_argument())
        if name in BINDERS and name not in self.names and len(args) > 1:
            for word in leading:
                if word in self.names and args[1].name in self.names[word].variables:
                    raise InputError(f"the {name} would capture the {args[1].name} in {word}; rename its variable")
        return self.call(name, args)

    def unknown_function(self, name: str) -> InputError:
        from difflib import get_close_matches

        if name == "integer":
            return InputError("integer(n) is a condition, and cannot stand inside a formula")
        known = RESERVED.union(self.unreserved, self.names) - {"inf", "euler_gamma"}
        known -= {word for word, definition in self.names.items() if not definition.parameters}
        nearest = get_close_matches(name.lower().replace("arc", "a"), sorted(known), n=1) if len(name) > 1 else []
        hint = f"did you mean {nearest[0]}?" if nearest else "a product needs '*'"
        return InputError(f"unknown function {name!r} ({hint}). The functions are {', '.join(sorted(known))}")

    def next_argument(self) -> Term:
        self.expect(",")
        if self.tokens[self.index : self.index + 2] == ["-", "inf"]:
            return apply(self.take("-") + self.take("inf"))
        return apply("inf") if self.take("inf") else self.sum()

    def call(self, name: str, args: list[Term]) -> Term:
        if name in ("min", "max") and len(args) >= 2:
            while len(args) > 1:
                args.append(apply(name, args.pop(0), args.pop(0)))
            return args[0]
        if name in self.names:
            return _expanded(name, self.names[name], args)
        if name in DERIVED or name in _PRIMITIVE:
            return function(name, *args)
        if name in BINDERS and len(args) == 4 and args[1].op == "var":
            return apply(name, *args)
        usage = {"integral": "integral(f, x, a, b)", "sum": "sum(f, k, a, b)", "prod": "prod(f, k, a, b)"}
        usage |= {
            "inf": "inf only as a limit of an integral, sum or product",
            "piecewise": "piecewise(condition, a, b)",
        }
        raise InputError(f"write {usage.get(name, name + '(a, b, ...)')}")


def _expanded(name: str, definition: Definition, args: Sequence[Term]) -> Term:
    if len(args) != len(definition.parameters):
        raise InputError(f"{name} takes {len(definition.parameters)} argument(s), not {len(args)}")
    values = dict(zip(map(var, definition.parameters), args, strict=True))
    return substitute(definition.body, values) if args else definition.body


@cache
def derived(name: str) -> Definition:
    parameters, text = DERIVED[name]
    return Definition(tuple(parameters), parse_term(text))


def function(name: str, *args: Term) -> Term:
    """A built-in function of a fixed number of arguments, or a constant, by its name in formulas."""
    if name not in _PRIMITIVE:
        return _expanded(name, _BUILT_IN.get(name) or derived(name), args)
    if len(args) != ARITY[name]:
        raise InputError(f"{name} takes {ARITY[name]} argument(s), not {len(args)}")
    return apply(name, *args)


def _parse(text: str, names: Names, version: int, rule: Callable[[_Parser], _Result]) -> _Result:
    if not isinstance(text, str):
        raise InputError(f"a formula must be text, not the {type(text).__name__} {text!r:.60}")
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula is longer than {MAX_LENGTH:,} characters")
    parser = _Parser(text, names, version)
    try:
        result = rule(parser)
        if parser.tokens[parser.index]:
            raise parser.unexpected("an operator or the end")
    except InputError as error:
        column = parser.columns[parser.index]
        before, after = printable(text[max(column - 40, 0) : column]), printable(text[column : column + 30])
        raise type(error)(f"{error}, at column {column + 1}:\n  {before}{after}\n  {' ' * len(before)}^") from None
    return result


@lru_cache(maxsize=1 << 12)
def _parse_without_names(text: str, version: int, rule: Callable[[_Parser], Any]) -> Any:
    return _parse(text, NO_NAMES, version, rule)


def _read(text: str, names: Names, version: int, rule: Callable[[_Parser], _Result]) -> _Result:
    """Proofs repeat their numbers and conditions many times."""
    if names or type(text) is not str:
        return _parse(text, names, version, rule)
    return cast(_Result, _parse_without_names(text, version, rule))


def parse_term(text: str, names: Names = NO_NAMES, *, version: int = VERSION) -> Term:
    return _read(text, names, version, _Parser.sum)


def parse_relations(text: str, names: Names = NO_NAMES, *, version: int = VERSION) -> tuple[Relation, ...]:
    """The links of a chain such as `0 <= x < 1`, or of several, as in `integer(n) and a, b > 0`."""
    return _read(text, names, version, _Parser.relations)


def as_variables(words: Iterable[str]) -> dict[str, Definition]:
    """The names under which these words are read as variables. Only one would otherwise be a constant."""
    return {word: Definition((), var(word)) for word in words if word == "euler_gamma"}


def parse_definition(text: str, names: Names = NO_NAMES, *, version: int = 1) -> tuple[str, Definition]:
    """Read `g(y) = ...` or `c = ...`. The body may use only its parameters and `names`.

    The default version is that of theory files, in which `floor` or `gamma` can only be the theory's own function.
    """
    head, _, formula = text.partition("=") if isinstance(text, str) else ("", "", "")
    shape = re.fullmatch(r"\s*(\w+)\s*(?:\(([\w\s,]*)\)\s*)?", head)
    words = [shape[1], *map(str.strip, shape[2].split(",") if shape[2] else [])] if shape else [""]
    if not all(map(NAME.fullmatch, words)) or len(set(words)) < len(words) or RESERVED.intersection(words):
        raise InputError(f"a definition reads 'name(x, y) = formula', with distinct names not built in: {text!r:.80}")
    name, *parameters = words
    visible = {key: value for key, value in names.items() if key not in parameters}
    body = parse_term(formula, visible | as_variables(parameters), version=version)
    if unknown := sorted(body.variables - set(parameters)):
        raise InputError(f"the definition of {name} uses the unknown name {unknown[0]!r}")
    return name, Definition(tuple(parameters), body)
