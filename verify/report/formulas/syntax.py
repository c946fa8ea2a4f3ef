"""The tree of a formula or of a theory's term, as its author arranged it.

The kernel's terms are multiplied out and sorted, so a reader would not know them again. This follows the kernel's two
grammars and keeps the arrangement. A test reads every statement back from its tree, and must get the kernel's term.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from verify.kernel.logic.tokens import KEYWORDS, Cursor, declarations
from verify.kernel.logic.types import require
from verify.kernel.reals.parser import NAME, NUMBER, RESERVED

MAX_CHARACTERS = 4000
_RELATIONS = ("=", "!=", "<", "<=", ">", ">=", "in")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Node:
    op: str
    args: tuple["Node", ...] = ()
    text: str = ""  # a name, a number, a pattern's type, or the relations of a chain


@dataclass(frozen=True)
class Statement:
    parameters: tuple[Node, ...]
    premises: tuple[Node, ...]
    conclusion: Node


class _Parser(Cursor):
    def __init__(self, text: str, *, in_theory: bool) -> None:
        require(len(text) <= MAX_CHARACTERS and "#" not in text, "this is not typeset")
        found = list(declarations("a formula", " ".join(text.split())))
        require(found, "there is no formula")
        super().__init__(found[0])
        self.keywords = KEYWORDS - RESERVED if in_theory else set()  # a real formula may have a variable `step`

    def word(self, *options: str) -> str:
        return self.take(*options) if self.peek() in self.keywords else ""

    def is_name(self, ahead: int = 0) -> bool:
        text = self.peek(ahead)
        return text not in self.keywords and all(map(NAME.fullmatch, text.split(".")))

    def whole(self, rule: Callable[[], _Result]) -> _Result:
        result = rule()
        require(not self.peek(), f"expected the end, {self.found()}")
        return result

    def statement(self) -> Statement:
        self.at = 2  # after the keyword and the name
        parameters, _ = self.listed(self.pattern, ")") if self.take("(") else [], self.expect(":")
        links = [self.equivalence()]
        while self.take("->"):
            links.append(self.equivalence())
        return Statement(tuple(parameters), tuple(links[:-1]), links[-1])

    def identifier(self) -> Node:
        require(self.is_name(), f"expected a name, {self.found()}")
        return Node("name", text=self.advance())

    def pattern(self) -> Node:
        if self.take("("):
            return Node("tuple", tuple(self.listed(self.identifier, ")")))
        name = self.identifier()
        if not self.take(":"):
            return name
        words, depth = [], 0
        while self.peek() and (depth or self.peek() not in (",", ")", ".", "<", "in", "~", "|")):
            depth += (self.peek() == "(") - (self.peek() == ")")
            words.append(self.advance())
        return Node("typed", (name,), " ".join(words))

    def term(self) -> Node:
        left = self.equivalence()
        return Node("->", (left, self.term())) if self.take("->") else left

    def equivalence(self) -> Node:
        left = self.disjunction()
        return Node("<->", (left, self.disjunction())) if self.take("<->") else left

    def disjunction(self) -> Node:
        left = self.conjunction()
        return Node("or", (left, self.disjunction())) if self.word("or") else left

    def conjunction(self) -> Node:
        left = self.negation()
        return Node("and", (left, self.conjunction())) if self.word("and") else left

    def negation(self) -> Node:
        if self.word("not"):
            return Node("not", (self.negation(),))
        sides, relations = [self.listing()], []
        while relation := self.take(*_RELATIONS):
            relations.append(relation)
            sides.append(self.listing())
        return Node("chain", tuple(sides), " ".join(relations)) if relations else sides[0]

    def listing(self) -> Node:
        left = self.addition()
        return Node("::", (left, self.listing())) if self.take("::") else left

    def addition(self) -> Node:
        left = self.product()
        while op := self.take("+", "-"):
            left = Node(op, (left, self.product()))
        return left

    def product(self) -> Node:
        left = self.factor()
        while op := self.take("*", "/"):
            left = Node(op, (left, self.factor()))
        return left

    def factor(self) -> Node:
        if op := self.take("-", "+"):
            return Node("minus", (self.factor(),)) if op == "-" else self.factor()
        node = self.atom()
        while self.take("("):
            node = Node("call", (node, *self.listed(self.term, ")")))
        return Node("^", (node, self.factor())) if self.take("^") else node

    def atom(self) -> Node:
        if NUMBER.fullmatch(self.peek()):
            return Node("number", text=self.advance())
        if truth := self.word("true", "false"):
            return Node("name", text=truth)
        if self.take("("):
            items = self.listed(self.term, ")")
            return Node("tuple", tuple(items)) if items[1:] else items[0]
        if self.take("["):
            return Node("list", () if self.take("]") else tuple(self.listed(self.term, "]")))
        if self.word("if"):
            test, _, first, _ = self.term(), self.expect("then"), self.term(), self.expect("else")
            return Node("if", (test, first, self.term()))
        if self.word("fun"):
            return Node("fun", (Node("patterns", tuple(self.listed(self.pattern, "."))), self.term()))
        if self.take("{"):
            pattern, _, condition, _ = self.pattern(), self.expect("|"), self.term(), self.expect("}")
            return Node("set", (pattern, condition))
        if quantifier := self.word("forall", "exists"):
            return Node(quantifier, (self.range(), self.term()))
        name = self.identifier()
        if self.keywords and name.text not in RESERVED and self.binds():
            return Node("binder", (self.range(), self.product()), name.text)
        return Node("index", (name, *self.listed(self.index, "]"))) if self.take("[") else name

    def index(self) -> Node:
        """The `t` of `x[t]`, or the `x := z` of `name[x := z]`."""
        left = self.term()
        return Node(":=", (left, self.term())) if self.take(":=") else left

    def binds(self) -> bool:
        ahead = 0
        while self.peek(ahead) == ("," if ahead else "(") and self.is_name(ahead + 1):
            ahead += 2
        is_spaced = self.peek() == "(" and self.declaration.text(self.at - 1, self.at + 1)[-2].isspace()
        return self.is_name() or (is_spaced and self.peek(ahead) == ")" and self.peek(ahead + 1) in ("in", "~"))

    def range(self) -> Node:
        patterns, link = Node("patterns", tuple(self.listed(self.pattern))), self.take("<", "in", "~")
        node, _ = Node("chain", (patterns, self.listing()), link) if link else patterns, self.expect(".")
        return node


def read_term(text: str, *, in_theory: bool = False) -> Node:
    parser = _Parser(text, in_theory=in_theory)
    return parser.whole(parser.term)


def read_statement(text: str) -> Statement:
    """`lemma name(parameters): premise -> conclusion`."""
    parser = _Parser(text, in_theory=True)
    return parser.whole(parser.statement)
