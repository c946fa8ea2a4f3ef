"""The verdict on a relation with variables: first a cheap search for a counterexample, then one for a proof."""

from dataclasses import replace

from flint import ctx

from verify.budget import deep_recursion
from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.terms import Relation, const, var
from verify.latex.judging.variables.findings import Finding, range_used, term_text, value_texts
from verify.latex.judging.variables.points import cloud_of
from verify.latex.judging.variables.problems import Problem
from verify.latex.judging.variables.proofs import CONFIRMING, PROVING, is_proved
from verify.latex.judging.variables.proving import proof
from verify.latex.judging.variables.refuting import refutation
from verify.latex.judging.variables.trials import Trial, narrowest_trial
from verify.latex.reading.expressions import Reading
from verify.latex.reading.printed import Printed
from verify.prover.witnesses.samples import BITS


def judge(problem: Problem) -> Finding:
    try:
        with deep_recursion(), ctx.workprec(BITS):
            finding = _judge(problem)
            if problem.bridge and finding.verdict != "fails" and (bridged := _judge(problem.bridge)).verdict == "fails":
                return replace(bridged, reason=f"taking the side before for the left side: {bridged.reason}")
            return finding
    except (InputError, RejectedError) as error:
        return Finding("unchecked", str(error).partition("\n")[0])


def _judge(problem: Problem) -> Finding:
    if problem.printed and problem.solved_for:
        return _solution(problem, problem.printed)
    trials = [trial for version in problem.versions if (trial := narrowest_trial(problem, version)).points]
    if not trials:
        [version, *others] = problem.versions
        relation = Relation(version.left, problem.sign, version.right)
        is_closed = not (others or relation.left.variables or relation.right.variables)
        if is_closed and is_proved(relation, (), PROVING):  # a series may defy the estimate and not the prover
            return Finding("holds", "proved", (), problem.definitions)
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


def _solution(problem: Problem, printed: Printed) -> Finding:
    """A printed root fails if the sides differ on the whole interval within two units of its last digit."""
    unknown, number, unit = var(problem.solved_for), const(printed.value), const(printed.unit)
    near = Relation(number - 2 * unit, "<=", unknown), Relation(unknown, "<=", number + 2 * unit)
    shown = []
    for version in problem.versions:
        a, b = (cloud_of([{unknown.name: number.value}])(side)[0] for side in (version.left, version.right))
        if not is_proved(Relation(version.left, "<" if a < b else ">", version.right), near, CONFIRMING):
            return Finding("unchecked", "it may solve the equation before it, as it says")
        shown.append(value_texts(a, b))
    (left, right), line = shown[0], problem.definitions[0].line
    reason = f"the equation at line {line} has no solution near it: its sides are {left} and {right}"
    witness, where = {unknown.name: term_text(number)}, range_used(problem, (), (), near)
    return Finding("fails", reason + problem.versions[0].condition, *where, witness, shown[0])


def _rounded(problem: Problem, printed: Printed, trials: list[Trial]) -> Finding:
    """A value against a printed decimal, which may be rounded or cut off."""
    near = [trial for trial in trials if not abs(trial.gaps[0]) > 1.5 * float(printed.unit)]
    if not near:
        a, b = (float(cloud_of([{}])(side)[0]) for side in trials[0].sides)
        if any(abs(a * scale - b) < 1.5 * float(printed.unit) for scale in (100, 0.01)):
            problem = replace(problem, standing=replace(problem.standing, tie="one side may be a percentage"))
        return refutation(replace(problem, slack=problem.slack / 2), trials[0])
    value, number, unit = near[0].sides[0], const(printed.value), const(printed.unit)
    below, above = (unit / 2, unit) if printed.value >= 0 else (unit, unit / 2)
    ends = Relation(value, ">", number - below), Relation(value, "<", number + above)
    if all(is_proved(end, (), PROVING) for end in ends):
        return Finding("holds", f"to the printed digit{near[0].version.condition}", (), problem.definitions)
    return Finding("unchecked", "it is neither confirmed nor refuted at the printed digit")
