"""Proving a relation that no sample point breaks, under as few conditions as the points allow."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from flint import fmpq

from verify.kernel.reals.calculus import RejectedError, obligations
from verify.kernel.reals.identity import identical
from verify.kernel.reals.terms import BINDERS, ZERO, Relation, substitute, subterms, var
from verify.latex.judging.variables.findings import Finding, range_used
from verify.latex.judging.variables.points import inside
from verify.latex.judging.variables.problems import Problem
from verify.latex.judging.variables.proofs import PROVING, is_proved
from verify.latex.judging.variables.trials import Trial, try_points, whole_number


def proof(problem: Problem, narrowest: Trial) -> Finding:
    version = narrowest.version
    giving = [c for c in narrowest.conditions if c.relation.op == "==" and c.relation.left.op == "var" and not c.weak]
    for equations in ([], giving[-1:]) if "=" in problem.sign and not narrowest.has_binder else ():
        values = {equation.relation.left: equation.relation.right for equation in equations}
        if identical(substitute(version.left, values), substitute(version.right, values)):
            reason = f"it is an identity wherever both sides have values{version.condition}"
            return Finding("holds", reason, *range_used(problem, equations, ()))
    trial = _widest_trial(problem, narrowest)
    if trial is None:
        return Finding("unchecked", "it holds only by what was asserted before")
    is_given = any({c.relation.left, c.relation.right} == {version.left, version.right} for c in trial.conditions)
    if is_given or any(name.startswith("unknown_") for name in trial.domain.positive):
        return Finding("unchecked", "it rests on, or repeats, what the text says of its quantities")
    if _is_pinched([condition.relation for condition in trial.conditions]):
        return Finding("unchecked", "the bounds that were read leave no room between them")
    further = [*(Relation(var(name), ">", ZERO) for name in sorted(trial.domain.positive)), *_needs(problem, trial)]
    assumed = sorted({need.left.name for need in further if need.left.op == "var" and need.op == ">"})
    if assumed and ZERO in (version.left, version.right) and not trial.conditions:
        return Finding("unchecked", "it says little more than that its letters are positive")
    premises = [_opened(premise, problem.varied) for premise in (*(c.relation for c in trial.conditions), *further)]
    whole = _needed_integers(problem, trial)
    premises += [whole_number(var(name)) for name in whole]
    claim = Relation(version.left, problem.sign, version.right)
    if is_proved(claim, premises, replace(PROVING, steps=PROVING.steps * problem.patience)):
        reason = f"proved{version.condition}" + f", taking {', '.join(assumed)} to be positive" * bool(assumed)
        return Finding("holds", reason, *range_used(problem, trial.conditions, whole, further))
    return Finding("unchecked", "no counterexample was found, and no proof")


def _is_pinched(conditions: Sequence[Relation]) -> bool:
    """Whether two bounds meet, as those of rival cases do. A proof on so thin a range would say nothing."""
    gaps = [term for condition in conditions if condition.op != "==" for term, _ in condition.facts()]
    return any(
        first.variables == second.variables and identical(first, -second) for first, second in combinations(gaps, 2)
    )


def _survives(problem: Problem, trial: Trial) -> bool:
    return bool(trial.points) and not trial.violations and bool(problem.varied or not trial.touches)


def _widest_trial(problem: Problem, narrowest: Trial) -> Trial | None:
    firm = [condition for condition in narrowest.conditions if not condition.weak]
    bounds = [condition for condition in narrowest.conditions if condition.is_bound]
    choices = dict.fromkeys((tuple(conditions), narrow) for narrow in (False, True) for conditions in (firm, bounds))
    fallback = None
    for conditions, narrow in choices:
        is_same = list(conditions) == narrowest.conditions and (
            narrow or not (problem.counted or narrowest.domain.positive)
        )
        trial = narrowest if is_same else try_points(problem, narrowest.version, conditions, narrow=narrow)
        if _survives(problem, trial):
            if len(trial.undefined) <= len(trial.points) // 10:
                return trial
            fallback = fallback or trial
    return fallback


def _needed_integers(problem: Problem, trial: Trial) -> list[str]:
    """None, if it seems to hold for reals too: that is the stronger result, and the easier to prove."""
    whole = sorted(trial.domain.whole.intersection(trial.domain.names) - {problem.varied})
    if not whole or trial.has("loggamma", *BINDERS):
        return whole
    as_reals = replace(problem, whole=frozenset(), counted=frozenset())
    wider = try_points(as_reals, trial.version, trial.conditions, narrow=bool(trial.domain.positive))
    return [] if _survives(problem, wider) and len(wider.undefined) <= len(wider.points) // 10 else whole


def _opened(premise: Relation, name: str) -> Relation:
    """A continuous function has its shape on a closed interval if it has it inside."""
    is_end = name and name in (premise.left.name, premise.right.name) and premise.op in ("<=", ">=")
    return replace(premise, op=premise.op[0]) if is_end else premise


def _needs(problem: Problem, trial: Trial) -> list[Relation]:
    """Conditions for both sides to have values, where the range as stated does not ensure that."""
    if problem.varied:
        return []  # a gap in the domain would break a claim of shape
    zeroed = [point | {name: fmpq(0)} for point in trial.points[:8] for name in point.keys() - trial.domain.positive]
    suspects = trial.undefined + inside(zeroed, trial.domain.conditions)
    difference = trial.version.left - trial.version.right
    summed = (node for series in subterms(difference) if series.op == "sum" for node in subterms(series.args[0]))
    wanted = bases = [(node.args[0], True) for node in summed if node.op == "power"]
    with suppress(RejectedError):
        wanted = [*bases, *obligations(difference)]
    needs: list[Relation] = []
    kept = trial.points
    for term, strict in dict.fromkeys(pair for pair in wanted if pair[0].variables <= difference.variables):
        need = Relation(term, ">" if strict else ">=", ZERO)
        given = [replace(need, left=substitute(term, trial.given))]
        # What one branch of a function needs would cut off the points of the others, and may leave none.
        met = inside(kept, given)
        is_fair = len(met) >= len(kept) * (0.3 if (term, strict) in bases else 0.9)
        if term.variables and is_fair and len(inside(suspects, given)) < len(suspects):
            needs, kept = [*needs, need], met
    return needs
