"""The real leaves of written proofs, as goals for the search of `tune`. They only suggest; the checks decide."""

from collections.abc import Iterator, Sequence, Set

from verify.checks.theories.reals import parts_of, relation_of, unfolded
from verify.kernel.logic.reals import Translation
from verify.kernel.logic.terms import Term
from verify.kernel.reals.terms import Relation
from verify.theory.loading import Lemma
from verify.theory.outline import Direct, Hints, Line, outline
from verify.theory.tactics.leaves import atoms_of


def _real_lines(line: Line, around: Sequence[Term]) -> Iterator[tuple[Term, Sequence[Term], Hints]]:
    """Each conclusion that `real` closes, with what is assumed or shown before it."""
    proofs = [line.proof] if isinstance(line.proof, Direct) else [line.proof.base, line.proof.step]
    for proof in proofs:
        known = [*around, *line.premises]
        for inner in proof.lines:
            yield from _real_lines(inner, tuple(known))
            known += [] if inner.name else [inner.body]
        if "real" in proof.hints.methods and proof is line.proof and not line.obtained:
            yield line.conclusion, known, proof.hints


def _parts(claims: Sequence[Term], definitions: Set[str]) -> list[Term]:
    return [part for claim in claims for part in parts_of(unfolded(claim, definitions.__contains__))]


def real_leaves(lemma: Lemma) -> Iterator[tuple[Relation, tuple[Relation, ...]]]:
    """Each with the comparisons among its own atoms. It may need a cited fact too, and is then false as it stands."""
    for conclusion, known, hints in _real_lines(outline(lemma), ()) if lemma.proof_text else ():
        goals, facts = _parts([conclusion], hints.definitions), _parts(known, hints.definitions)
        for goal in goals:
            translation = Translation()
            near = [fact for fact in facts if atoms_of(fact) & atoms_of(goal)]
            if relation := relation_of(goal, translation):
                yield relation, tuple(filter(None, (relation_of(fact, translation) for fact in near)))
