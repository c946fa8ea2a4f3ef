"""What a proof step works on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from flint import fmpq

from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.terms import Fact, Term, apply, const, substitute, var


@dataclass(frozen=True)
class Goal:
    """At each point of the domain, `term` has a value and is > 0 (if `strict`) or >= 0.

    A point gives every variable a real value. The domain is the points of `box` at which all `facts` hold.
    `defined` records that the term is already known to have a value on the whole domain.
    """

    term: Term
    strict: bool = False
    box: Box = field(default_factory=dict)
    facts: tuple[Fact, ...] = ()
    defined: bool = False

    def about(self, term: Term, strict: bool = False, *, defined: bool = False) -> Goal:
        """Another goal on the same domain."""
        return Goal(term, strict, self.box, self.facts, defined)

    def has_value(self, term: Term) -> Goal:
        return self.about(apply("abs", term))

    def assuming(self, facts: Iterable[Fact]) -> Goal:
        """Restrict the domain. A bound on one variable goes into the box, unless that would empty it."""
        box, kept = dict(self.box), list(self.facts)
        for term, strict in facts:
            slope, offset = _affine(term) if len(term.variables) == 1 else (None, None)
            if slope and offset is not None:
                [name] = term.variables
                (lo, hi), root = box.get(name, REALS), -offset / slope
                side = Interval(max(lo, root), hi) if slope > 0 else Interval(lo, min(hi, root))
                if side.lo <= side.hi:
                    box[name] = side
                    if not strict or root not in side:
                        continue
            if (term, strict) not in kept and not (term.op == "const" and term.value > 0):
                kept.append((term, strict))
        return replace(self, box=box, facts=tuple(kept))

    def conditions(self) -> list[Fact]:
        """The whole domain as facts: `facts` first, then the sides of the box."""
        sides = [(var(name), side) for name, side in sorted(self.box.items())]
        lower = [(x - side.lo, False) for x, side in sides if side.lo is not NEG_INF]
        return [*self.facts, *lower, *((const(side.hi) - x, False) for x, side in sides if side.hi is not INF)]

    def with_replaced(self, replacements: Mapping[Term, Term]) -> Goal:
        conditions = [(substitute(term, replacements), strict) for term, strict in self.conditions()]
        return Goal(substitute(self.term, replacements), self.strict).assuming(conditions)

    def variables(self) -> frozenset[str]:
        return self.term.variables.union(self.box, *(term.variables for term, _ in self.facts))


@lru_cache(maxsize=1 << 12)
def _affine(term: Term) -> tuple[fmpq, fmpq] | tuple[None, None]:
    """(a, b) if `term` is a*x + b as written, with rational a and b."""
    if term.op in ("var", "const"):
        return fmpq(term.op == "var"), term.value
    if term.op not in ("add", "mul") or term.depth > 6:
        return None, None
    slope, offset = fmpq(0), fmpq(term.op == "mul")
    for a, b in map(_affine, term.args):
        if a is None or b is None or (term.op == "mul" and a != 0 and slope != 0):
            return None, None
        slope, offset = (slope + a, offset + b) if term.op == "add" else (slope * b + offset * a, offset * b)
    return slope, offset
