"""One side of a relation as a term with variables, in which the text's own definitions are written out.

What has a value but no formula, such as `\\Pr[A]`, `|S|` or an unknown `f(x)`, becomes an unknown of its own.
"""

import re
from collections.abc import Sequence

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.terms import PI, ZERO, Relation, Term, apply, substitute, var
from verify.latex.reading.expressions import MAX_SYMBOLS, Reading
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Definition, Glossary, Quantity, variable
from verify.latex.reading.names import WORDED, Name, group_end, is_applied, letter, lone_name, name_at, split, text_at
from verify.latex.reading.operations import E, UnreadableError, binomial, call
from verify.latex.reading.operators import OperatorParser, counters_of, slope
from verify.latex.reading.symbols import FURTHER_FUNCTIONS, TEXT, Symbol, is_numeral

_HEADS = re.compile(r"\\(Pr|deg|dim|det|math(bb|cal|sf|tt|it|scr|frak)|text (\w[\w-]*|\\\w+ ?\{?\w+\}?))")
_ORDERS = ("O", "o", "Omega", "omega", "Theta", "O_tilde", "Omega_tilde", "Theta_tilde")
_USUAL_FUNCTIONS = frozenset({"f", "g", "h", "F", "G", "H", "E", "P", "phi", "varphi", "psi", "Phi", "Psi"})
_FURTHER = tuple(f"\\{name}" for name in FURTHER_FUNCTIONS)
_STARTS = ("\\sum", "\\prod", "\\int", "\\|", "\\langle", *_FURTHER)
_MAX_DEFINITION_DEPTH = 12


class OrderTermError(UnreadableError):
    """The side only gives an order of growth."""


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


def read_body(definition: Definition, readings: frozenset[Reading] = frozenset()) -> Quantity:
    if readings not in definition.read:
        glossary = definition.glossary.binding(*definition.parameters)
        definition.read[readings] = parse_quantity(definition.body, glossary, readings)
    return definition.read[readings]


