"""The formula language. Text is only ever read as a formula: nothing is evaluated as Python."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TypeVar

from flint import fmpq, fmpz

from verify.errors import InputError, printable
from verify.kernel.reals.terms import PI, ZERO, Relation, Term, apply, const, substitute, var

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
    def __init__(self, text: str, names: Names) -> None:
        self.names, self.index, self.nesting = {**names, **_BUILT_IN}, 0, 0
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
        left = self.sum()
        links: list[Relation] = []
        while op := (self.take if links else self.expect)(*_RELATIONS):
            right = self.sum()
            links.append(Relation(apply("abs", left - right), ">", ZERO) if op == "!=" else Relation(left, op, right))
            left = right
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
            return self.call(token, []) if token in self.names or token in RESERVED else var(token)
        term = self.sum() if token == "(" else self.arguments(token)
        self.expect(")")
        return term

    def arguments(self, name: str) -> Term:
        if name == "piecewise":
            condition, *others = self.relations()
            if others or condition.op == "==":
                raise InputError("the condition of piecewise must be one inequality")
            [(sign, strict)], first, second = condition.facts(), self.next_argument(), self.next_argument()
            return apply("if", -sign, second, first) if strict else apply("if", sign, first, second)
        if name not in self.names and name not in RESERVED:
            self.index -= 2
            raise InputError(f"unknown function {name[:30]!r} (a product needs '*')")
        start, args = self.index, [self.sum()]
        leading = self.tokens[start : self.index + 2]  # of an integral: the integrand, a comma and the variable
        while self.tokens[self.index] == ",":
            args.append(self.next_argument())
        if name == "integral" and len(args) > 1:
            for word in leading:
                if word in self.names and args[1].name in self.names[word].variables:
                    raise InputError(f"the integral would capture the {args[1].name} in {word}; rename its variable")
        return self.call(name, args)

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
        if name == "integral" and len(args) == 4 and args[1].op == "var":
            return apply(name, *args)
        if name not in self.names:
            usage = {"integral": "integral(f, x, a, b)", "inf": "inf only as a limit of an integral"}
            usage["piecewise"] = "piecewise(condition, a, b)"
            raise InputError(f"write {usage.get(name, name + '(a, b, ...)')}")
        parameters, body = self.names[name].parameters, self.names[name].body
        if len(args) != len(parameters):
            raise InputError(f"{name} takes {len(parameters)} argument(s), not {len(args)}")
        return substitute(body, dict(zip(map(var, parameters), args, strict=True))) if args else body


def _parse(text: str, names: Names, rule: Callable[[_Parser], _Result]) -> _Result:
    if not isinstance(text, str):
        raise InputError(f"a formula must be text, not the {type(text).__name__} {text!r:.60}")
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula is longer than {MAX_LENGTH:,} characters")
    parser = _Parser(text, names)
    try:
        result = rule(parser)
        if parser.tokens[parser.index]:
            raise parser.unexpected("an operator or the end")
    except InputError as error:
        column = parser.columns[parser.index]
        before, after = printable(text[max(column - 40, 0) : column]), printable(text[column : column + 30])
        raise type(error)(f"{error}, at column {column + 1}:\n  {before}{after}\n  {' ' * len(before)}^") from None
    return result


def parse_term(text: str, names: Names = NO_NAMES) -> Term:
    return _parse(text, names, _Parser.sum)


def parse_relations(text: str, names: Names = NO_NAMES) -> tuple[Relation, ...]:
    """The links of a chain such as `0 <= x < 1`."""
    return _parse(text, names, _Parser.relations)


def parse_definition(text: str, names: Names = NO_NAMES) -> tuple[str, Definition]:
    """Read `g(y) = ...` or `c = ...`. The body may use only its parameters and `names`."""
    head, _, formula = text.partition("=") if isinstance(text, str) else ("", "", "")
    shape = re.fullmatch(r"\s*(\w+)\s*(?:\(([\w\s,]*)\)\s*)?", head)
    words = [shape[1], *map(str.strip, shape[2].split(",") if shape[2] else [])] if shape else [""]
    if not all(map(NAME.fullmatch, words)) or len(set(words)) < len(words) or RESERVED.intersection(words):
        raise InputError(f"a definition reads 'name(x, y) = formula', with distinct names not built in: {text!r:.80}")
    name, *parameters = words
    body = parse_term(formula, {key: value for key, value in names.items() if key not in parameters})
    if unknown := sorted(body.variables - set(parameters)):
        raise InputError(f"the definition of {name} uses the unknown name {unknown[0]!r}")
    return name, Definition(tuple(parameters), body)
