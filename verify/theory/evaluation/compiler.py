"""Turns a term into a Python function, once for each process. In its text, `c` is the Context of the instance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from flint import fmpq

from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import FALSE, TRUE, Atoms, Term
from verify.kernel.logic.types import BOOL, NAT, REAL, Type, join
from verify.theory.evaluation import elementary, quantifiers
from verify.theory.evaluation.library import LOOPS, SEARCHES, Equality, library_name
from verify.theory.evaluation.numbers import RATIONAL, is_zero, nonnegative, unknown
from verify.theory.evaluation.source import Source
from verify.theory.evaluation.truth import Doubt, UndecidedError, choose, conjunction, settled
from verify.theory.evaluation.values import Code, Naturals, Partial, Recursion, applied, merged, natural
from verify.theory.shapes import spine

Function = Callable[..., Any]
_CONSTANTS = {"true": "True", "false": "False", "empty": "()"}
_FOLDS = {
    "sum": ("0", "if {value}: {total} = {total} + {value} if {total} else {value}"),
    "prod": ("1", "{total} *= {value}"),
    "E": ("0", "if {value}: {total} += {weight} * {value}"),
}
_INLINED = (*_FOLDS, "surely")
# A larger or deeper part gets a function of its own: terms share their parts, and Python limits nesting.
_MAX_SIZE, _MAX_INDENT, _PYTHON_INDENT = 200, 12, 90


@cache
def compiled(term: Term) -> Code:
    """A function of the context and the values of the free variables."""
    writer = _Writer()
    writer.variables = {x: writer.store(f"values[{writer.name(x)}]") for x in _inputs(term)}
    return writer.function(["c", "values"], writer.inline(term))


@cache
def _inputs(term: Term) -> list[Term | int]:
    """Its free variables, and the indices of the bound ones whose binders lie outside."""
    return [*sorted(term.free, key=lambda x: x.key), *sorted(index for index, _ in term.loose)]


@cache
def _lifted(term: Term, *, is_applied: bool = False) -> Function:
    """A function of the context and the term's inputs and, if a `fun` `is_applied`, of its argument."""
    writer = _Writer()
    writer.variables = {-1 - x if isinstance(x, int) else x: writer.fresh() for x in _inputs(term)}
    if is_applied:
        writer.variables[0], writer.depth = writer.fresh(), 1
    return writer.function(["c", *writer.variables.values()], writer.inline(term.args[0] if is_applied else term))


@cache
def equality(kind: Type) -> Equality:
    if kind.name == "[]":
        return lambda *_: True
    if kind.name == "list":
        equal = equality(kind.args[0])
        return lambda context, a, b: len(a) == len(b) and conjunction(map(partial(equal, context), a, b))
    code = _lifted(tm.equal(tm.bound(1, kind), tm.bound(0, kind)))
    return lambda context, a, b: a is b or code(context, b, a)


def _parameters(kind: Type) -> list[Type]:
    return [kind.args[0], *_parameters(kind.args[1])] if kind.name == "->" else []


def _opened(function: Term) -> Term:
    """The value of a closed function, where its arguments are the bound variables."""
    body = function
    while body.op == "fun":
        body = body.args[0]
    if body.type.name != "->":
        return body
    kinds = _parameters(function.type)
    return tm.apply(function, *(tm.bound(len(kinds) - 1 - at, kind) for at, kind in enumerate(kinds)))


def _taking_all(function: Term) -> Function:
    """A closed function, which takes the context and all its arguments."""
    writer = _Writer(len(_parameters(function.type)))
    return writer.function(["c", *writer.variables.values()], writer.inline(_opened(function)))


