"""Statements that speak only of real numbers, for which the prover finds points that no list of samples holds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from verify import prover
from verify.checks.theories.texts import Sentence
from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reals import Translation
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import REAL
from verify.kernel.reals.terms import ZERO, Relation
from verify.theory.printing import name_of
from verify.theory.shapes import conjuncts, subterms
from verify.theory.tactics.leaves import as_comparison

_PROVER_SECONDS = 5.0


def unfolded(term: Term, is_wanted: Callable[[str], bool] = lambda _: True) -> Term:
    """The term with the wanted definitions written out, except recursive ones."""
    while folded := [n for n in subterms(term) if n.op == "def" and len(n.args) == 1 and is_wanted(n.data)]:
        for definition in folded:
            term = tm.replace(term, definition, rules.unfolding(definition) or definition)
    return term


def parts_of(claim: Term) -> Iterator[Term]:
    if halves := conjuncts(claim):
        yield from (part for half in halves for part in parts_of(half))
    elif claim is not tm.TRUE:
        yield claim


def relation_of(claim: Term, translation: Translation) -> Relation | None:
    comparison = as_comparison(claim)
    return comparison and Relation(translation.formula(comparison[0]), comparison[1], ZERO)


@cache
def _parts(claim: Term) -> Sequence[Term]:
    return list(parts_of(unfolded(claim)))


def real_counterexample(sentence: Sentence) -> dict[str, str] | None:
    """A point at which the kernel confirms the premises and denies a part of the conclusion."""
    sentence = sentence.opened or sentence
    if any(x.type is not REAL for term in (*sentence.premises, sentence.conclusion) for x in term.free):
        return None
    translation = Translation()
    premises = [relation_of(part, translation) for premise in sentence.premises for part in _parts(premise)]
    goals = [relation_of(part, translation) for part in _parts(sentence.conclusion)]
    if None in premises or any(atom.op != "var" for atom in translation.atoms.values()):
        return None
    for goal in filter(None, goals):
        decision = prover.decide((goal,), tuple(filter(None, premises)), timeout=_PROVER_SECONDS)
        if decision.verdict == "refuted":
            return {name_of(translation.atom(name)): str(x) for name, x in sorted((decision.witness or {}).items())}
    return None


def real_point(sentence: Sentence) -> dict[str, str] | None:
    """A point that meets the premises."""
    return real_counterexample(replace(sentence.opened or sentence, conclusion=tm.FALSE))
