"""The verdict on a relation with variables: first a cheap search for a counterexample, then one for a proof."""

from dataclasses import replace

from flint import ctx

from verify.budget import deep_recursion
from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.terms import Relation, const
from verify.latex.judging.variables.findings import Finding
from verify.latex.judging.variables.problems import Problem
from verify.latex.judging.variables.proofs import PROVING, is_proved
from verify.latex.judging.variables.proving import proof
from verify.latex.judging.variables.refuting import refutation
from verify.latex.judging.variables.trials import Trial, narrowest_trial
from verify.latex.reading.expressions import Reading
from verify.latex.reading.printed import Printed
from verify.prover.witnesses.samples import BITS


def judge(problem: Problem) -> Finding:
    try:
        with deep_recursion(), ctx.workprec(BITS):
            return _judge(problem)
    except (InputError, RejectedError) as error:
        return Finding("unchecked", str(error).partition("\n")[0])


def _judge(problem: Problem) -> Finding:
    trials = [trial for version in problem.versions if (trial := narrowest_trial(problem, version)).points]
    if not trials:
        return Finding("unchecked", "no point of its range was found at which both sides have values")
    if problem.printed:
        return _rounded(problem, problem.printed, trials)
    surviving = [trial for trial in trials if not trial.violations]
    if not surviving:
        return refutation(problem, trials[0])
    if trials[0].violations and problem.sign != "==" and Reading.BASE_10.value in surviving[0].version.proviso:
        standing = replace(problem.standing, tie=f"it may hold if {Reading.BASE_10.value}")
        return refutation(replace(problem, standing=standing), trials[0])
    clear = [trial for trial in surviving if problem.varied or not trial.touches]
    return proof(problem, clear[0]) if clear else refutation(problem, surviving[0])


def _rounded(problem: Problem, printed: Printed, trials: list[Trial]) -> Finding:
    """A value against a printed decimal, which may be rounded or cut off."""
    near = [trial for trial in trials if not abs(trial.gaps[0]) > 1.5 * float(printed.unit)]
    if not near:
        return refutation(replace(problem, slack=problem.slack / 2), trials[0])
    value, number, unit = near[0].sides[0], const(printed.value), const(printed.unit)
    below, above = (unit / 2, unit) if printed.value >= 0 else (unit, unit / 2)
    ends = Relation(value, ">", number - below), Relation(value, "<", number + above)
    if all(is_proved(end, (), PROVING) for end in ends):
        return Finding("holds", f"to the printed digit{near[0].version.condition}", (), problem.definitions)
    return Finding("unchecked", "it is neither confirmed nor refuted at the printed digit")
