"""Reads types and terms. Text is only ever read as mathematics: nothing is evaluated as Python."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from functools import reduce
from typing import TypeVar

from verify.errors import InputError
from verify.kernel.logic import reals, types
from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import EMPTY, FALSE, ONE, TRUE, ZERO, Term
from verify.kernel.logic.tokens import Cursor, Declaration, LocatedError, is_name
from verify.kernel.logic.types import BOOL, NAT, REAL, LogicError, Type, function, make_type, require
from verify.kernel.reals import parser

MAX_NESTING = 40
_LARGEST_EXPANDED_POWER = 8
_RELATIONS = ("=", "!=", "<", "<=", ">", ">=", "in")
_Entry = TypeVar("_Entry")


@dataclass(frozen=True)
class Definition:
    """What a declared name stands for. `constant` is there if the name is more than an abbreviation."""

    term: Term
    constant: Term | None = None


@dataclass(frozen=True)
class Alias:
    parameters: Sequence[Type]
    type: Type


@dataclass(frozen=True)
class Ambiguous:
    choices: Sequence[str]


def _formula(text: str, *args: Term) -> Term:
    return tm.elementary("value", parser.parse_term(text), *args)


class Reader(Cursor):
    def __init__(self, declaration: Declaration, names: Mapping[str, object], defaults: Mapping[str, Type]) -> None:
        super().__init__(declaration)
        self.names, self.defaults = names, defaults
        self.local: dict[str, Term] = {}
        self.serial = self.nesting = 0

    @contextmanager
    def located(self) -> Iterator[None]:
        """Put the file and line in front of any error."""
        try:
            yield
        except LocatedError:
            raise
        except (InputError, RecursionError) as error:
            reason = "this is nested too deeply" if isinstance(error, RecursionError) else error
            near = " ".join(self.declaration.text(max(self.at - 7, 0), self.at + 1).split())
            raise LocatedError(
                f"{self.declaration.place(max(self.at - 1, 0))}: {reason}, near `{near[-80:]}`"
            ) from None

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Names that are bound inside are forgotten afterwards."""
        outer, self.local, self.nesting = self.local, dict(self.local), self.nesting + 1
        require(self.nesting <= MAX_NESTING, f"this is nested more than {MAX_NESTING} levels deep")
        yield
        self.local, self.nesting = outer, self.nesting - 1

    def lookup(self, name: str, kind: type[_Entry], what: str) -> _Entry:
        entry = self.names.get(name)
        if isinstance(entry, Ambiguous):
            raise LogicError(f"{name} is ambiguous: write {' or '.join(entry.choices)}")
        if not isinstance(entry, kind):
            known = [*self.local, *(other for other, found in self.names.items() if isinstance(found, kind))]
            hint = "".join(f" (did you mean {close}?)" for close in get_close_matches(name[:80], known, n=1))
            raise LogicError(f"{name:.80} is no known {what}{hint}")
        return entry

    # Types.

    def kind(self) -> Type:
        with self.nested():
            left = self.pair_kind()
            return function(left, self.kind()) if self.take("->") else left

    def pair_kind(self) -> Type:
        if self.take("("):
            left = self.kind()
            self.expect(")")
        else:
            require(is_name(self.peek().removeprefix("'")), f"expected a type, {self.found()}")
            name = self.advance()
            args = self.listed(self.kind, ")") if self.take("(") else []
            if name in ("bool", "nat", "real", "list") or name.startswith("'"):
                left = make_type(name, *args)
            else:
                alias = self.lookup(name, Alias, "type")
                require(len(args) == len(alias.parameters), f"{name} takes {len(alias.parameters)} type(s)")
                left = types.retyped(alias.type, dict(zip(alias.parameters, args, strict=True)))
        return make_type("*", left, self.pair_kind()) if self.take("*") else left

    # Variables.

    def pattern(self) -> tuple[list[str], Type | None]:
        """A name, perhaps with its type, or a tuple of names."""
        if self.take("("):
            return self.listed(self.name, ")"), None
        return [self.name()], self.kind() if self.take(":") else None

    def patterns(self) -> list[tuple[list[str], Type | None]]:
        """In `a, b: real` only b gets the type, so this is refused where a has another that it could be taken for."""
        patterns, before = self.listed(self.pattern), set[Type | None]()
        for names, kind in patterns:
            misleads = kind and before - {kind} and all(other and types.join(other, kind) for other in before)
            require(not misleads, f"the type {kind} is for {names[0]} alone: give the names before it their types too")
            before = set() if kind else before | {self.defaults.get(names[0])}
        return patterns

    def bind(self, names: Sequence[str], kind: Type | None) -> Term:
        """A variable that no other term has. Several names stand for the parts of a tuple."""
        for name in names:
            entry = self.names.get(name)
            require(not (isinstance(entry, Definition) and entry.term.op == "var"), f"{name} is a given")
            require(kind or name in self.defaults, f"{name} has no type: write `{name}: TYPE`, or list it in `var`")
        require(len(set(names)) == len(names), "a name is bound twice")
        kind = kind or reduce(lambda rest, a: make_type("*", a, rest), [self.defaults[x] for x in reversed(names)])
        self.serial += 1
        rest = variable = tm.var(f"{', '.join(names)}#{self.serial}", kind)
        for name in names[:-1]:
            self.local[name], rest = tm.parts(rest)
        self.local[names[-1]] = rest
        return variable

    def variables(self, end: str) -> list[Term]:
        variables, _ = [self.bind(*pattern) for pattern in self.patterns()], self.expect(end)
        names = [variable.data.partition("#")[0] for variable in variables]
        require(len(set(names)) == len(names), "a name is bound twice")
        return variables

    def parameters(self) -> list[Term]:
        return self.variables(")") if self.take("(") else []

    # Terms, from the loosest operator to the tightest.

    def statement(self) -> Term:
        term = self.equivalence()
        require(term.type is BOOL, f"expected a statement, found a value of type {term.type}")
        return term

    def term(self) -> Term:
        left = self.equivalence()
        return tm.implies(left, self.term()) if self.take("->") else left

    def equivalence(self) -> Term:
        before, left = self.peek(-1), self.disjunction()
        if not self.take("<->"):
            return left
        right = self.disjunction()
        require("->" not in (before, self.peek()), "books differ on whether `->` or `<->` binds tighter: add brackets")
        return tm.equal(tm.both(left), right)

    def disjunction(self) -> Term:
        left = self.conjunction()
        return tm.choice(left, TRUE, self.disjunction()) if self.take("or") else left

    def conjunction(self) -> Term:
        left = self.negation()
        return tm.both(left, self.conjunction()) if self.take("and") else left

    def negation(self) -> Term:
        if self.take("not"):
            return tm.negate(self.negation())
        left, links = self.listing(), []
        while op := self.take(*_RELATIONS):
            right = self.listing()
            links.append(self.membership(left, right) if op == "in" else tm.compare(left, op, right))
            left = right
        return tm.both(*links) if links else left

    def membership(self, item: Term, collection: Term) -> Term:
        """A set is a function to `bool`."""
        is_set = collection.type.name == "->"
        return tm.both(tm.apply(collection, item) if is_set else self.call("member", [collection, item]))

    def listing(self) -> Term:
        left = self.addition()
        return tm.cons(left, self.listing()) if self.take("::") else left

    def addition(self) -> Term:
        summands = [self.product()]
        while op := self.take("+", "-"):
            summands.append(self.product() if op == "+" else tm.sub(ZERO, self.product()))
        return tm.add(*summands) if len(summands) > 1 else summands[0]

    def product(self) -> Term:
        left = self.factor()
        while op := self.take("*", "/"):
            left = tm.mul(left, self.factor() if op == "*" else _formula("1/x0", self.factor()))
        return left

    def factor(self) -> Term:
        with self.nested():
            if op := self.take("-", "+"):
                return tm.mul(tm.MINUS_ONE if op == "-" else ONE, self.factor())
            term = self.atom()
            while self.take("("):
                term = tm.apply(term, *self.listed(self.term, ")"))
            if not self.take("^"):
                return term
            exponent = self.factor()
            for count in range(1, _LARGEST_EXPANDED_POWER + 1):
                if exponent is tm.number(count):
                    return tm.mul(*[term] * count)
            return _formula("x0^x1", term, exponent)

    def atom(self) -> Term:
        if parser.NUMBER.fullmatch(self.peek()):
            return tm.number(parser.parse_term(self.advance()).value)
        if word := self.take("true", "false"):
            return TRUE if word == "true" else FALSE
        if self.take("("):
            return reduce(lambda rest, item: tm.pair(item, rest), reversed(self.listed(self.term, ")")))
        if self.take("["):
            items = [] if self.take("]") else self.listed(self.term, "]")
            if len(items) == 1 and items[0].type is BOOL:
                return tm.choice(items[0], ONE, ZERO)
            return reduce(lambda rest, item: tm.cons(item, rest), reversed(items), EMPTY)
        if self.take("if"):
            test, _, first, _ = self.term(), self.expect("then"), self.term(), self.expect("else")
            return tm.choice(test, first, self.term())
        if self.take("fun"):
            return tm.fun(self.variables("."), self.term())
        if self.take("{"):
            x, _, condition, _ = self.bind(*self.pattern()), self.expect("|"), self.term(), self.expect("}")
            return tm.fun([x], tm.both(condition))
        if self.peek() in parser.RESERVED:
            return self.elementary(self.advance())
        if self.peek() in ("forall", "exists") or (is_name(self.peek()) and self.binds()):
            return self.binder(self.advance())
        if not is_name(self.peek()):
            raise LogicError(f"expected a term, {self.found()}")
        name, changes = self.advance(), self.changes()
        return self.call(name, self.listed(self.term, ")") if self.take("(") else [], changes)

    def changes(self) -> dict[Term, Term]:
        """`[given := value, ...]`, after a name."""
        changes = self.listed(self.change, "]") if self.take("[") else []
        require(len(dict(changes)) == len(changes), "a given is changed twice")
        return dict(changes)

    def change(self, sign: str = ":=") -> tuple[Term, Term]:
        given = self.lookup(self.advance(), Definition, "given").term
        require(given.op == "var", "only a given can be changed")
        self.expect(sign)
        return given, self.term()

    def call(self, name: str, args: Sequence[Term], changes: Mapping[Term, Term] | None = None) -> Term:
        """A name at some arguments. They decide the type variables of a definition."""
        head = self.local.get(name) or self.lookup(name, Definition, "name").term
        if name not in self.local and head.generic:
            choices: dict[Type, Type] = {}
            expected = head.type
            for arg in args:
                require(expected.name == "->", f"{name} has too many arguments")
                types.infer(expected.args[0], arg.type, choices)
                expected = expected.args[1]
            require(head.generic <= choices.keys(), f"these arguments of {name} do not decide its type")
            head = tm.with_types(head, tuple(choices.items()))
        if changes:
            require(name not in self.local and changes.keys() <= head.free, f"{name} does not depend on that given")
            head = tm.substitute(head, list(changes), list(changes.values()))
        return tm.apply(head, *args)

    def binds(self) -> bool:
        """Whether a name is followed by a variable, as in `sum i < n.`, or by a tuple, as in `E (j, k) ~ D.`"""
        ahead = 1
        while self.peek(ahead) == ("(" if ahead == 1 else ",") and is_name(self.peek(ahead + 1)):
            ahead += 2
        is_spaced = self.peek(1) == "(" and self.declaration.text(self.at, self.at + 2)[-2].isspace()
        return is_name(self.peek(1)) or (is_spaced and self.peek(ahead) == ")" and self.peek(ahead + 1) in ("in", "~"))

    def binder(self, word: str) -> Term:
        """A quantifier, or `sum x in L. a` for `sum(L, fun x. a)`, with any name in place of `sum`."""
        is_quantifier = word in ("forall", "exists")
        patterns = self.patterns()
        link = (self.take if is_quantifier else self.expect)("<", "in", "~")
        domain = self.listing() if link else EMPTY
        variables = [self.bind_item(names, kind, link, domain) for names, kind in patterns]
        self.expect(".")
        if not is_quantifier:
            domain = self.call("range", [domain]) if link == "<" else domain
            return reduce(lambda a, x: self.call(word, [domain, tm.fun([x], a)]), reversed(variables), self.product())
        require(link != "~", "a quantifier ranges over `< n`, `in` a list or a set, or a whole type")
        denied: Callable[[Term], Term] = tm.negate if word == "exists" else tm.both
        body = denied(self.term())
        for x in reversed(variables):
            guard = TRUE if not link else tm.compare(x, "<", domain) if link == "<" else self.membership(x, domain)
            body = tm.forall([x], tm.implies(guard, body))
        return denied(body)

    def bind_item(self, names: Sequence[str], declared: Type | None, link: str, domain: Term) -> Term:
        """The domain decides the type. That is refused where `var`, or a real bound, suggests other values."""
        variable = self.bind(names, _item_type(link, domain, declared))
        for name in () if declared else names:
            kind = self.local[name].type
            meant = self.defaults.get(name, domain.type if link == "<" else kind)
            differs = meant is REAL if link == "<" else meant is not kind and types.within(meant, kind)
            require(not differs, f"{name} ranges over {kind} here, not {meant}: rename it, or write its type")
        return variable

    def elementary(self, name: str) -> Term:
        """The functions and constants that `prove` knows."""
        if name in ("e", "pi"):
            return _formula(name)
        self.expect("(")
        if name == "integral":
            return self.integral()
        args = self.listed(self.term, ")")
        if name == "piecewise":
            require(len(args) == 3, "write piecewise(condition, a, b)")
            return tm.choice(*args)
        if name in ("min", "max") and len(args) > 1:
            return reduce(lambda a, b: _formula(f"{name}(x0, x1)", a, b), args)
        return _formula(f"{name}({', '.join(f'x{index}' for index in range(len(args)))})", *args)

    def integral(self) -> Term:
        """`integral(f, x, a, b)`. The variable is named after the integrand, so it is looked up first."""
        start, depth = self.at, 0
        while self.peek() and (depth or self.peek() != ","):
            token = self.advance()
            depth += (token in "([{") - (token in ")]}")
        self.expect(",")
        name, comma = self.name(), self.at - 2
        with self.nested():
            x, self.at = self.bind([name], REAL), start
            integrand = self.term()
        require(self.at == comma, "write integral(f, x, a, b)")
        self.at += 2
        low, high, _ = self.limit(), self.limit(), self.expect(")")
        return reals.integral(tm.mul(integrand), x, low, high)

    def limit(self) -> Term | str:
        self.expect(",")
        if "inf" in (self.peek(), self.peek() == "-" and self.peek(1)):
            return self.take("-") + self.expect("inf")
        return tm.mul(self.term())


def _item_type(link: str, domain: Term, declared: Type | None) -> Type | None:
    """The type of a variable that ranges over the domain."""
    if not link or domain is EMPTY:
        return declared
    require(link == "<" or domain.type.name in ("list", "->"), f"expected a list or a set after `{link}`")
    kind = NAT if link == "<" else domain.type.args[0]
    if link == "~":
        require(kind.name == "*", "expected a distribution after `~`")
        kind = kind.args[1]
    require(declared in (None, kind), f"the variable has the type {kind} here, not {declared}")
    return kind
