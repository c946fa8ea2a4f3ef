"""Follows a written proof line by line, and has the search close each step."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from verify.budget import deep_recursion
from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import EMPTY, ONE, ZERO, Term
from verify.kernel.logic.theories import Statement
from verify.kernel.logic.types import LogicError
from verify.theory.loading import Lemma
from verify.theory.outline import Citation, Direct, Hints, Induction, Line, law_sides, outline
from verify.theory.printing import show
from verify.theory.shapes import spine
from verify.theory.tactics import derived, matching
from verify.theory.tactics.cases import Search
from verify.theory.tactics.derived import Names, StuckError
from verify.theory.tactics.rewriting import Law, Operators, Rewriter
from verify.theory.tactics.termwise import Termwise

_OPERATOR_LEMMAS = ("linear", "zero", "nonneg", "constant", "swap")


class StepError(Exception):
    """A step that was not proved. If `goal` fails somewhere that the `premises` hold, the step is false."""

    def __init__(self, place: str, text: str, reason: str, facts: Sequence[str], premises: Sequence[Term], goal: Term):
        super().__init__(f"{place}: not proved: {text}: {reason}")
        self.place, self.text, self.reason, self.facts = place, text, reason, facts
        self.premises, self.goal = premises, goal


@dataclass(frozen=True)
class _Context:
    """What is known at one point of a proof."""

    rewriter: Rewriter
    named: Mapping[str, Theorem]  # these facts are used when cited
    unnamed: tuple[Theorem, ...] = ()  # and these always
    texts: tuple[str, ...] = ()
    premises: tuple[Term, ...] = ()

    def assuming(self, premises: Sequence[Term], texts: Sequence[str] | None = None) -> _Context:
        unnamed = (*self.unnamed, *map(rules.assume, premises))
        shown = (*self.texts, *(texts or map(show, premises)))
        return replace(self, unnamed=unnamed, texts=shown, premises=(*self.premises, *premises))

    def knowing(self, line: Line, fact: Theorem) -> _Context:
        if line.name:
            return replace(self, named={**self.named, line.name: fact})
        return replace(self, unnamed=(*self.unnamed, fact), texts=(*self.texts, line.text))


def _visible(lemma: Lemma) -> list[Statement]:
    return list(dict.fromkeys(entry for entry in lemma.statement.reader.names.values() if isinstance(entry, Statement)))


@cache
def _law(statement: Statement) -> Law:
    return Law(statement, *law_sides(statement))


def _laws(visible: Sequence[Statement]) -> list[Law]:
    return [_law(statement) for statement in visible if statement.reader.declaration.word == "law"]


def lines_of(line: Line) -> Iterator[tuple[Line, Hints]]:
    """The line and all within its proof, each with the hints that close it."""
    for proof in (line.proof.base, line.proof.step) if isinstance(line.proof, Induction) else (line.proof,):
        yield from (found for inner in proof.lines for found in lines_of(inner))
        yield line, proof.hints


def cited(lemma: Lemma) -> list[Statement]:
    """The statements that the proof names. A fault in its text raises an `InputError`."""
    hints = [found for _, found in lines_of(outline(lemma))]
    return list(dict.fromkeys(c.statement for found in hints for c in found.citations if c.statement))


def implicit(lemma: Lemma) -> list[Statement]:
    """The statements that the search may use unasked: laws, and the lemmas about operators."""
    visible, names = _visible(lemma), lemma.statement.reader.names
    prefixes = tuple(name.removesuffix("linear") for name in names if name.endswith("_linear"))
    operators = [
        statement
        for statement in visible
        if statement.name.startswith(prefixes) and statement.name.rpartition("_")[2] in _OPERATOR_LEMMAS
    ]
    return list(dict.fromkeys([*(law.statement for law in _laws(visible)), *operators]))


def prove(lemma: Lemma) -> Theorem:
    """The lemma's claim, with the statements that it uses as axioms. Raises `StepError` at the first open step."""
    laws: dict[str, list[Law]] = {}
    for law in _laws(_visible(lemma)):
        laws.setdefault(spine(law.left)[0].data, []).append(law)
    rewriter = Rewriter(Names(), laws, Operators(lemma.statement.reader.names), frozenset())
    with deep_recursion():
        return _line(outline(lemma), _Context(rewriter, {}))


