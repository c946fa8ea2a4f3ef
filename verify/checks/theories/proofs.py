"""Checking a written proof, and looking for a counterexample to a step that fails."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from verify.budget import deep_recursion
from verify.checks.authoring.claims import Claim
from verify.checks.authoring.kinds import Check
from verify.checks.methods import instances
from verify.checks.methods.instances import Supplies
from verify.checks.theories.executing import Machines, example_machines, tally_of
from verify.checks.theories.methods import OnFamily
from verify.checks.theories.reals import real_counterexample
from verify.checks.theories.shelf import Shelf, reading
from verify.checks.theories.texts import Sentence, sentence_of
from verify.checks.verdicts import Outcome
from verify.errors import InputError
from verify.kernel.logic.replay import axioms_beneath
from verify.kernel.logic.theories import Statement
from verify.theory import cache, proving
from verify.theory.evaluation import Machine
from verify.theory.loading import SUFFIX, Lemma
from verify.theory.outline import law_sides
from verify.theory.saving import table_of

_MEMBERS_TRIED = 40  # of each family, against a failed step


def _ids(shelf: Shelf, statements: Sequence[Statement]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(shelf.theories.lemmas[statement].id for statement in statements))


def cited_ids(shelf: Shelf, lemma: Lemma) -> tuple[str, ...]:
    """The claims that the proof names. A fault in its text is an input error."""
    with reading(lemma.origin):
        if lemma.statement.reader.declaration.word == "law":
            law_sides(lemma.statement)
        return _ids(shelf, proving.cited(lemma) if lemma.proof_text else [])


def implicit_ids(shelf: Shelf, lemma: Lemma) -> tuple[str, ...]:
    with reading(lemma.origin):
        return _ids(shelf, proving.implicit(lemma) if lemma.proof_text else [])


def check_proof(shelf: Shelf, claim: Claim, allowed_ids: Sequence[str], supplies: Supplies, *, keep: bool) -> Outcome:
    """`keep` asks for the proof's table and certificates."""
    lemma = shelf.lemmas[claim.id]
    allowed = [shelf.lemmas[claim_id].statement for claim_id in allowed_ids]
    with deep_recursion():
        try:
            theorem = cache.proved(lemma, allowed, lambda: proving.prove(lemma))
        except proving.StepError as error:
            return _failure(error, lemma, _machines(shelf, lemma, claim.checks, supplies))
        used = _ids(shelf, axioms_beneath(theorem, lemma.statement, allowed))
        table = table_of(theorem) if keep else None
    certificates = tuple(row[1] for row in table or () if row[0] == "certified")
    detail = "from the definitions" + " and the statements that it uses" * bool(used)
    return Outcome("proved", detail, rests_on=used, table=table, certificates=certificates)


def _machines(shelf: Shelf, lemma: Lemma, checks: Sequence[Check], supplies: Supplies) -> Iterator[tuple[str, Machine]]:
    yield from ((f"the example {name}", machine) for name, machine in example_machines(shelf, lemma))
    machines = Machines(shelf, supplies)
    for check in checks:
        if isinstance(check, OnFamily) and check.method == "exhaustive":
            for member, evaluated in instances.spread(check.family, supplies, _MEMBERS_TRIED):
                yield repr(member), machines.on(check, evaluated)
    yield "", Machine({})


def _counterexample(step: Sentence, machines: Iterator[tuple[str, Machine]]) -> dict[str, str] | None:
    with suppress(InputError):  # the claim's own executions report faulty instances
        for name, machine in machines:
            tally = tally_of(machine, step)
            if failure := (tally.on(name) if name else tally).failure:
                return dict(failure.witness or {})
    return real_counterexample(step)


def _failure(error: proving.StepError, lemma: Lemma, machines: Iterator[tuple[str, Machine]]) -> Outcome:
    """A false step leaves the statement open, so only a witness against the statement itself is called one."""
    step = f"{lemma.theory.name}{SUFFIX}, line {error.place.rpartition(' ')[2]}: the step {error.text}"
    notes = (("reason", error.reason), ("facts in scope", "; ".join(error.facts) or "none"))
    outcome = Outcome("undecided", f"{step} was not proved", breaks="derivation", notes=notes)
    if (witness := real_counterexample(sentence_of(lemma))) is not None:
        return Outcome("refuted", f"{outcome.detail}, and the statement itself", witness, notes=notes)
    witness = _counterexample(Sentence((), error.premises, error.goal), machines)
    return outcome if witness is None else replace(outcome, verdict="refuted", detail=step, witness=witness)
