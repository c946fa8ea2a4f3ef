"""The notation that binds a variable or branches: sums, products, integrals, derivatives and cases."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.terms import Relation, Term, apply, substitute, subterms, var
from verify.latex.reading.expressions import Parser, Reading
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Glossary, Quantity, variable
from verify.latex.reading.names import group_end, letter, lone_name, name_at, spelled, split
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.symbols import Symbol


def slope(term: Term, name: str) -> Term:
    """The kernel's derivative, with each variable exponent written through exp and log first."""
    while power := next((node for node in subterms(term) if node.op == "power" and name in node.variables), None):
        term = substitute(term, {power: apply("exp", power.args[1] * apply("log", power.args[0]))})
    try:
        return derivative(term, name)
    except RejectedError as error:
        raise UnreadableError(str(error)) from None


def counters_of(term: Term) -> set[str]:
    """The variables that a reader takes to be whole if the term is: n and k in 2n - k, but neither in pn."""
    is_multiple = term.op == "mul" and len(term.args) == 2 and term.args[0].op == "const"
    parts = term.args if term.op == "add" or (is_multiple and term.args[0].value.q == 1) else ()
    return {term.name} if term.op == "var" else set().union(*map(counters_of, parts))


class OperatorParser(Parser):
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

    def _unknown(self, start: int) -> Term:
        symbols = self._symbols[start : self._index]
        name = "unknown_" + "_".join(spelled([symbol]) for symbol in symbols)
        self.quantity.indices.update(filter(None, (letter(symbol.text) for symbol in symbols)))
        self.quantity.unknowns.add(name)
        self.quantity.written[name] += 1
        return var(name)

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
        self.quantity.counters |= counters_of(low) | counters_of(high)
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
