"""Formulas, statements and prose as spans of a report. What cannot be typeset is shown as code."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from verify.checks.authoring.formulas import Formula, Pairs
from verify.checks.authoring.kinds import Check, Citation, Deduction, Derivative, OnInstances, OverTime, Shape
from verify.checks.reading.scope import words
from verify.checks.theories.methods import OnFamily
from verify.errors import InputError
from verify.report.blocks import Code, Math, Text, joined
from verify.report.formulas.latex import latex
from verify.report.formulas.syntax import Node, read_statement, read_term

_UNREADABLE = (InputError, RecursionError)


def _bound(node: Node) -> Iterator[str]:
    """Every name that something in the tree binds."""
    match node:
        case Node("patterns", patterns) | Node("set", (*patterns, _)):
            yield from (name for pattern in patterns for name in _names(pattern))
        case Node("call", (Node("name", (), "integral" | "sum" | "prod"), _, variable, _, *_)):
            yield variable.text
    for arg in node.args:
        yield from _bound(arg)


def _names(node: Node) -> list[str]:
    return [node.text] if node.op == "name" else [name for arg in node.args for name in _names(arg)]


def _conjuncts(node: Node) -> list[Node]:
    return [part for arg in node.args for part in _conjuncts(arg)] if node.op == "and" else [node]


@dataclass(frozen=True)
class Typesetter:
    constants: Mapping[str, str]  # each is shown by its value

    def without(self, names: Iterable[str]) -> "Typesetter":
        hidden = set(names)
        return Typesetter({name: value for name, value in self.constants.items() if name not in hidden})

    def _valued(self, node: Node) -> Node:
        if node.op == "name" and node.text in self.constants:
            return read_term(self.constants[node.text])
        return replace(node, args=tuple(map(self._valued, node.args)))

    def _math(self, node: Node) -> Math:
        return Math(latex(self.without(_bound(node))._valued(node)))

    def term(self, text: str, *, in_theory: bool = False) -> Math | Code:
        try:
            return self._math(read_term(text, in_theory=in_theory))
        except _UNREADABLE:
            return Code(text)

    def statement(self, text: str) -> Text:
        """A statement of a theory, as a sentence of short formulas that can break across lines."""
        try:
            found = read_statement(text)
            inner = self.without(name for parameter in found.parameters for name in _names(parameter))
            premises = [inner._math(part) for premise in found.premises for part in _conjuncts(premise)]
            conclusions = joined(map(inner._math, _conjuncts(found.conclusion)), ", ", ", and ")
            parameters = Math(latex(Node("patterns", found.parameters)))
        except _UNREADABLE:
            return Code(text)
        return [
            ["For all ", parameters, ": "] if found.parameters else [],
            ["if " if found.parameters else "If ", joined(premises, ", ", " and "), ", then "] if premises else [],
            conclusions,
        ]

    def _within(self, let: Iterable[str]) -> "Typesetter":
        """A local definition, or a parameter of one, may hide a constant."""
        return self.without(word for text in let for word in words(text.partition("=")[0]))

    def definition(self, text: str) -> Math | Code:
        return self._within([text]).term(text)

    def _qualified(self, main: Text, where: Iterable[str], let: Iterable[str]) -> Text:
        hypotheses, definitions = joined(map(self.term, where)), joined(map(self.term, let))
        return [main, [", where ", hypotheses] if hypotheses else [], [", with ", definitions] if definitions else []]

    def formula(self, formula: Formula) -> Text:
        inner = self._within(formula.let)
        return inner._qualified(joined(map(inner.term, formula.relations), " and "), formula.where, formula.let)

    def _derivative(self, check: Derivative) -> Text:
        function, variable, printed = map(self.term, (check.function, check.variable, check.printed))
        if not (isinstance(function, Math) and isinstance(variable, Math) and isinstance(printed, Math)):
            return Code(str(check))
        power = f"^{{{check.order}}}" if check.order > 1 else ""
        operator = rf"\frac{{\mathrm{{d}}{power}}}{{\mathrm{{d}}{variable.latex}{power}}}"
        equation = Math(rf"{operator} \left[ {function.latex} \right] = {printed.latex}")
        return self._qualified(equation, check.where, check.let)

    def _shape(self, check: Shape) -> Text:
        parts = (check.function, check.variable, check.points[0], check.points[-1])
        function, variable, first, last = map(self.term, parts)
        sentence = [function, f" is {check.shape} in ", variable, " from ", first, " to ", last]
        return self._qualified(sentence, check.where, check.let)

    def check(self, check: Check) -> Text:
        """What a check from a Python file is about."""
        match check:
            case OnFamily():  # a theory may mean something else by the name of a constant
                return Typesetter({}).term(str(check), in_theory=True)
            case Deduction(formula=found) | OverTime(formula=found) | Citation(of=Formula() as found):
                return self.formula(found)
            case OnInstances(statement=stated):
                return self.prose(stated) if isinstance(stated, str) else self.formula(stated)
            case Derivative():
                return self._within(check.let)._derivative(check)
            case Shape():
                return self._within(check.let)._shape(check)
            case Citation():
                return ""
        return Code(str(check))

    def _marked(self, text: str) -> Text:
        """A name, a path or a command would often parse as a formula, so it takes a relation, a power or a bracket."""
        return self.constants.get(text) or (self.term(text) if re.search(r"[=<>^(]", text) else Code(text))

    def prose(self, text: str) -> Text:
        """Plain text, in which backticks mark code, a formula, or a constant to be shown by its value."""
        pieces = re.split(r"`([^`]+)`(?!`)", text)
        return [self._marked(piece) if index % 2 else piece for index, piece in enumerate(pieces)]

    def meanings(self, symbols: Pairs) -> Text:
        return joined(([self.term(name), " is ", self.prose(text)] for name, text in symbols), "; ")

    def plain(self, text: str) -> str:
        """The same with no code."""
        return re.sub(r"`([^`]+)`", lambda match: self.constants.get(match[1], match[1]), text)
