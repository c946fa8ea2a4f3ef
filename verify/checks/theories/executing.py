"""Executing a statement on the members of a family, on examples and on small values."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from math import inf
from time import process_time

from verify.checks.methods import instances
from verify.checks.methods.instances import Supplies, Tally
from verify.checks.theories.machines import machine_for
from verify.checks.theories.methods import ByProvedExample, OfStatement, OnExamples, OnFamily
from verify.checks.theories.premises import check_example, with_shortcuts
from verify.checks.theories.reals import real_counterexample, real_point
from verify.checks.theories.shelf import Shelf
from verify.checks.theories.texts import Sentence, read_sentence, sentence_of
from verify.checks.verdicts import Outcome
from verify.kernel.logic.terms import TRUE
from verify.theory.evaluation import Machine, execute, sharing
from verify.theory.loading import Lemma

# Without a proof, execution is all the evidence, so it tries more values than the evaluator would.
_CHOICES_ON_A_MEMBER, _CHOICES_ALONE = 500, 10_000
_LONG = 6  # from this size on, shortcuts are worth the time that checking their proofs takes


def tally_of(machine: Machine, sentence: Sentence, choices: int | None = None) -> Tally:
    """What one instance says about the statement."""
    found = execute(
        machine, sentence.variables, sentence.premises, sentence.conclusion, choices=choices, sides=sentence.sides
    )
    if found.verdict == "fails":
        return Tally(1, failure=Outcome("refuted", witness=found.witness))
    if found.met and (opened := sentence.opened):  # premises behind a `forall` must be met too
        found.met = execute(machine, opened.variables, opened.premises, TRUE, choices=choices).met
    sampled = found.sampled or not found.exhaustive
    return Tally(int(found.met > 0), found.slack, sampled=sampled, unknown=int(found.unknown > 0), reason=found.reason)


@dataclass
class Machines:
    """Those of the latest member, so that all statements share what has been computed on it."""

    shelf: Shelf
    supplies: Supplies
    evaluated: object = None
    known: dict[Hashable, Machine] = field(default_factory=dict)

    def on(self, check: OnFamily, evaluated: Callable[[], object]) -> Machine:
        if evaluated is not self.evaluated:
            self.evaluated, self.known = evaluated, {}
        if (key := (check.measure, check.theories)) not in self.known:
            givens = instances.supplied(check.measure, self.supplies)(evaluated())
            self.known[key] = machine_for(self.shelf, check.theories, givens)
        return self.known[key]


class StatementJudge(instances.Judge):
    """It takes every member until the premises are met, and then about one in `stride` for `seconds` of CPU."""

    def __init__(self, check: OnFamily, machines: Machines, *, stride: int = 1, seconds: float = inf) -> None:
        self.check, self.machines, self.at_least = check, machines, check.at_least
        self.stride, self.seconds, self.is_met = stride, seconds, False
        self.lemma = lemma = machines.shelf.lemmas[check.claim] if check.claim else None
        self.steers = not (lemma and lemma.proof_text)
        self.choices = _CHOICES_ON_A_MEMBER if self.steers else None
        if lemma:
            self.statement = sentence_of(lemma)
        else:
            self.statement = read_sentence(machines.shelf.theory(check.theories[0]), str(check.statement))

    def judge(self, member: object, evaluated: Callable[[], object]) -> Tally:
        if self.is_met and (self.seconds <= 0 or instances.digest_of(member) % self.stride):
            return Tally(sparse=True)
        started = process_time()
        machine = self.machines.on(self.check, evaluated)
        is_long = any(type(size) is int and size >= _LONG for size in machine.givens.values())
        sentence = with_shortcuts(self.machines.shelf, self.lemma) if is_long and self.lemma else self.statement
        tally = tally_of(machine, sentence, self.choices)
        self.is_met |= tally.count > 0
        self.seconds -= process_time() - started
        return tally


def example_machines(shelf: Shelf, lemma: Lemma) -> Iterator[tuple[str, Machine]]:
    return ((example.name, Machine(example.values)) for example in shelf.examples_for(lemma))


def _patiently(machine: Machine, lemma: Lemma) -> Tally:
    """With a proof, execution need only show that the statement is not empty."""
    if lemma.proof_text and (tally := tally_of(machine, sentence_of(lemma))).count:
        return tally
    return tally_of(machine, sentence_of(lemma), _CHOICES_ALONE)


@sharing()
def run_without_family(shelf: Shelf, check: OfStatement) -> Tally:
    lemma, whole = shelf.lemmas[check.claim], Tally()
    if isinstance(check, ByProvedExample):
        return check_example(shelf, lemma)
    if isinstance(check, OnExamples):
        for name, machine in example_machines(shelf, lemma):
            whole.add(_patiently(machine, lemma).on(f"the example {name}"))
        return whole
    whole = _patiently(Machine({}), lemma)
    if whole.failure:
        return whole
    if not lemma.proof_text and (witness := real_counterexample(sentence_of(lemma))) is not None:
        return Tally(1, failure=Outcome("refuted", witness=witness))
    if not whole.count and (point := real_point(sentence_of(lemma))) is not None:
        whole.point = ", ".join(f"{name} = {value}" for name, value in point.items())
    return whole
