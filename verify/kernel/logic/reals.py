"""The bridge between terms of the logic and the real formulas that certificates are about."""

from collections.abc import Callable
from functools import cache

from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import REAL, require
from verify.kernel.reals import terms as reals

Values = Callable[[str], Term]  # the term that each variable of a formula stands for


def same_name(name: str) -> Term:
    return tm.var(name, REAL)


@cache
def _renamed(formula: reals.Term) -> tuple[reals.Term, tuple[str, ...]]:
    """The formula in x0, x1, ... by first occurrence, so that names do not matter; and the names that these had."""
    free: dict[str, reals.Term] = {}

    @cache
    def walk(node: reals.Term, binders: tuple[str, ...]) -> reals.Term:
        if node.op == "var" and node.name in binders:
            return reals.var(f"t{len(binders) - 1 - binders[::-1].index(node.name)}")
        if node.op == "var":
            return free.setdefault(node.name, reals.var(f"x{len(free)}"))
        inner = (*binders, node.args[1].name) if node.op in reals.BINDERS else binders
        args = [walk(arg, inner if index < 2 else binders) for index, arg in enumerate(node.args)]
        return reals.apply(node.op, *args) if args else node

    return walk(formula, ()), tuple(free)


def value(formula: reals.Term, values: Values = same_name) -> Term:
    template, names = _renamed(formula)
    return tm.elementary("value", template, *map(values, names))


def has_value(formula: reals.Term, values: Values = same_name) -> Term:
    template, names = _renamed(formula)
    return tm.elementary("has_value", template, *map(values, names))


def holds(relation: reals.Relation, values: Values = same_name) -> Term:
    """Both sides have values, and these compare as the relation says."""
    left, right = relation.left, relation.right
    comparison = tm.compare(value(left, values), relation.op, value(right, values))
    return tm.both(has_value(left, values), has_value(right, values), comparison)


class Translation:
    """Writes numbers of the logic as real formulas. What is not elementary becomes a variable, called an atom.

    If a formula has a value when each variable takes the value of its atom, that value is the number's.
    """

    def __init__(self) -> None:
        self.atoms: dict[str, Term] = {}
        self._formulas: dict[Term, reals.Term] = {}

    def atom(self, name: str) -> Term:
        return self.atoms[name]

    def formula(self, term: Term) -> reals.Term:
        if term not in self._formulas:
            self._formulas[term] = self._translated(term)
        return self._formulas[term]

    def composed(self, call: Term) -> reals.Term:
        """The formula of a `value` or `has_value`, with its arguments written in."""
        arguments = {reals.var(f"x{index}"): self.formula(arg) for index, arg in enumerate(call.args)}
        return reals.substitute(call.data, arguments)

    def _translated(self, term: Term) -> reals.Term:
        if term.op == "add":
            return reals.apply("add", *map(self.formula, term.args))
        if term.op == "mul":
            powers = (self.formula(atom) ** term.args.count(atom) for atom in dict.fromkeys(term.args))
            return reals.apply("mul", term.data, *powers)
        if term.op == "value":
            return self.composed(term)
        if term.op == "if" and term.args[0].op == ">=":
            return reals.apply("if", *map(self.formula, (term.args[0].args[0], *term.args[1:])))
        name = f"v{len(self.atoms)}"
        self.atoms[name] = term
        return reals.var(name)


def integral(integrand: Term, x: Term, *limits: Term | str) -> Term:
    """The integral in the variable x. A limit is a number, `inf` or `-inf`."""
    # The formula keeps the order of its terms, which must not depend on the numbers that the reader gave to variables.
    mentioned = integrand.free.union(*(limit.free for limit in limits if isinstance(limit, Term))) - {x}
    written = [x, *sorted(mentioned, key=lambda y: (y.data.partition("#")[0], y.data))]
    plain = [tm.var(f"#{index}", y.type) for index, y in enumerate(written)]
    translation = Translation()

    def formula(term: Term | str) -> reals.Term:
        return reals.apply(term) if isinstance(term, str) else translation.formula(tm.substitute(term, written, plain))

    variable, body = formula(x), formula(integrand)
    opaque = [atom for atom in translation.atoms.values() if plain[0] in atom.free and atom is not plain[0]]
    require(not opaque, "an integrand must be elementary in its variable: write a definition with `let`")
    whole = value(reals.apply("integral", body, variable, *map(formula, limits)), translation.atom)
    return tm.substitute(whole, plain, written)
