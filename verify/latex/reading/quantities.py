"""One side of a relation as a term with variables, in which the text's own definitions are written out.

What has a value but no formula, such as `\\Pr[A]`, `|S|` or an unknown `f(x)`, becomes an unknown of its own.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.parser import RESERVED
from verify.kernel.reals.terms import PI, ZERO, Relation, Term, apply, substitute, subterms, var
from verify.latex.reading.expressions import MAX_SYMBOLS, Parser, Reading, Side
from verify.latex.reading.factors import Symbols
from verify.latex.reading.names import Name, group_end, is_applied, letter, lone_name, name_at, spelled, split
from verify.latex.reading.operations import E, UnreadableError, call
from verify.latex.reading.symbols import FURTHER_FUNCTIONS, TEXT, Symbol, is_numeral

_HEADS = re.compile(r"\\(Pr|deg|dim|det|math(bb|cal|sf|tt|it|scr|frak)|text (\w[\w-]*|\\\w+ ?\{?\w+\}?))")
_ORDERS = ("O", "o", "Omega", "omega", "Theta", "O_tilde", "Omega_tilde", "Theta_tilde")
_USUAL_FUNCTIONS = frozenset({"f", "g", "h", "F", "G", "H", "E", "P", "phi", "varphi", "psi", "Phi", "Psi"})
_FURTHER = tuple(f"\\{name}" for name in FURTHER_FUNCTIONS)
_STARTS = ("\\sum", "\\prod", "\\int", "\\|", "\\langle", *_FURTHER)
_MAX_DEFINITION_DEPTH = 12


class OrderTermError(UnreadableError):
    """The side only gives an order of growth."""


@dataclass(frozen=True, eq=False)
class Definition:
    """A constant, or a function of `parameters`, which is valid where `domain` holds.

    Its body is read with the glossary of its own place. A family such as `F_t(x)` has its index as first parameter.
    """

    parameters: tuple[str, ...]
    body: Symbols
    glossary: "Glossary"
    domain: tuple[Relation, ...] = ()
    read: "dict[frozenset[Reading], Quantity]" = field(default_factory=dict, init=False)

    def quantity(self, readings: frozenset[Reading] = frozenset()) -> "Quantity":
        if readings not in self.read:
            self.read[readings] = parse_quantity(self.body, self.glossary.binding(*self.parameters), readings)
        return self.read[readings]


@dataclass(frozen=True)
class Glossary:
    """What is known of the letters. A definition's key ends in `_` for a family, and then in `(` for a function."""

    definitions: Mapping[str, Definition] = field(default_factory=dict)
    numbers: frozenset[str] = frozenset()  # said to be numbers
    plain: frozenset[str] = frozenset()  # seen in the same formula without a bracket after them
    applied: frozenset[str] = frozenset()  # used as functions somewhere in the document
    special: frozenset[str] = frozenset()  # the special functions that the text mentions by name

    def binding(self, *names: str) -> "Glossary":
        kept = {key: value for key, value in self.definitions.items() if key not in names}
        return replace(self, definitions=kept, numbers=self.numbers.union(names), plain=self.plain.union(names))


@dataclass
class Quantity(Side):
    written: Counter[str] = field(default_factory=Counter)  # how often each variable is written
    unknowns: set[str] = field(default_factory=set)
    indices: set[str] = field(default_factory=set)  # the letters inside subscripts and unknowns
    counters: set[str] = field(default_factory=set)  # the variables that its notation takes to be whole
    used: list[Definition] = field(default_factory=list)
    domain: list[Relation] = field(default_factory=list)
    choices: Counter[Reading] = field(default_factory=Counter)
    depth: int = 0


def variable(name: str) -> Term:
    return var(f"{name}_" if name in RESERVED else name)


def slope(term: Term, name: str) -> Term:
    """The kernel's derivative, with each variable exponent written through exp and log first."""
    while power := next((node for node in subterms(term) if node.op == "power" and name in node.variables), None):
        term = substitute(term, {power: apply("exp", power.args[1] * apply("log", power.args[0]))})
    try:
        return derivative(term, name)
    except RejectedError as error:
        raise UnreadableError(str(error)) from None


