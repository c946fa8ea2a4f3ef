"""Where execution falls short, a proof stands in: examples that meet premises, and shortcuts for costly terms."""

from functools import cache

from verify.checks.methods.instances import Tally
from verify.checks.theories.shelf import Shelf
from verify.checks.theories.texts import Sentence, sentence_of
from verify.checks.verdicts import Outcome
from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.replay import axioms_beneath
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Statement
from verify.kernel.logic.types import require
from verify.theory import proving
from verify.theory.cache import proved
from verify.theory.loading import Lemma, one_line
from verify.theory.outline import shortcut_sides
from verify.theory.shapes import spine


@cache
def _used_by(lemma: Lemma) -> list[Statement]:
    allowed = list(dict.fromkeys(proving.cited(lemma) + proving.implicit(lemma)))
    return axioms_beneath(proved(lemma, allowed, lambda: proving.prove(lemma)), lemma.statement, allowed)


def _fault_beneath(shelf: Shelf, top: Lemma) -> str:
    """Proves it and all that it uses, or else a false lemma could vouch for premises that nothing meets."""
    seen, pending = set[Statement](), [top]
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


def _quicker(shortcut: Statement) -> tuple[Term, Term]:
    """The function that it speaks of, and an equal one that takes the shortcut wherever its premises hold."""
    left, right = shortcut_sides(shortcut)
    variables = [x for x in spine(left)[1] if x in shortcut.variables]
    with shortcut.reader.located():
        require(tm.equal(left, right) is shortcut.conclusion, "a shortcut concludes one call, or one equation")
        require(set(variables) == set(shortcut.variables), "the call of a shortcut takes all its parameters")
    quick = tm.choice(tm.both(*shortcut.premises), right, left)
    return tm.fun(variables, left), tm.fun(variables, quick)


@cache
def with_shortcuts(shelf: Shelf, lemma: Lemma) -> Sentence:
    """The statement with the same meaning, and the proved shortcuts that it sees written in."""
    sentence = sentence_of(lemma)
    visible = lemma.statement.reader.names.values()
    for other in shelf.theories.lemmas.values():
        if other.note.shortcut and other.statement in visible:
            changed = _replaced(sentence, *_quicker(other.statement))
            sentence = changed if changed != sentence and not _fault_beneath(shelf, other) else sentence
    return sentence


def _replaced(sentence: Sentence, old: Term, new: Term) -> Sentence:
    return Sentence(
        sentence.variables,
        [tm.replace(premise, old, new) for premise in sentence.premises],
        tm.replace(sentence.conclusion, old, new),
        sentence.opened and _replaced(sentence.opened, old, new),
        sentence.sides,
    )