class _QuantityParser(OperatorParser):
    def _starts_factor(self) -> bool:
        text = self._peek()
        if text in _STARTS or (text == "|" and not self._in_bars) or _HEADS.fullmatch(text):
            return True
        if is_numeral(text) and self._peek(1) == "^":  # as in k 2^k
            return True
        return bool(name_at(self._symbols, self._index)) or super()._starts_factor()

    def _atom(self) -> Term:
        text, start = self._peek(), self._index
        name = name_at(self._symbols, start)
        if name and (not name.stem.startswith(WORDED) or f"{name.stem}(" in self._glossary.definitions):
            return self._named(name)
        if text in ("\\sum", "\\prod", "\\int"):
            return self._integral() if text == "\\int" else self._series()
        is_leibniz = (text == "\\frac" and self._peek(2) in ("d", "\\partial")) or text == "\\partial"
        if is_leibniz and (names := self._differentials()):
            return self._derivative(*names)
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
            self.quantity.counters |= counters_of(term) if self._peek() == "!" else set()
            while self._peek() == "'" and len(term.variables) == 1 and min(term.variables).islower():
                self._index += 1
                term = self._differentiated(term, list(term.variables))
            return self._between_limits(term) if text == "[" and self._peek() in ("_", "^") else term
        if self._accept("\\binom"):
            top, bottom = self._group(), self._group()
            self.quantity.counters |= counters_of(top) | counters_of(bottom)
            return binomial(top, bottom)
        return super()._atom()

    def _derivative(self, subject: Symbols, names: list[str]) -> Term:
        """Of `subject`, or of the product that follows. A defined function may stand without its arguments."""
        name = lone_name(subject) if subject else name_at(self._symbols, self._index)
        definition = self._glossary.definitions.get(f"{name.text}(") if name else None
        if name and definition and {*names} <= {*definition.parameters}:
            end = self._index if subject else name.end
            if text_at(self._symbols, end) != "(" and (subject or end == len(self._symbols)):
                self._index = end
                return self._expanded(definition, None, names)
            if subject and is_applied(self._symbols, end):
                return self._expanded(definition, self._arguments(), names)
        outer, self._glossary = self._glossary, self._glossary.binding(*names)
        term, self._glossary = self._inner(subject) if subject else self._product(), outer
        if subject and self._peek() in ("(", "|"):
            raise UnreadableError("a derivative may be taken at a point")
        return self._differentiated(term, [variable(name).name for name in names])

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
            return self._expanded(glossary.definitions[name.text], [])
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
        """As in x^{(k)}, x^0, x^t_j, x_j^t and f^{-1}(y)."""
        if self._peek() != "^" or not (end := group_end(self._symbols, self._index + 1)) or name.text == "e":
            return False
        script, after = self._symbols[self._index + 2 : end - 1], end - self._index
        is_label = self._peek(2) == "+" or [symbol.text for symbol in script] in (["0"], ["1"])
        if self._peek(after) == "_" or is_applied(self._symbols, end) or is_applied(script, 0) or is_label:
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

    def _arguments(self) -> list[Symbols]:
        return split(self._enclosed(), ",", ";", "\\|")

    def _defined(self, name: Name) -> Term | None:
        """The value of a defined function or of a member of a family, or one of their derivatives."""
        definitions, bracket = self._glossary.definitions, "(" * (self._peek() == "(")
        if bracket and (definition := definitions.get(f"{name.text}(")):
            return self._expanded(definition, self._arguments())
        if bracket and (definition := definitions.get(f"{name.unprimed}(")):
            return self._expanded(definition, self._arguments(), definition.parameters[-1:] * name.primes)
        if name.subscript and name.text not in definitions:
            if bracket and (definition := definitions.get(f"{name.stem}_(")):
                arguments = [name.subscript, *self._arguments()]
                return self._expanded(definition, arguments, definition.parameters[-1:] * name.primes)
            if definition := definitions.get(f"{name.family}_"):
                return self._expanded(definition, [name.subscript])
        return None

    def _expanded(self, definition: Definition, arguments: list[Symbols] | None, derived: Sequence[str] = ()) -> Term:
        """Its value at the arguments, or at its own parameters, after differentiating by those in `derived`."""
        if arguments is not None and len(arguments) != len(definition.parameters):
            raise UnreadableError("a function has other arguments than in its definition")
        quantity, inner = self.quantity, read_body(definition, self._readings)
        if inner.depth >= _MAX_DEFINITION_DEPTH:
            raise UnreadableError(f"definitions are nested more than {_MAX_DEFINITION_DEPTH} deep")
        body = inner.term
        for name in derived:
            body = slope(body, variable(name).name)
            quantity.signs.add("derivative")
        values = dict(zip(map(variable, definition.parameters), map(self._inner, arguments or ()), strict=False))
        quantity.calls += bool(arguments)
        quantity.depth = max(quantity.depth, inner.depth + 1)
        quantity.used += [used for used in (*inner.used, definition) if used not in quantity.used]
        quantity.readings |= inner.readings
        quantity.signs |= inner.signs - {"derivative"}
        quantity.indices |= inner.indices
        quantity.numerals += inner.numerals[:20]
        for name in inner.counters:
            quantity.counters |= counters_of(values.get(var(name), var(name)))
        for limit in (*inner.domain, *definition.domain):
            limit = Relation(substitute(limit.left, values), limit.op, substitute(limit.right, values))
            quantity.domain += [limit] * (limit not in quantity.domain)
        return substitute(body, values)

    def _further_function(self, name: str) -> Term:
        self._index += 1
        self._refuse_iterate()
        power = self._group() if self._accept("^") else None
        if power is not None and (power.op != "const" or power.value < 0):
            raise UnreadableError("a function has an exponent that may mean its inverse")
        inverted = {"cot": "tan", "sec": "cos", "csc": "sin"}.get(name)
        term = call(inverted or name.replace("arc", "a"), self._argument())
        return term ** ((power or 1) * (-1 if inverted else 1))