def _line(line: Line, context: _Context) -> Theorem:
    if isinstance(proof := line.proof, Direct):
        return derived.generalize(line.variables, _follow(line, proof, context, lambda term: term))
    n, head = proof.variable, proof.head
    others = [x for x in line.variables if x is not n]
    p = tm.forall(others, line.body)
    hypothesis = rules.assume(p)
    inner = replace(context, named={**context.named, "ih": hypothesis}, premises=(*context.premises, p))
    inner = inner.knowing(
        replace(line, name="", text="the induction hypothesis"), derived.specialize(hypothesis, *others)
    )
    first, following = (EMPTY, tm.cons(head, n)) if head else (ZERO, tm.add(n, ONE))
    base = derived.generalize(others, _follow(line, proof.base, context, lambda term: tm.replace(term, n, first)))
    step = derived.generalize(others, _follow(line, proof.step, inner, lambda term: tm.replace(term, n, following)))
    theorem = rules.list_induction(head, n, p, base, step) if head else rules.induction(n, p, base, step)
    return derived.generalize(line.variables, derived.specialize(theorem, *others))


def _follow(line: Line, proof: Direct, context: _Context, at: Callable[[Term], Term]) -> Theorem:
    """The line's body, changed by `at` for a case of an induction."""
    premises, goal = [at(premise) for premise in line.premises], at(line.conclusion)
    context = context.assuming(premises)
    existences: list[tuple[Line, Theorem]] = []
    for inner in proof.lines:
        if inner.obtained:
            exists = tm.negate(tm.forall(inner.obtained, tm.negate(inner.conclusion)))
            existences.append((inner, _line(replace(inner, conclusion=exists, obtained=()), context)))
            context = context.assuming([inner.conclusion], [inner.text.removeprefix("exists ")])
        else:
            context = context.knowing(inner, _line(inner, context))
    try:
        theorem = _close(goal, proof.hints, context)
        for inner, existence in reversed(existences):
            theorem = _eliminated(inner, existence, theorem)
        theorem = derived.discharge(premises, theorem)
        return theorem if theorem.claim is at(line.body) else Search(context.rewriter).solve(at(line.body), [theorem])
    except (StuckError, LogicError, RecursionError) as error:
        reason = "the search went too deep" if isinstance(error, RecursionError) else str(error)
        if case := getattr(error, "case", ()):
            reason = f"in the case {', '.join(map(show, case))}, {reason}"
        facts = [*context.texts, *(citation.name for citation in proof.hints.citations)]
        raise StepError(proof.place, line.text, reason, facts, context.premises, goal) from None


def _eliminated(line: Line, existence: Theorem, theorem: Theorem) -> Theorem:
    """The theorem without the hypothesis about what was obtained: were it false, nothing could meet that."""
    denial = rules.assume(tm.negate(theorem.claim))
    nothing = derived.generalize(
        line.obtained, rules.discharge(line.conclusion, derived.contradiction(theorem, denial))
    )
    return rules.discharge(denial.claim, derived.contradiction(nothing, existence))


def _fact(citation: Citation, context: _Context) -> Theorem:
    if citation.statement is None and citation.name not in context.named:
        raise StuckError("the base of an induction has no hypothesis `ih`")
    theorem = matching.as_pattern(citation.statement.claim) if citation.statement else context.named[citation.name]
    try:
        theorem = derived.specialize(derived.generalize([*citation.changes], theorem), *citation.changes.values())
        return matching.at(theorem, *citation.args)
    except LogicError as error:
        raise StuckError(f"these arguments do not fit {citation.name}: {error}") from None


def _close(goal: Term, hints: Hints, context: _Context) -> Theorem:
    plain = context.rewriter
    rewriter = Rewriter(plain.names, plain.laws, plain.operators, hints.definitions, "linearity" in hints.methods)
    facts = [*reversed(context.unnamed), *(_fact(citation, context) for citation in hints.citations)]
    denial = rules.assume(tm.negate(goal))
    facts += [derived.specialize(denial, *values) for values in hints.witnesses]
    search = Search(rewriter, hints.cases, "real" in hints.methods)
    theorem = Termwise(search).prove(goal, facts) if "termwise" in hints.methods else search.solve(goal, facts)
    return rules.discharge(denial.claim, derived.contradiction(theorem, denial)) if hints.witnesses else theorem
