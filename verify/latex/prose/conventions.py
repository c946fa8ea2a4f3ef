"""What a document lays down far from the place where it matters: how to read its arithmetic, and its equations."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from verify.kernel.reals.terms import Relation
from verify.latex.prose.clauses import Mood, Use
from verify.latex.prose.definitions import read_heading
from verify.latex.prose.knowledge import STANDING, Source, source_at
from verify.latex.prose.notes import plain_term
from verify.latex.prose.sentences import Part, Sentence
from verify.latex.reading.context import MODULAR
from verify.latex.reading.glossary import Glossary
from verify.latex.reading.names import names_in
from verify.latex.reading.operations import UnreadableError


def _both(first: str, second: str) -> str:
    return rf"\b({first})[^.;]{{0,50}}\b({second})|\b({second})[^.;]{{0,50}}\b({first})"


_WAIVING = "omi[ts]|ignor|drop|suppress|neglect|disregard|dispens|gloss|pretend|hid|absorb|not (worry|bother|care)"
_ROUNDING = r"floors?\b(?! function)|ceilings?|rounding|divisib|integrality"
_OTHER_ARITHMETIC = r"mod(ulo)?\b|characteristic (two|§)|field\b|(semi)?ring\b|max-plus|tropical|boolean"
# The words that lay a convention down, the formulas that it bears on, and whether it lasts without saying so.
_CONVENTIONS = (
    (rf"\b({_ROUNDING})|" + _both("assum|treat|pretend", "integers?\\b|integral"), "floor|ceil", True),
    (
        "(integer|floor|truncat\\w+) (division|quotient|arithmetic)|"
        + _both("division|quotient|slash|fractions", "rounded|rounds|truncat|integer|discard|remainder"),
        r"/|frac|\\div|\\over",
        True,
    ),
    (
        _both(r"(arithmetic|operations|(calcul|comput|equ)ations|equalities|we work|working)\b", _OTHER_ARITHMETIC),
        "",
        False,
    ),
    (rf"\bmod\b|{MODULAR.pattern}", r"^(?!.*(\\[lg]e|[<>/.]|frac|\\l[no]|\\exp|\\sqrt))", False),
    (_both(_WAIVING, r"(constants|constant factors|order terms|terms of \w+ order)"), "", False),
    (_both("(in)?equalities|equations|identities", "up to|approximate|asymptotic"), "", False),
    (_both("constant", r"(change|differ|vary)\w* (from|between|at|in each)"), r"\b[cCK]", True),
)
_NEARBY_PARAGRAPHS = 3


@dataclass
class Conventions:
    """Those stated so far: for each kind, the last sentence that did so, and its section."""

    _stated: dict[int, tuple[Sentence, int]] = field(default_factory=dict)

    def read(self, sentence: Sentence, section: int) -> Iterator[tuple[str, int]]:
        """Take up a sentence. Yields, for each convention in force, the pattern of its formulas and its line."""
        text = " ".join([sentence.text, *(part.latex for part in sentence.parts)])
        for kind, (words, formulas, lasts) in enumerate(_CONVENTIONS):
            if re.search(words, text):
                self._stated[kind] = sentence, section
            stated, there = self._stated.get(kind, (None, 0))
            if stated:
                is_near = "section" in stated.text or sentence.paragraph - stated.paragraph <= _NEARBY_PARAGRAPHS
                if lasts or (is_near and there == section) or STANDING.search(stated.text):
                    yield formulas, stated.line


class Equations:
    """The equations of the whole document that give a letter or a function, as `q = 1 - p` does, in any scope."""

    def __init__(self, uses: Iterable[Use]) -> None:
        self._giving: dict[str, dict[str, Part]] = {}
        for use in uses:
            if heading := read_heading(replace(use, mood=Mood.LET)):
                formula = " ".join(symbol.text for symbol in use.part.sides[1])
                self._giving.setdefault(heading.key, {}).setdefault(formula, use.part)

    def count(self, key: str) -> int:
        return len(self._giving.get(key, ()))

    def among(self, names: frozenset[str], glossary: Glossary) -> Iterator[tuple[Relation, Source]]:
        """Those that speak of these letters alone."""
        for part in (part for name in sorted(names) for part in self._giving.get(name, {}).values()):
            if {name.text for name in names_in(part.sides[1])} <= {*names, "e", "pi", *glossary.definitions}:
                try:
                    left, right = (plain_term(side, glossary.binding(*names)) for side in part.sides[:2])
                except UnreadableError:
                    continue
                if right.variables <= names - left.variables:
                    yield Relation(left, "==", right), source_at(part)
