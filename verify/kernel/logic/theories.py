"""Reads the declarations of a theory. It is trusted for what a statement means, and reads no proof."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce

from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Alias, Ambiguous, Definition, Reader
from verify.kernel.logic.terms import Term
from verify.kernel.logic.tokens import DECLARATIONS, PROOF_WORDS, STATEMENTS, THEORY_NAME, Declaration
from verify.kernel.logic.types import NAT, REAL, Type, function, make_type, require, within


@dataclass(frozen=True, eq=False)
class Statement:
    """For all values of the givens and the variables, the premises imply the conclusion."""

    name: str
    variables: Sequence[Term]
    premises: Sequence[Term]
    conclusion: Term
    assumed: Sequence[Declaration]  # the `assume` lines that gave the first premises
    reader: Reader  # stopped where the proof begins

    @cached_property
    def body(self) -> Term:
        return reduce(lambda rest, premise: tm.implies(premise, rest), reversed(self.premises), self.conclusion)

    @cached_property
    def claim(self) -> Term:
        return tm.forall(self.variables, self.body)


@dataclass(eq=False)
class Theory:
    """One file. It sees its own names, then those of the theories that it imports, directly or not."""

    name: str
    importer: Callable[[str], Theory]
    constants: Mapping[str, Term] = field(default_factory=dict)  # values that replace the written ones
    imported: list[Theory] = field(default_factory=list)
    own: dict[str, object] = field(default_factory=dict)
    visible: dict[str, object] = field(default_factory=dict)
    defaults: dict[str, Type] = field(default_factory=dict)
    assumptions: list[tuple[Term, Declaration]] = field(default_factory=list)

    def reader(self, declaration: Declaration) -> Reader:
        """One that sees what has been declared so far, and nothing later."""
        return Reader(declaration, dict(self.visible), dict(self.defaults))

    def read(self, declaration: Declaration) -> list[str]:
        """Takes in one declaration, and returns the names that it declares."""
        reader, before = self.reader(declaration), len(self.own)
        with reader.located():
            word = reader.expect(*DECLARATIONS)
            if word in STATEMENTS:
                self._statement(reader)
            elif word not in ("note", "example"):  # these two have no bearing on what a statement means
                getattr(self, f"_{word}")(reader)
                require(not reader.peek(), f"expected the end of the declaration, {reader.found()}")
        return list(self.own)[before:]

    def _declare(self, name: str, entry: object) -> None:
        require(name not in self.own, f"{name} is already declared in this theory")
        self.own[name] = self.visible[name] = entry

    def _import(self, reader: Reader) -> None:
        require(not self.own and not self.assumptions, "imports come first")
        path, reader.at = reader.declaration.text(1), len(reader.declaration.tokens)
        require(THEORY_NAME.fullmatch(path), "expected the name of one theory, such as `sums` or `model/instance`")
        theory = self.importer(path)
        self.imported = list(dict.fromkeys([*self.imported, *theory.imported, theory]))
        owners: dict[str, list[tuple[str, object]]] = {}
        # An author's names hide the library's, so that the library can grow without breaking a theory.
        taken = {name for other in self.imported if not other.name.startswith("library/") for name in other.own}
        for other in self.imported:
            for name, entry in other.own.items():
                qualified = f"{other.name.rpartition('/')[2]}.{name}"
                is_hidden = other.name.startswith("library/") and name in taken
                for key in (qualified,) if is_hidden else (name, qualified):
                    owners.setdefault(key, []).append((qualified, entry))
        for key, found in owners.items():
            self.visible[key] = found[0][1] if len(found) == 1 else Ambiguous([qualified for qualified, _ in found])

    def _type(self, reader: Reader) -> None:
        name = reader.name()
        parameters = reader.listed(reader.kind, ")") if reader.take("(") else []
        reader.expect("=")
        kind = reader.kind()
        require(name not in ("bool", "nat", "real", "list"), f"{name} is built in")
        require(kind.variables == set(parameters), "the parameters must be the type variables that the type uses")
        self._declare(name, Alias(parameters, kind))

    def _var(self, reader: Reader) -> None:
        self.defaults |= dict.fromkeys(reader.listed(reader.name, ":"), reader.kind())

    def _given(self, reader: Reader) -> None:
        names, kind = reader.listed(reader.name, ":"), reader.kind()
        require(not kind.variables, "the type of a given has no type variables")
        for name in names:
            self._declare(name, Definition(tm.var(f"{self.name}.{name}", kind)))

    def _constant(self, reader: Reader) -> None:
        name, _, written = reader.name(), reader.expect("="), reader.term()
        require(tm.constant_value(written) is not None, "a constant is a decimal or a fraction")
        self._declare(name, Definition(self.constants.get(name, written)))

    def _let(self, reader: Reader) -> None:
        name, variables, _ = reader.name(), reader.parameters(), reader.expect("=")
        self._declare(name, Definition(tm.fun(variables, reader.term())))

    def _assume(self, reader: Reader) -> None:
        """A premise of every later statement in this file."""
        self.assumptions.append((reader.statement(), reader.declaration))

    def _statement(self, reader: Reader) -> None:
        name, variables, _ = reader.name(), reader.parameters(), reader.expect(":")
        links = [premise for premise, _ in self.assumptions] + [reader.statement()]
        while reader.take("->"):
            links.append(reader.statement())
        require(reader.peek() in ("", *PROOF_WORDS), f"expected an operator or a proof, {reader.found()}")
        assumed = [line for _, line in self.assumptions]
        statement = Statement(name, variables, links[:-1], links[-1], assumed, reader)
        require(not statement.claim.loose, "the statement is incomplete")
        self._declare(name, statement)

    def _def(self, reader: Reader) -> None:
        """The givens that a definition mentions become hidden arguments of its constant, which is closed."""
        name = reader.name()
        if reader.peek() == "(" and reader.peek(1) in ("0", "["):
            self._declare(name, _recursive(name, reader))
        else:
            body = _equation(reader, reader.parameters())[0]
            hidden = _by_name(body.free)
            constant = tm.defined(name, tm.fun(hidden, body))
            self._declare(name, Definition(tm.apply(constant, *hidden), constant))


def _by_name(givens: frozenset[Term]) -> list[Term]:
    return sorted(givens, key=lambda given: given.data)


def _equation(reader: Reader, variables: Sequence[Term]) -> tuple[Term, Type]:
    """`[: TYPE] = term` as a function of the variables, and its type. Unless one is declared, a number is real."""
    declared = reader.kind() if reader.take(":") else None
    reader.expect("=")
    body = reader.term()
    result = declared or (REAL if body.type is NAT else body.type)
    require(within(body.type, result), f"expected the type {result}, found {body.type}")
    return tm.fun(variables, body), reduce(lambda rest, x: function(x.type, rest), reversed(variables), result)


def _other_parameters(reader: Reader) -> list[Term]:
    return reader.variables(")") if reader.expect(",", ")") == "," else []


def _recursive(name: str, reader: Reader) -> Definition:
    """`f(0, ...) = a | f(n + 1, ...) = b`, or `f([], ...) = a | f(x :: L, ...) = b`."""
    reader.expect("(")
    on_lists = reader.expect("0", "[") == "[" and reader.expect("]")
    with reader.nested():
        base, result = _equation(reader, _other_parameters(reader))
    for token in ("|", name, "("):
        reader.expect(token)
    if on_lists:
        first, _, (names, kind) = reader.name(), reader.expect("::"), reader.pattern()
        smaller = reader.bind(names, kind)
        require(smaller.type.name == "list", "expected a list after ::")
        heads = [reader.bind([first], smaller.type.args[0])]
        require(first not in names, "a name is bound twice")
        require(smaller.type is make_type("list", heads[0].type), "the head does not fit the list")
    else:
        smaller, heads, _, _ = reader.bind([reader.name()], NAT), [], reader.expect("+"), reader.expect("1")
    itself = reader.local[name] = tm.var("#itself", function(smaller.type, result))
    step = _equation(reader, _other_parameters(reader))[0]
    advice = f"give the first case its result type, as in `{name}(...): TYPE = ...`"
    require(within(step.type, result), f"the first case has the type {result}, and the second {step.type}; {advice}")
    hidden = _by_name((base.free | step.free) - {itself, smaller, *heads})
    before = tm.var("#before", tm.fun(hidden, tm.apply(itself, smaller)).type)
    step = tm.replace(step, tm.apply(itself, smaller), tm.apply(before, *hidden))
    require(itself not in step.free, f"{name} may call itself only at the number before, or at the rest of the list")
    constant = tm.defined(name, tm.fun(hidden, base), tm.fun([smaller, before, *heads, *hidden], step))
    return Definition(tm.fun([smaller], tm.apply(constant, smaller, *hidden)), constant)
