"""The notation that binds a variable or branches: sums, products, integrals, derivatives and cases."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import reduce
from itertools import product

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.identity import identical
from verify.kernel.reals.terms import Relation, Term, apply, const, substitute, subterms, var
from verify.latex.reading.expressions import Parser, Reading
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Glossary, Quantity, variable
from verify.latex.reading.names import Name, group_end, letter, lone_name, name_at, spelled, split, text_at
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.symbols import Symbol

_ORDERS = {"": 1, "u5e2": 2, "u5e3": 3}  # exponents, as `spelled`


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


def _index_range(below: Symbols, above: Symbols) -> tuple[Name | None, Symbols, Symbols]:
    """The index of a sum with its first and last value; no index if the sum may run over something else."""

    def written(*texts: str) -> Symbols:
        return tuple(below[0]._replace(text=text) for text in texts)

    signs = [symbol.text for symbol in below if symbol.text in ("=", "<", "<=", ">", ">=", "\\in")]
    parts = split(below, *signs)
    if (signs == ["="] and above) or signs == [">="]:
        return lone_name(parts[0]), parts[-1], above or written("\\infty")
    if signs == ["\\in"] and re.fullmatch(r"\[[^,]*\]", "".join(symbol.text for symbol in parts[-1])):
        return lone_name(parts[0]), written("1"), parts[-1][1:-1]
    is_over_pairs = any(spelled(end) in ("i", "j") for end in parts[::2])
    if signs in (["<=", "<="], ["<=", "<"]) and len(parts) == 3 and not is_over_pairs:
        return lone_name(parts[1]), parts[0], parts[2] + written("-", "1") * (signs[1] == "<")
    return None, (), ()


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
        index, start_at, end_at = _index_range(below, above)
        with self._bound(index.text if index else ""):
            body = self._product()
            while index and self._peek() in ("+", "-") and self._sum_goes_on(index.text):
                body = body + self._product()
        if not index or index.text in self.quantity.indices:
            return self._unknown(start)
        low, high = self._limit(start_at), self._limit(end_at)
        self.quantity.counters |= counters_of(low) | counters_of(high)
        self.quantity.signs.add("series")
        return apply(operation, body, variable(index.text), low, high)

    def _sum(self) -> Term:
        terms = [self._product()]
        while self._peek() in ("+", "-"):
            is_dotted = self._accept("+", "\\dots", "+")
            terms = [self._filled_in(terms, self._product())] if is_dotted else [*terms, self._product()]
        return apply("add", *terms)

    def _filled_in(self, first: list[Term], last: Term) -> Term:
        """The sum `1 + 4 + \\dots + n^2`, whose last term gives the first ones. `1 + 2 + \\dots + 2^n` is unclear."""
        is_clear = len(first) > 2 or not any(n.op == "power" and not n.args[0].variables for n in subterms(last))
        for name, low in product(sorted(last.variables) if len(first) > 1 and is_clear else (), range(4)):
            with suppress(RejectedError, InputError):
                given = (substitute(last, {var(name): const(low + step)}) for step in range(len(first)))
                if all(map(identical, first, given)) and name not in self.quantity.indices | self.quantity.unknowns:
                    self.quantity.counters.add(name)
                    self.quantity.signs.add("series")
                    index = var(f"{name}_index")
                    return apply("sum", substitute(last, {var(name): index}), index, const(low), var(name))
        raise UnreadableError("it is unclear what the dots stand for")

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
        if at == 0 and text_at(rest, name.end) not in ("", "+", "-"):
            raise UnreadableError("an integrand may follow its differential")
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

    def _between_limits(self, term: Term) -> Term:
        """As in `[x^2]_0^1` and `[x y]_{x=0}^{1}`. Other scripts are left alone."""
        start = self._index
        (*named, below), above = (split(limit, "=") for limit in self._limits())
        if not below or not above[-1] or [symbol.text for symbol in below] == ["+"]:
            self._index = start
            return term
        low, high, name = self._inner(below), self._inner(above[-1]), lone_name(named[0]) if named else None
        names = {variable(name.text).name} if name else term.variables - low.variables - high.variables
        if len(names) != 1 or self.quantity.unknowns or term.op == "var":
            raise UnreadableError("it is unclear which letter takes the limits")
        self.quantity.written[min(names)] = 0
        return substitute(term, {var(min(names)): high}) - substitute(term, {var(min(names)): low})

    def _differentials(self) -> tuple[Symbols, list[str]] | None:
        """Of `\\frac{d^2 f}{dx^2}` or `\\partial_x`, what stands above and the variables. None for other fractions."""
        start = self._index
        self._index += 1
        if self._accept("_"):
            above, below = self._symbols[start : start + 1], (self._symbols[start], *self._enclosed())
        else:
            above, below = (self._enclosed(), self._enclosed()) if self._peek() == "{" else ((), ())
        first, *pieces = split(below, above[0].text) if above else [()]
        orders = [(name_at(piece, 0), piece) for piece in pieces]
        names = [name.text for name, piece in orders if name for _ in range(_ORDERS.get(spelled(piece[name.end :]), 0))]
        order = above[1:5] if text_at(above, 1) == "^" else ()
        if first or not all(name for name, _ in orders) or _ORDERS.get(spelled(order)) != len(names):
            self._index = start
            return None
        return tuple(above[1 + len(order) :]), names

    def _differentiated(self, term: Term, names: Sequence[str]) -> Term:
        if self.quantity.unknowns or not term.variables.issuperset(names):
            raise UnreadableError("it has the derivative of an unknown function")
        self.quantity.signs.add("derivative")
        return reduce(slope, names, term)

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
