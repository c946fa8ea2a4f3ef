"""Making a claim of each statement, with the checks that go with it."""

from collections.abc import Callable, Iterator, Sequence

from verify.checks.authoring.claims import Claim, Place, Step
from verify.checks.authoring.formulas import Authored
from verify.checks.authoring.kinds import Check
from verify.checks.reading.scope import LocatedError, suggestion
from verify.checks.theories.glue import Displays, RunOn
from verify.checks.theories.methods import ByProvedExample, OnExamples, OnFamily, OnSmallValues, WrittenProof
from verify.checks.theories.names import is_beyond
from verify.checks.theories.shelf import Shelf
from verify.kernel.logic.theories import Theory
from verify.theory.loading import Lemma, Note

_DRAWS_REQUIRED = 20  # of a family that lists no members


def _theories_of(run: RunOn, shelf: Shelf) -> tuple[str, ...]:
    names = (shelf.lemmas[name].theory.name if name in shelf.lemmas else name for name in run.of)
    return tuple(sorted(set(names) & shelf.theories.by_name.keys()))


def _checks(lemma: Lemma, shelf: Shelf, runs: Sequence[RunOn]) -> Iterator[Check]:
    text, origin = lemma.text, lemma.origin
    if lemma.proof_text:
        yield WrittenProof("proof", lemma.id, text, lemma.proof_text, origin=origin)
    runs = [run for run in runs if lemma.id in run.of] or [run for run in runs if lemma.theory.name in run.of]
    runs = runs if lemma.statement.claim.free else []
    for run in runs:
        family, theories = run.family, _theories_of(run, shelf)
        if family.members is not None:
            yield OnFamily("exhaustive", family, text, run.givens, 1, theories, lemma.id, origin=origin)
        if family.strategy is not None:
            at_least = _DRAWS_REQUIRED if family.members is None else 0
            yield OnFamily("property", family, text, run.givens, at_least, theories, lemma.id, origin=origin)
    if examples := shelf.examples_for(lemma):
        yield OnExamples("exhaustive", lemma.id, text, origin=origin)
    if lemma.statement in shelf.theories.proved_examples:
        yield ByProvedExample("example", lemma.id, text, origin=origin)
    elif not runs:
        yield OnSmallValues("exhaustive", lemma.id, text, bool(examples), origin=origin)


def _claim(lemma: Lemma, checks: Sequence[Check], steps: Sequence[Step]) -> Claim:
    note = lemma.note
    if any(character.isspace() for character in lemma.id):
        raise LocatedError(f"{lemma.origin}: a claim's id is text without spaces, not {lemma.id[:80]!r}")
    is_helper = note == Note() and lemma.statement.reader.declaration.word != "theorem"
    return Claim(
        lemma.id,
        note.text,
        paper=Place(note.line, note.number, note.kind) if note.line else None,
        states=(),
        checks=tuple(checks),
        steps=tuple(steps),
        depends_on=(),
        beyond=is_beyond(lemma.theory, note),
        proof="",
        statement=lemma.text,
        role="library" if lemma.in_library else "helper" if is_helper else "main",
        proof_by=note.proof,
        origin=lemma.origin,
    )


def theory_claims(
    shelf: Shelf, things: Sequence[Authored], is_chosen: Callable[[Authored], bool]
) -> Iterator[tuple[Theory, Claim]]:
    """`things` are what the Python files hold. One outside the chosen part may name a file that was left out."""
    runs = [thing for thing in things if isinstance(thing, RunOn)]
    displayed = [thing for thing in things if isinstance(thing, Displays)]
    known = shelf.lemmas.keys() | shelf.theories.by_name.keys()
    for run in filter(is_chosen, runs):
        for name in sorted(set(run.of) - known):
            raise LocatedError(f"{run.origin}: unknown theory or statement of a theory {name}{suggestion(name, known)}")
    for item in filter(is_chosen, displayed):
        if item.claim not in shelf.lemmas:
            hint = suggestion(item.claim, shelf.lemmas)
            raise LocatedError(f"{item.origin}: unknown statement of a theory {item.claim}{hint}")
    for lemma in shelf.theories.lemmas.values():
        steps = [step for item in displayed if item.claim == lemma.id for step in item.steps]
        yield lemma.theory, _claim(lemma, list(_checks(lemma, shelf, runs)), steps)
