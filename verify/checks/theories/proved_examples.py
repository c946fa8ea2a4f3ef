"""Checking an example whose proof shows that the premises of a statement can be met."""

from functools import cache

from verify.budget import deep_recursion
from verify.checks.methods.instances import Tally
from verify.checks.theories.shelf import Shelf
from verify.checks.verdicts import Outcome
from verify.errors import InputError
from verify.kernel.logic.replay import axioms_beneath
from verify.kernel.logic.theories import Statement
from verify.theory import proving
from verify.theory.loading import Lemma, one_line


@cache
def _used_by(lemma: Lemma) -> list[Statement]:
    with deep_recursion():
        return axioms_beneath(proving.prove(lemma), lemma.statement, proving.cited(lemma) + proving.implicit(lemma))


def _fault_beneath(shelf: Shelf, example: Lemma) -> str:
    """All that the example uses is proved here too. A false lemma could else vouch for premises that nothing meets."""
    seen, pending = set[Statement](), [example]
    while pending:
        if not (lemma := pending.pop()).proof_text:
            return f"it uses {lemma.id}, which has no proof"
        try:
            used = [statement for statement in _used_by(lemma) if statement not in seen]
        except proving.StepError as error:
            return f"in {lemma.statement.name}, the step {error.text} was not proved: {error.reason}"
        except InputError as error:
            return str(error)
        seen.update(used)
        pending += [shelf.theories.lemmas[statement] for statement in used]
    return ""


def check_example(shelf: Shelf, lemma: Lemma) -> Tally:
    example = shelf.theories.proved_examples[lemma.statement]
    if fault := _fault_beneath(shelf, example):
        detail = f"the example {example.statement.name} is not shown to meet the premises: {fault}"
        return Tally(failure=Outcome("undecided", detail, breaks="derivation"))
    reader = example.statement.reader
    return Tally(1, point=one_line(reader.declaration, 3, reader.at))  # after `example NAME:`
