"""Reading formulas against a paper's constants and definitions. This is trusted, as it makes the statement."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter

from verify.checks.authoring.claims import Defined
from verify.checks.authoring.formulas import Authored, Formula
from verify.errors import InputError
from verify.kernel.reals.parser import (
    UNRESERVED,
    VERSION,
    Definition,
    as_variables,
    parse_definition,
    parse_relations,
    parse_term,
)
from verify.kernel.reals.terms import Relation, Term, substitute, var
from verify.prover.reading import limited_constants, refuse_called_variables

Relations = tuple[Relation, ...]


class LocatedError(InputError):
    """An input error that already names its file and line."""


@contextmanager
def blame(thing: Authored) -> Iterator[None]:
    """Put the file and line of `thing` in front of any input error."""
    try:
        yield
    except LocatedError:
        raise
    except InputError as error:
        raise LocatedError(f"{thing.origin}: {error}") from None


def words(text: str) -> list[str]:
    return re.findall(r"[^\W\d]\w*", text)


def suggestion(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name, sorted(known), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def variables(relations: Iterable[Relation]) -> frozenset[str]:
    return frozenset(name for r in relations for name in r.left.variables | r.right.variables)


def replaced(relations: Iterable[Relation], values: Mapping[Term, Term]) -> Relations:
    return tuple(Relation(substitute(r.left, values), r.op, substitute(r.right, values)) for r in relations)


def unused(name: str, taken: Set[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _local_definition(text: str, names: Mapping[str, Definition]) -> tuple[str, Definition]:
    """Unlike a definition for the whole paper, it may mention the variables of its formula.

    A parameter is renamed when an earlier definition mentions a variable of its name, which it would capture.
    """
    head, equals, body = text.partition("=")
    name, shape = parse_definition(f"{head}= 0" if equals else text)
    refuse_called_variables([body], shape.parameters)
    outer = {variable for definition in names.values() for variable in definition.variables}
    taken = outer | set(words(text))
    parameters: dict[str, str] = {}
    for parameter in shape.parameters:
        parameters[parameter] = unused(parameter, taken) if parameter in outer else parameter
        taken.add(parameters[parameter])
    visible = {key: value for key, value in names.items() if key not in parameters} | as_variables(parameters)
    visible |= {old: Definition((), var(new)) for old, new in parameters.items() if old != new}
    return name, Definition(tuple(parameters.values()), parse_term(body, visible))


@dataclass(frozen=True)
class Scope:
    """The names that formulas may use."""

    names: Mapping[str, Definition]
    values: Mapping[Term, Term] = field(default_factory=dict)  # variables that stand for something else
    local: frozenset[str] = frozenset()  # the names that a `let` has defined or used
    _readings: dict[Formula, "Reading"] = field(default_factory=dict, init=False, compare=False, repr=False)

    def bound(self, values: Mapping[Term, Term]) -> "Scope":
        return replace(self, values=values)

    def term(self, text: str) -> Term:
        term = parse_term(text, self.names)
        return substitute(term, self.values) if self.values else term

    def closed(self, text: str) -> Term:
        term = self.term(text)
        self.require_known(term.variables, (), text)
        return term

    def relations(self, texts: Iterable[str]) -> Relations:
        relations = tuple(relation for text in texts for relation in parse_relations(text, self.names))
        return replaced(relations, self.values) if self.values else relations

    def within(self, symbols: Iterable[str], let: Iterable[str] = ()) -> "Scope":
        """This scope with local definitions. A declared symbol hides a function of its name, never a constant."""
        names, declared, local = dict(self.names), set(symbols), self.local
        for symbol in sorted(declared):
            is_constant = symbol in names and not (old := names.pop(symbol)).parameters and old.body is not var(symbol)
            if is_constant or parse_term(symbol, version=1).op != "var":
                raise InputError(f"{symbol} cannot be a symbol: it is a constant, or not a name")
        names |= as_variables(declared)
        for text in let:
            refuse_called_variables([text], declared)
            name, definition = _local_definition(text, names)
            if name in declared:
                raise InputError(f"{name} is both a symbol and a definition")
            if name in local | definition.variables and names.get(name) != definition:
                raise InputError(f"{name} would have two meanings: a `let` defines or uses it before {text[:200]!r}")
            head, _, body = text.partition("=")
            local |= {name} | (set(words(body)) - set(words(head)))
            names[name] = definition
        return Scope(names, local=local)

    def require_known(self, used: Iterable[str], known: Iterable[str], text: str) -> None:
        refuse_called_variables([text], known)
        for name in sorted(set(used) - set(known)):
            hint = suggestion(name, self.names) or "; a variable must be listed in `symbols` or limited in `where`"
            raise InputError(f"unknown name {name} in {text[:200]!r}{hint}")

    def domain(self, where: Iterable[str], declared: Iterable[str]) -> tuple[Relations, frozenset[str]]:
        """Hypotheses, and the variables that they or `declared` introduce."""
        hypotheses = self.relations(where)
        refuse_called_variables(where, variables(hypotheses) | set(declared))
        for name in sorted(variables(hypotheses) - set(declared)):
            close = get_close_matches(name, sorted(self.names), n=1, cutoff=0.8) if len(name) > 4 else []
            if close:
                raise InputError(f"unknown name {name}; did you mean {close[0]}? If not, list it in `symbols`")
        return hypotheses, variables(hypotheses) | set(declared)

    def read(self, formula: Formula) -> "Reading":
        if formula not in self._readings:  # a premise is read wherever it is used
            self._readings[formula] = self._read(formula)
        return self._readings[formula]

    def _read(self, formula: Formula) -> "Reading":
        with blame(formula):
            limited = [] if "euler_gamma" in self.names else limited_constants(formula.where)
            declared = [*dict(formula.symbols), *limited]
            scope = self.within(declared, formula.let)
            hypotheses, known = scope.domain(formula.where, declared)
            relations = scope.relations(formula.relations)
            refuse_called_variables(formula.let, known)
            scope.require_known(variables(relations), known, " and ".join(formula.relations))
            return Reading(relations, hypotheses, known, scope)


@dataclass(frozen=True)
class Reading:
    """A formula as the kernel's terms."""

    relations: Relations
    hypotheses: Relations
    known: frozenset[str]
    scope: Scope


def paper_scope(values: Mapping[str, Term], definitions: Mapping[str, Defined], optional: Set[str]) -> Scope:
    """Constants first, then each definition after those it uses. An `optional` one is left out if it is faulty."""
    names = {name: Definition((), value) for name, value in values.items()}
    uses = {
        name: [w for w in words(d.formula.partition("=")[2]) if w in definitions] for name, d in definitions.items()
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle = error.args[1]
        raise LocatedError(f"{definitions[cycle[0]].origin}: circular definitions: {' -> '.join(cycle)}") from None
    for name in order:
        try:
            with blame(definitions[name]):
                names[name] = parse_definition(definitions[name].formula, names, version=VERSION)[1]
                refuse_called_variables([definitions[name].formula], names[name].parameters)
        except InputError:
            if name not in optional or name in UNRESERVED:  # left out, it would be read as the built-in function
                raise
    return Scope(names)
