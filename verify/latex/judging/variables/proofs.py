"""Proof search that is limited by a count of steps, so that its answer does not depend on the machine or its load."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.certificate import check
from verify.kernel.reals.parser import VERSION, parse_relations
from verify.kernel.reals.statements import proof_goals
from verify.kernel.reals.terms import BINDERS, Relation, Term, subterms
from verify.prover import certificates, to_text
from verify.prover.decision import searching
from verify.prover.search import OutOfTimeError, Proof


@dataclass(frozen=True)
class Effort:
    """A large formula with variables gets fewer `steps`. `seconds` of CPU only stop a step that runs away."""

    rounds: int
    steps: int
    seconds: float


_SMALL = 24
PROVING = Effort(rounds=8, steps=600, seconds=8)
CONFIRMING = Effort(rounds=8, steps=400, seconds=120)


def _size(term: Term) -> int:
    return sum(1 + 3 * _size(node.args[0]) if node.op in BINDERS else 1 for node in subterms(term))


def _steps(relation: Relation, effort: Effort) -> int:
    size = _size(relation.left - relation.right) if relation.left.variables | relation.right.variables else 0
    return max(effort.steps // 10, effort.steps * _SMALL**2 // max(size, _SMALL) ** 2)


def is_proved(relation: Relation, conditions: Sequence[Relation], effort: Effort) -> bool:
    """Whether the kernel accepted a proof that the relation holds wherever the conditions do."""
    try:
        with searching(effort.seconds, patient=True) as search:
            statement, where = to_text(relation), [to_text(condition) for condition in conditions]
            goals = proof_goals(parse_relations(statement), [link for text in where for link in parse_relations(text)])
            search.most_steps, search.deadline = _steps(relation, effort), inf
            proofs: list[Proof] = []
            for search.effort in range(effort.rounds):
                while len(proofs) < len(goals) and (proof := search.prove(goals[len(proofs)], 1 + search.effort)):
                    proofs.append(proof)
                if len(proofs) == len(goals):
                    return (
                        check(certificates.write(statement, where, proofs, language=VERSION, verdict="proved"))
                        == "proved"
                    )
    except (OutOfTimeError, InputError, RejectedError):
        pass
    return False
