"""Decisions from the certificates that an earlier run kept, if the kernel accepts them for this very question."""

import json
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

from verify import cache
from verify.budget import BudgetError, budget
from verify.kernel.logic import rules
from verify.kernel.logic.types import LogicError, require
from verify.kernel.reals import certificate
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.parser import parse_relations, parse_term
from verify.kernel.reals.statements import facts_of
from verify.kernel.reals.terms import ZERO, Relation
from verify.prover.decision import FALSEHOOD, Decision, decide, shown_value, texts_of
from verify.prover.reading import read

Relations = tuple[Relation, ...]


def _require_about(evidence: Any, statement: Sequence[Relation], conditions: Sequence[Relation]) -> None:
    require(certificate.relations(evidence) == (tuple(statement), list(conditions)), "it answers another question")


def _require_witness(evidence: Any) -> None:
    try:
        require(certificate.check(evidence) == "refuted", "expected a counterexample")
    except RejectedError as error:
        raise LogicError(error) from None


def _checked(statement: str, where: list[str], language: int, find_point: bool, kept: Any) -> Decision:
    require(type(kept) is list and len(kept) == 2, "expected two certificates")
    evidence, point = kept
    links, conditions, _ = read(statement, where, language)
    _require_about(evidence, links, conditions)
    if evidence.get("verdict") != "proved":
        _require_witness(evidence)
        values = {name: parse_term(text, version=evidence["version"]) for name, text in evidence["witness"].items()}
        return Decision("refuted", {name: shown_value(value) for name, value in values.items()}, certificate=evidence)
    rules.certified(json.dumps(evidence))  # the caller's own use of this rule then costs nothing
    if find_point and Goal(ZERO).assuming(facts_of(conditions)).facts:  # mere bounds plainly hold somewhere
        _require_about(point, parse_relations(FALSEHOOD), conditions)
        _require_witness(point)
    return Decision("proved", certificate=evidence)


@lru_cache(maxsize=256)  # an auxiliary fact is often used many times
def remembered(relations: Relations, premises: Relations, timeout: float, *, find_point: bool = False) -> Decision:
    """`decide`, patiently. A decision from the cache has no explanation, and a refutation no `reason`."""
    question = (*texts_of(relations, premises), find_point)
    decision = None
    with suppress(BudgetError), budget(timeout):  # an entry that is slower to check than to find is replaced
        decision = cache.recall(question, partial(_checked, *question))
    if decision is None:
        decision = decide(relations, premises, timeout=timeout, find_point=find_point, patient=True)
        if decision.verdict == "refuted" or (decision.verdict == "proved" and not decision.reason):
            cache.keep(question, [decision.certificate, decision._point])
    return decision