@cache
def _definition(constant: Term) -> tuple[int, Function]:
    """The number of arguments, and a function of the context and these, which remembers its values."""
    name, kinds = library_name(constant), _parameters(constant.type)
    if name in LOOPS:
        arity, loop = LOOPS[name]
        return arity, partial(loop)  # one for each type, as it is part of keys in which 1 equals True
    if name in SEARCHES:
        return 2, partial(SEARCHES[name], equality(kinds[1]))
    if name in _INLINED:
        return len(kinds), _taking_all(constant)
    writer = _Writer(len(kinds))
    args = list(writer.variables.values())
    recursion = Recursion(kinds[0] is NAT, *map(_taking_all, constant.args)) if constant.args[1:] else None

    def compute() -> str:
        writer.line("c.spend(1)")
        return writer.call(recursion.value, "c", *args) if recursion else writer.inline(_opened(constant.args[0]))

    call = writer.function(["c", *args], writer.remembered(constant, list(zip(args, kinds, strict=True)), compute))
    if recursion:
        recursion.call = call
    return len(kinds), call


class _Writer(Source):
    """Each method writes the lines that compute a term, and returns the name or literal that then has its value."""

    def __init__(self, depth: int = 0) -> None:
        super().__init__()
        self.depth = depth  # the number of binders around the term in hand
        # A free variable's key is its term, and a bound one's is the depth of its binder.
        self.variables: dict[Term | int, str] = {level: self.fresh() for level in range(depth)}

    def inputs(self, term: Term) -> list[str]:
        return [self.variables[self.depth - 1 - x if isinstance(x, int) else x] for x in _inputs(term)]

    def value(self, term: Term) -> str:
        if (key := (term, self.depth)) not in self.known:
            if term.size > _MAX_SIZE or (self.indent > _MAX_INDENT and term.size > 1):
                self.known[key] = self.store(self.apart(term))
            else:
                self.known[key] = self.inline(term)
        return self.known[key]

    def apart(self, term: Term) -> str:
        """A call of the term's own function, which is written when it is first needed."""
        return f"{self.call(_lifted, self.name(term))}({', '.join(['c', *self.inputs(term)])})"

    def inline(self, term: Term) -> str:
        match term.op:
            case "var" | "bound":
                return self.inputs(term)[0]
            case "true" | "false" | "empty":
                return _CONSTANTS[term.op]
            case "add" | "mul":
                return self.polynomial(term)
            case "if":
                return self.connective(term) if term.type is BOOL else self.choice(term)
            case "fun" if term.data is NAT and term.args[0] is FALSE:
                return self.name(Naturals())
            case "fun":
                body = self.name(_lifted(term, is_applied=True))
                return self.store(self.call(partial, body, "c", *self.inputs(term)))
        if term.type is not BOOL or _is_safe(term):
            return self.store(self.expression(term))
        with self.block("try"):  # so no statement raises
            truth = self.store(self.expression(term))
        self.line(f"except {self.name(UndecidedError)} as error: {truth} = {self.name(Doubt)}(str(error))")
        return truth

    def expression(self, term: Term) -> str:
        if term.op in ("def", "apply"):
            return self.application(*spine(term))
        if term.op == "all":
            return self.quantifier(term.args[0])
        match term.op, [self.value(arg) for arg in term.args]:
            case "pair", [first, second]:
                return f"({first}, {second})"
            case "first" | "second", [pair]:
                return f"{pair}[{int(term.op == 'second')}]"
            case "cons", [head, tail]:
                return f"({head}, *{tail})"
            case ">=", [number]:
                return f"{number} >= 0 if type({number}) is int else {self.call(nonnegative, number)}"
            case "=", [number]:
                return f"not {number} if type({number}) is int else {self.call(is_zero, number)}"
            case "same", sides:
                return self.call(equality(join(term.args[0].type, term.args[1].type)), "c", *sides)
        evaluate = elementary.value if term.op == "value" else elementary.has_value
        return self.call(evaluate, self.name(term.data), f"[{', '.join(map(self.value, term.args))}]", "c.exp")

    def connective(self, term: Term) -> str:
        test, branches = self.value(term.args[0]), []
        for branch, unneeded in zip(term.args[1:], ("False", "True"), strict=True):
            if branch in (TRUE, FALSE):
                branches.append(self.value(branch))
            else:
                with self.block(f"if {test} is not {unneeded}"):
                    branches.append(self.store(self.value(branch)))
        first, second = branches
        uncertain = self.call(choose, test, first, second)
        return self.store(f"{first} if {test} is True else {second} if {test} is False else {uncertain}")

    def choice(self, term: Term) -> str:
        test, result = self.value(term.args[0]), self.fresh()
        holds = f"if {test} is True or {test} is not False and {self.call(settled, test)}"
        if term.type is REAL:
            self.line(f"if type({test}) is {self.name(Doubt)}: {result} = {self.call(unknown, f'{test}.reason')}")
        for head, branch in zip((f"el{holds}" if term.type is REAL else holds, "else"), term.args[1:], strict=True):
            with self.block(head):
                self.line(f"{result} = {self.value(branch)}")
        return result

    def polynomial(self, term: Term) -> str:
        # Expanding a product repeats its factors. One with a loop inside is worth remembering.
        uses = Counter(atom for atoms in tm.monomials(term) for atom in atoms)
        return self.factored(dict(tm.monomials(term)), {atom for atom in uses if uses[atom] > 1 and _has_loop(atom)})

    def factored(self, monomials: dict[Atoms, fmpq], costly: set[Term]) -> str:
        """Common factors are taken out again, so that (a - a) / 0 is 0 times an unknown number."""

        def factor(atom: Term) -> str:
            return self.recalled(atom) if atom in costly else self.value(atom)

        constant = monomials.pop((), None)
        total = None if constant is None else self.number(constant)
        while monomials:
            uses = Counter(atom for atoms in monomials for atom in dict.fromkeys(atoms))
            if self.indent < _PYTHON_INDENT and (shared := [atom for atom in uses if uses[atom] > 1]):
                common = max(shared, key=lambda atom: (atom.op == "value", uses[atom]))
                rest = {_without(atoms, common): monomials.pop(atoms) for atoms in list(monomials) if common in atoms}
                with self.block(f"if {(product := self.store(factor(common)))}"):
                    self.line(f"{product} *= {self.factored(rest, costly)}")
            else:
                coefficient = monomials.pop(atoms := next(iter(monomials)))
                first, *others = sorted(atoms, key=_cost)
                product = factor(first) if coefficient == 1 else f"{factor(first)} * {self.number(coefficient)}"
                product = self.store(product) if others else product
                for atom in others:
                    with self.block(f"if {product}"):
                        self.line(f"{product} *= {factor(atom)}")
            total = self.store(product if total is None else f"{total} + {product}")
        return total or self.name(0)

    def number(self, number: fmpq) -> str:
        return self.name(int(number) if number.q == 1 else number)

    def remembered(self, term: Term, inputs: Sequence[tuple[str, Type]], compute: Callable[[], str]) -> str:
        rational = self.name(RATIONAL)  # an fmpq is slow to hash
        parts = [
            f"({x}.numerator, {x}.denominator) if type({x}) in {rational} else {x}" if kind is REAL else x
            for x, kind in inputs
        ]
        key = self.store(f"({self.name(term)}, {', '.join(parts)})")
        result = self.store(f"c.memory.get({key})")
        with self.block(f"if {result} is None"):
            self.line(f"{result} = c.memory[{key}] = {compute()}")
        return result

    def recalled(self, term: Term) -> str:
        """The same object whenever the term's variables are the same, so that a function can be part of a key."""
        kinds = [dict(term.loose)[x] if isinstance(x, int) else x.type for x in _inputs(term)]
        return self.remembered(term, list(zip(self.inputs(term), kinds, strict=True)), lambda: self.value(term))

    def quantifier(self, predicate: Term) -> str:
        kind = predicate.type.args[0]
        if not (found := quantifiers.range_of(predicate)):
            return self.call(quantifiers.over_type, "c", self.value(predicate), self.name(kind))
        bound, values, body = found
        with self.block("try"):
            items = self.store(self.call(values, self.value(bound)))
        self.line(f"except {self.name(UndecidedError)}: {items} = None")
        self.line(f"c.spend(len({items} or ()))")
        others = self.store("[]")
        with self.loop(body, "{}", f"{items} or ()") as truth, self.block(f"if {truth} is not True"):
            self.line(f"{others}.append({truth})")
            self.line(f"if {truth} is False: break")
        within = f"{self.call(conjunction, others)} if {others} else True"
        unbounded = self.call(quantifiers.over_type, "c", self.apart(predicate), self.name(kind))
        return f"{unbounded} if {items} is None else {within}"

    def application(self, head: Term, args: list[Term]) -> str:
        if head.op != "def":
            function, values = self.value(head), [self.value(arg) for arg in args]
            curried = function + "".join(f"({value})" for value in values)
            is_last = f"type({function}) is {self.name(Partial)} and {function}.missing == {len(args)}"
            direct = f"{function}.call(c, *{function}.args, {', '.join(values)})"
            return f"{direct} if {is_last} else {curried}" if len(args) > 1 else curried
        if (name := library_name(head)) == "surely" and args:
            return f"((1, {self.value(args[0])}),)"
        if name in _FOLDS and len(args) == 2:
            return self.fold(name, *args)
        arity, call = _definition(head)
        is_loop = name in LOOPS or name in SEARCHES
        values = [self.recalled(arg) if arg.op == "fun" and not is_loop else self.value(arg) for arg in args]
        if len(args) == arity:
            return self.call(call, "c", *values)
        together = "".join(f"{value}, " for value in values)
        return self.call(applied, "c", self.name(call), str(arity - len(args)), f"({together})")

    def fold(self, name: str, domain: Term, function: Term) -> str:
        (start, step), (head, args) = _FOLDS[name], spine(domain)
        if library_name(head) == "range":
            size = self.value(args[0])
            size = self.store(f"{size} if type({size}) is int else {self.call(natural, size)}")
            items = f"range({size} - 1, -1, -1)"
        else:
            items = self.store(self.call(merged, self.value(domain))) if name == "E" else self.value(domain)
            size = f"len({items})"
        self.line(f"c.spend({size})")
        total, weight = self.store(start), self.fresh()
        with self.loop(function, f"{weight}, {{}}" if name == "E" else "{}", items) as value:
            self.line(step.format(total=total, weight=weight, value=value))
        return total

    @contextmanager
    def loop(self, function: Term, pattern: str, items: str) -> Iterator[str]:
        """Gives the function's value at each item. The body of a `fun` stands in place of a call."""
        called = None if function.op == "fun" else self.value(function)
        item = self.variables[self.depth] = self.fresh()
        self.depth += 1
        with self.block(f"for {pattern.format(item)} in {items}"):
            yield self.store(f"{called}({item})") if called else self.value(function.args[0])
        self.depth -= 1


def _without(atoms: Atoms, atom: Term) -> Atoms:
    index = atoms.index(atom)
    return atoms[:index] + atoms[index + 1 :]


def _is_safe(statement: Term) -> bool:
    """Whether it only compares sums of natural variables, which always succeeds."""
    return statement.op in (">=", "=") and all(
        len(atoms) < 2 and all(x.type is NAT and x.op in ("var", "bound") for x in atoms)
        for atoms in tm.monomials(statement.args[0])
    )


@cache
def _has_loop(term: Term) -> bool:
    return term.op == "fun" or (term.op != "def" and any(map(_has_loop, term.args)))


def _is_set(kind: Type) -> bool:
    return kind.name == "->" and (kind.args[1] is BOOL or _is_set(kind.args[1]))


def _cost(atom: Term) -> tuple[bool, bool, bool, int]:
    """A factor 0 saves the later ones. Loops cost most, a question to a bound set doubles a quantifier's cases, and
    indicators are often 0."""
    asks = any(_is_set(kind) for _, kind in atom.loose)
    return _has_loop(atom), asks, atom.op != "if", atom.size