def parse_quantity(
    symbols: Sequence[Symbol], glossary: Glossary, readings: frozenset[Reading] = frozenset()
) -> Quantity:
    if len(symbols) > MAX_SYMBOLS:
        raise UnreadableError(f"a side has more than {MAX_SYMBOLS} symbols")
    parser = _QuantityParser(symbols, glossary, readings)
    try:
        parser.side()
    except (InputError, RejectedError) as error:
        raise UnreadableError(str(error).partition("\n")[0]) from None
    return parser.quantity


class _QuantityParser(Parser):
    def __init__(self, symbols: Sequence[Symbol], glossary: Glossary, readings: frozenset[Reading]) -> None:
        super().__init__(symbols, readings, "")
        self._side = self.quantity = Quantity()
        self._glossary = glossary
        self._in_bars = False

    def _reads(self, reading: Reading) -> bool:
        if reading in (Reading.DEGREES, Reading.PERCENT):
            return False
        self.quantity.choices[reading] += 1
        return super()._reads(reading)

    def _inner(self, symbols: Sequence[Symbol]) -> Term:
        outer = self._symbols, self._index, self._in_bars
        self._symbols, self._index, self._in_bars = symbols, 0, False
        term = self._sum()
        if self._peek():
            raise self._refusal()
        self._symbols, self._index, self._in_bars = outer
        return term

    def _enclosed(self) -> Symbols:
        """Step over a bracket, and return what it holds."""
        start, self._index = self._index, group_end(self._symbols, self._index)
        if not self._index:
            raise UnreadableError("a bracket is not closed")
        return tuple(self._symbols[start + 1 : self._index - 1])

    def _starts_factor(self) -> bool:
        text = self._peek()
        if text in _STARTS or (text == "|" and not self._in_bars) or _HEADS.fullmatch(text):
            return True
        if is_numeral(text) and self._peek(1) == "^":  # as in k 2^k
            return True
        return bool(name_at(self._symbols, self._index)) or super()._starts_factor()

    def _atom(self) -> Term:
        text, start = self._peek(), self._index
        if name := name_at(self._symbols, start):
            return self._named(name)
        if text in ("\\sum", "\\prod", "\\int"):
            return self._integral() if text == "\\int" else self._series()
        if text == "\\frac" and self._peek(2) in ("d", "\\partial") and (term := self._derivative()):
            return term
        if text in ("|", "\\|"):
            return self._bars(text)
        if text in _FURTHER:
            return self._further_function(text[1:])
        if text == "\\begin cases":
            return self._cases()
        if text == "\\langle":
            self._enclosed()
            return self._unknown(start)
        if _HEADS.fullmatch(text):
            return self._headed(text)
        if text in ("(", "[", "{"):
            outer, self._in_bars = self._in_bars, False
            term, self._in_bars = super()._atom(), outer
            return term
        term = super()._atom()
        if text == "\\binom" or self._peek() == "!":
            self.quantity.counters |= term.variables
        return term

    def _unknown(self, start: int) -> Term:
        symbols = self._symbols[start : self._index]
        name = "unknown_" + "_".join(spelled([symbol]) for symbol in symbols)
        self.quantity.indices.update(filter(None, (letter(symbol.text) for symbol in symbols)))
        self.quantity.unknowns.add(name)
        self.quantity.written[name] += 1
        return var(name)

    def _headed(self, head: str) -> Term:
        start = self._index
        self._index += 1
        if head.startswith("\\math"):
            if [symbol.text for symbol in self._enclosed() or self._symbols[start + 1 : start + 2]] == ["O"]:
                raise OrderTermError("it has an O-term")
        elif head.removeprefix(TEXT) in ("poly", "polylog", "const", "negl", "mod", "div"):
            raise self._refusal()
        while self._accept("_") or self._accept("^"):
            self._enclosed()
        if self._peek() in ("(", "[", "\\{"):
            self._enclosed()
        elif self._starts_factor():
            raise UnreadableError("it has an operator whose argument is not marked")
        return self._unknown(start)

    def _bars(self, bar: str) -> Term:
        start = self._index
        self._index += 1
        inside = name_at(self._symbols, self._index)
        is_set = inside and inside.stem[0].isupper() and inside.text not in self._glossary.numbers
        if bar == "|" and not (is_set and f"{inside and inside.text}(" not in self._glossary.definitions):
            outer, self._in_bars = self._in_bars, True
            term, self._in_bars = self._sum(), outer
            self._expect("|")
            return apply("abs", term)
        while not self._accept(bar):
            if not self._peek():
                raise self._refusal()
            self._index += 1
        if bar == "\\|" and self._accept("_"):
            self._enclosed()
        return apply("abs", self._unknown(start))

    def _named(self, name: Name) -> Term:
        start, self._index = self._index, name.end
        glossary, bracket = self._glossary, self._peek() in ("(", "[")
        if (term := self._defined(name)) is not None:
            return term
        is_number = name.text in glossary.numbers or name.text in glossary.definitions
        if bracket and not is_number:
            if name.stem in _ORDERS:
                raise OrderTermError("it has an O-term")
            if name.text == "Gamma":
                return apply("exp", call("loggamma", self._inner(self._enclosed())))
            if name.text == "W" and "lambert" in glossary.special:
                return call("lambertw", self._inner(self._enclosed()))
            if name.text in ("psi", "Psi") and "digamma" in glossary.special:
                return call("polygamma", ZERO, self._inner(self._enclosed()))
        if self._has_upper_index(name):
            while self._accept("^") or self._accept("_"):
                self._enclosed()
            if is_applied(self._symbols, self._index):
                self._enclosed()
            return self._unknown(start)
        if bracket and self._is_function(name, is_number):
            self._enclosed()
            return self._unknown(start)
        if name.text in glossary.definitions:
            return self._expanded(glossary.definitions[name.text], [], 0)
        if name.text in ("e", "pi") and (not is_number or (name.text == "e" and self._peek() == "^")):
            self._side.signs.add(name.text if self._peek() != "^" else "constant")
            return E if name.text == "e" else PI
        term = variable(name.text)
        self.quantity.indices.update(filter(None, (letter(symbol.text) for symbol in name.subscript)))
        self.quantity.written[term.name] += 1
        if self._peek() == "!":
            self.quantity.counters.add(term.name)
        return term

    def _has_upper_index(self, name: Name) -> bool:
        """As in x^{(k)}, x^t_j, x_j^t and f^{-1}(y)."""
        if self._peek() != "^" or not (end := group_end(self._symbols, self._index + 1)) or name.text == "e":
            return False
        script, after = self._symbols[self._index + 2 : end - 1], end - self._index
        if self._peek(after) == "_" or is_applied(self._symbols, end) or is_applied(script, 0) or self._peek(2) == "+":
            return True
        return bool(name.subscript) and name.text not in self._glossary.numbers and bool(name_at(script, 0))

    def _is_function(self, name: Name, is_number: bool) -> bool:
        glossary = self._glossary
        if is_applied(self._symbols, self._index):
            return True
        elsewhere = name.text in glossary.applied
        if name.text in glossary.plain and (is_number or not elsewhere):
            return False
        if not is_number and (elsewhere or name.stem in _USUAL_FUNCTIONS or name.primes):
            return True
        if (elsewhere or not is_number) and name.text not in ("e", "pi"):
            self._side.signs.add("product or function")
        return False

    def _defined(self, name: Name) -> Term | None:
        """The value of a defined function or of a member of a family, or one of their derivatives."""
        definitions, bracket = self._glossary.definitions, "(" * (self._peek() == "(")
        if bracket and (definition := definitions.get(f"{name.text}(")):
            return self._expanded(definition, split(self._enclosed(), ",", ";"), 0)
        if bracket and (definition := definitions.get(f"{name.unprimed}(")):
            return self._expanded(definition, split(self._enclosed(), ",", ";"), name.primes)
        if name.subscript and name.text not in definitions:
            if bracket and (definition := definitions.get(f"{name.stem}_(")):
                return self._expanded(definition, [name.subscript, *split(self._enclosed(), ",", ";")], name.primes)
            if definition := definitions.get(f"{name.family}_"):
                return self._expanded(definition, [name.subscript], 0)
        return None

    def _expanded(self, definition: Definition, arguments: list[Symbols], primes: int) -> Term:
        if len(arguments) != len(definition.parameters):
            raise UnreadableError("a function has other arguments than in its definition")
        quantity, inner = self.quantity, definition.quantity(self._readings)
        if inner.depth >= _MAX_DEFINITION_DEPTH:
            raise UnreadableError(f"definitions are nested more than {_MAX_DEFINITION_DEPTH} deep")
        body = inner.term
        for _ in range(primes):
            body = slope(body, variable(definition.parameters[-1]).name)
            quantity.signs.add("derivative")
        values = dict(zip(map(variable, definition.parameters), map(self._inner, arguments), strict=True))
        quantity.depth = max(quantity.depth, inner.depth + 1)
        quantity.used += [used for used in (*inner.used, definition) if used not in quantity.used]
        quantity.readings |= inner.readings
        quantity.signs |= inner.signs - {"derivative"}
        quantity.indices |= inner.indices
        quantity.numerals += inner.numerals[:20]
        for name in inner.counters:
            quantity.counters |= values.get(var(name), var(name)).variables
        for limit in (*inner.domain, *definition.domain):
            limit = Relation(substitute(limit.left, values), limit.op, substitute(limit.right, values))
            quantity.domain += [limit] * (limit not in quantity.domain)
        return substitute(body, values)

    def _further_function(self, name: str) -> Term:
        self._index += 1
        power = self._group() if self._accept("^") else None
        if power is not None and (power.op != "const" or power.value < 0):
            raise UnreadableError("a function has an exponent that may mean its inverse")
        inverted = {"cot": "tan", "sec": "cos", "csc": "sin"}.get(name)
        term = call(inverted or name.replace("arc", "a"), self._argument())
        return term ** ((power or 1) * (-1 if inverted else 1))

    @contextmanager
    def _bound(self, name: str) -> Iterator[None]:
        outer, count = self._glossary, self.quantity.written[name]
        self._glossary = outer.binding(name)
        yield
        self._glossary, self.quantity.written[name] = outer, count
        self.quantity.counters.discard(name)
        if any(name in limit.left.variables | limit.right.variables for limit in self.quantity.domain):
            self.quantity.signs.add("unchecked domain")
            self.quantity.domain = [r for r in self.quantity.domain if name not in r.left.variables | r.right.variables]

    def _limits(self) -> tuple[Symbols, Symbols]:
        scripts: dict[str, Symbols] = {}
        while (mark := self._peek()) in ("_", "^") and mark not in scripts:
            self._index += 1
            scripts[mark] = self._enclosed()
        return scripts.get("_", ()), scripts.get("^", ())

    def _limit(self, symbols: Symbols) -> Term:
        text = "".join(symbol.text for symbol in symbols).removeprefix("+")
        return apply(text.replace("\\infty", "inf")) if text in ("\\infty", "-\\infty") else self._inner(symbols)

    def _series(self) -> Term:
        start, operation = self._index, self._peek()[1:]
        self._index += 1
        below, above = self._limits()
        parts = split(below, "=", ">=") if above or len(split(below, ">=")) == 2 else split(below, "<=")
        if not above and len(parts) == 3:
            parts, above = [parts[1], parts[0]], parts[2]
        elif not above and len(split(below, ">=")) == 2:
            above = (below[0]._replace(text="\\infty"),)
        index = lone_name(parts[0]) if len(parts) == 2 and above else None
        with self._bound(index.text if index else ""):
            body = self._product()
            while index and self._peek() in ("+", "-") and self._sum_goes_on(index.text):
                body = body + self._product()
        if not index or index.text in self.quantity.indices:
            return self._unknown(start)
        low, high = self._limit(parts[1]), self._limit(above)
        self.quantity.counters |= low.variables | high.variables
        self.quantity.signs.add("series")
        return apply(operation, body, variable(index.text), low, high)

    def _sum_goes_on(self, index: str) -> bool:
        """Whether the next term belongs to the sum, as it must if it has the index."""
        following = split(self._symbols[self._index + 1 :], "+", "-")[0]
        texts = [letter(symbol.text) or symbol.text for symbol in following]
        return not {"\\sum", "\\prod"} & set(texts) and (index in texts or self._reads(Reading.LONG_SUM))

    def _integral(self) -> Term:
        start = self._index
        self._index += 1
        below, above = self._limits()
        rest = list(self._symbols[self._index :])
        names = ((at, name_at(rest, at + 1)) for at, symbol in enumerate(rest) if symbol.text == "d")
        at, name = next(((at, name) for at, name in names if name), (0, None))
        if not (name and below and above) or any(symbol.text == "\\int" for symbol in rest[:at]):
            raise UnreadableError("an integral has no limits, no differential, or another integral inside")
        end = name.end
        if rest[0].text == "\\frac" and at < (numerator := group_end(rest, 1)):
            end = group_end(rest, numerator)
        one = [rest[at]._replace(text="1")] if at == 0 or rest[at - 1].text in ("{", "\\cdot") else []
        self._index += end
        with self._bound(name.text):
            body = self._inner([*rest[:at], *one, *rest[name.end : end]])
        if name.text in self.quantity.indices:
            return self._unknown(start)
        self.quantity.signs.add("integral")
        return apply("integral", body, variable(name.text), self._limit(below), self._limit(above))

    def _derivative(self) -> Term | None:
        """`\\frac{d}{dx}` and `\\frac{d^2}{dx^2}` before a product; None for any other fraction."""
        start = self._index
        self._index += 1
        above, below = self._enclosed(), self._enclosed()
        name = name_at(below, 1) if below and below[0].text == above[0].text else None
        if not name:
            self._index = start
            return None
        order = {"": 1, "u5e2": 2, "u5e3": 3}.get(spelled(above[1:]))
        if not order or spelled(above[1:]) != spelled(below[name.end :]):
            raise UnreadableError("it has the derivative of an unknown function")
        outer, self._glossary = self._glossary, self._glossary.binding(name.text)
        term, self._glossary = self._product(), outer
        if self.quantity.unknowns or name.text not in term.variables:
            raise UnreadableError("it has the derivative of an unknown function")
        for _ in range(order):
            term = slope(term, name.text)
        self.quantity.signs.add("derivative")
        return term

    def _cases(self) -> Term:
        texts = [symbol.text for symbol in self._symbols]
        if "\\end cases" not in texts[self._index :]:
            raise self._refusal()
        start, self._index = self._index + 1, texts.index("\\end cases", self._index) + 1
        rows = [row for row in split(self._symbols[start : self._index - 1], "\\\\") if row]
        term = apply("log", 0)  # no value where no row applies
        for row in reversed(rows):
            value, *rest = split([s for s in row if s.text != "\\quad"], "&")
            while value and value[-1].text in (",", ";", "."):
                value = value[:-1]
            branch = self._inner(value)
            for sign, strict in self._case_condition([symbol for cell in rest for symbol in cell]):
                branch = apply("if", -sign, term, branch) if strict else apply("if", sign, branch, term)
            term = branch
        return term

    def _case_condition(self, symbols: list[Symbol]) -> list[tuple[Term, bool]]:
        if len(symbols) <= 2 and any(re.fullmatch(r"\\text (otherwise|else)\W*", symbol.text) for symbol in symbols):
            return []
        kept = [s for s in symbols if s.text not in (".", ";") and not re.fullmatch(r"\\text (if|for|when)", s.text)]
        kept = kept[:-1] if kept and kept[-1].text == "," else kept
        signs = [symbol.text for symbol in kept if symbol.text in ("<", "<=", ">", ">=")]
        sides = [self._inner(side) for side in split(kept, *signs)]
        if not signs or len(sides) != len(signs) + 1:
            raise UnreadableError("the condition of a case is not an inequality")
        return [Relation(sides[i], sign, sides[i + 1]).facts()[0] for i, sign in enumerate(signs)]
