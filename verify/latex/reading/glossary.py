"""What is known of the letters when a side is read, and what reading it shows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from verify.kernel.reals.parser import RESERVED
from verify.kernel.reals.terms import Relation, Term, var
from verify.latex.reading.expressions import Reading, Side
from verify.latex.reading.factors import Symbols


@dataclass(frozen=True, eq=False)
class Definition:
    """A constant, or a function of `parameters`, which is valid where `domain` holds.

    Its body is read with the glossary of its own place. A family such as `F_t(x)` has its index as first parameter.
    """

    parameters: tuple[str, ...]
    body: Symbols
    glossary: "Glossary"
    domain: tuple[Relation, ...] = ()
    read: "dict[frozenset[Reading], Quantity]" = field(default_factory=dict, init=False)


@dataclass(frozen=True)
class Glossary:
    """What is known of the letters. A definition's key ends in `_` for a family, and then in `(` for a function."""

    definitions: Mapping[str, Definition] = field(default_factory=dict)
    numbers: frozenset[str] = frozenset()  # said to be numbers
    plain: frozenset[str] = frozenset()  # seen in the same formula without a bracket after them
    applied: frozenset[str] = frozenset()  # used as functions somewhere in the document
    special: frozenset[str] = frozenset()  # the special functions that the text mentions by name

    def binding(self, *names: str) -> "Glossary":
        kept = {key: value for key, value in self.definitions.items() if key not in names}
        return replace(self, definitions=kept, numbers=self.numbers.union(names), plain=self.plain.union(names))


@dataclass
class Quantity(Side):
    written: Counter[str] = field(default_factory=Counter)  # how often each variable is written
    unknowns: set[str] = field(default_factory=set)
    indices: set[str] = field(default_factory=set)  # the letters inside subscripts and unknowns
    counters: set[str] = field(default_factory=set)  # the variables that its notation takes to be whole
    used: list[Definition] = field(default_factory=list)
    domain: list[Relation] = field(default_factory=list)
    choices: Counter[Reading] = field(default_factory=Counter)
    depth: int = 0
    calls: int = 0  # how often it applies a defined function


def variable(name: str) -> Term:
    return var(f"{name}_" if name in RESERVED else name)
