"""Tactics that prove the goal in new variables, as an instance of a lemma."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, count

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Polynomial, normal, single, to_term, total
from verify.kernel.reals.intervals import INF, NEG_INF, REALS
from verify.kernel.reals.terms import Fact, Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, Proof, Search
from verify.prover.suggestions.algebra import bases, linear_parts, simplified
from verify.prover.tactics.facts.premises import live_facts, range_of
from verify.prover.witnesses.samples import is_zero


def fresh_name(stem: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(name for number in count() if (name := f"{stem}{number or ''}") not in used)


def _lemma(
    search: Search, goal: Goal, fuel: int, term: Term, premises: Sequence[Fact], values: Mapping[Term, Term]
) -> Proof | None:
    if fuel < 0 or not search.plausible(Goal(term, goal.strict).assuming(premises)):
        return None
    return search.step(goal, fuel, rules.instance, term, list(premises), [(x.name, v) for x, v in values.items()])


def _changed(
    search: Search, goal: Goal, fuel: int, name: str, old: Term, new: Term, extra: Sequence[Fact]
) -> Proof | None:
    """Put x = old(t), where t = new(x). The variable t is called `fresh_name("t", ...)`."""
    t, change = var(fresh_name("t", goal.variables())), {var(name): old}
    bounds = [(term, strict) for term, strict in goal.conditions() if not extra or term.variables != {name}]
    premises = [(simplified(substitute(term, change)), strict) for term, strict in bounds]
    return _lemma(search, goal, fuel, simplified(substitute(goal.term, change)), [*premises, *extra], {t: new})


def inverted(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Bring an infinite end to 0 by x = 1/t."""
    t = var(fresh_name("t", goal.variables()))
    for name in sorted(goal.term.variables):
        (lo, hi), x = goal.box.get(name, REALS), var(name)
        sign, end = (1, lo) if hi is INF else (-1, -hi)
        if (hi is INF or lo is NEG_INF) and end >= 0 and search.plausible(goal.about(sign * x, True)):
            if any(
                node.op in ("exp", "sin", "cos") and name in node.variables and linear_parts(node.args[0], name)
                for node in subterms(goal.term)
            ):
                continue
            far = [node for node in subterms(goal.term) if node.op == "atan" and linear_parts(node.args[0], name)]
            if far and fuel > 0:  # atan(x) has a limit, which the reflection pi/2 - atan(1/x) shows
                yield search.step(goal, fuel, rules.branch, far[0], int(search.sign(goal, far[0].args[0]) < 0))
                continue
            extra = [(t, True), *([(const(1 / end) - t, False)] if end > 0 else [])]
            falling = search.sign(goal, sign * derivative(goal.term, name)) < 0  # so the least value is the limit
            cost = 3 if len(goal.term.variables) > 1 else 0 if falling else 2
            yield _changed(search, goal, fuel - cost, name, sign / t, sign / x, extra)


def along_an_argument(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Take as a variable a fact, or the argument of a function, when that leaves fewer variables or facts."""
    t = var(fresh_name("t", goal.variables()))
    arguments = [node.args[0] for node in subterms(goal.term) if node.op in ("exp", "log", "sin", "cos", "atan", "pow")]
    exponents = [to_term(part) for part in _exponents(normal(goal.term))]
    facts = [term for term, _ in live_facts(goal)]
    for candidate in dict.fromkeys(map(simplified, [*arguments, *exponents, *facts])):
        for name in sorted(candidate.variables) if len(candidate.variables) > 1 else ():
            if (parts := linear_parts(candidate, name)) is None:
                continue
            old = (t - parts[1]) / parts[0]
            fewer = len(simplified(substitute(goal.term, {var(name): old})).variables) < len(goal.term.variables)
            if fewer or (parts[0].op == "const" and candidate in map(simplified, facts)):
                yield _changed(
                    search,
                    goal,
                    fuel - (1 if fewer or all(b.op == "var" for b in bases(normal(goal.term))) else 3),
                    name,
                    old,
                    candidate,
                    [],
                )
                break


def _exponents(polynomial: Polynomial) -> list[Polynomial]:
    return [total(normal(base.args[0] * k) for base, k in monomial if base.op == "exp") for monomial in polynomial]


def by_ratio(search: Search, goal: Goal, fuel: int) -> Attempts:
    """At a zero in a corner, measure one variable in units of another: y - y0 = t * (x - x0)."""
    cloud, t = search.cloud(goal), var(fresh_name("t", goal.variables()))
    distances = {}
    for name in sorted(goal.term.variables):
        lo, hi = goal.box.get(name, REALS)
        for end, sign in ((hi, -1), (lo, 1)):
            if end is not INF and end is not NEG_INF:
                distance = sign * (var(name) - end)
                rows = zip(cloud(distance), cloud(goal.term), strict=True)
                if (end == 0 and name not in distances) or any(is_zero(gap) and is_zero(value) for gap, value in rows):
                    distances[name] = (distance, end, sign)
    for first, second in list(combinations(distances, 2))[:3]:
        order = search.sign(goal, gap := simplified(distances[first][0] - distances[second][0]))
        if order == 0:
            yield search.step(goal, fuel - 2, rules.cases, gap)
            return
        larger, smaller = (first, second) if order > 0 else (second, first)
        unit, (part, end, sign) = distances[larger][0], distances[smaller]
        if search.plausible(goal.about(unit, True)):
            extra = [(t, False), (1 - t, False), (unit, True)]
            yield _changed(search, goal, fuel - 1, smaller, end + sign * t * unit, part / unit, extra)
        else:
            yield search.step(goal, fuel - 1, rules.cases, simplified(-unit))


def atoms_as_variables(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Forget what the exponentials and other atoms are, keeping only their ranges."""
    facts = live_facts(goal)
    polynomials = [normal(term) for term in (goal.term, *(term for term, _ in facts))]
    atoms = {
        base: None for p in polynomials for base in bases(p) if base.variables and base.op not in ("var", "add", "mul")
    }
    taken, names = set(goal.variables()), {}
    for atom in atoms:
        names[atom] = var(fresh_name("u", taken))
        taken.add(names[atom].name)
    if not atoms:
        return
    term, *renamed = (
        to_term(total(single(((names.get(b, b), k) for b, k in m), c) for m, c in p.items())) for p in polynomials
    )
    premises = [(h, strict) for h, (_, strict) in zip(renamed, facts, strict=True)] + goal.conditions()[
        len(goal.facts) :
    ]
    for atom, u in names.items():
        lo, hi = range_of(goal, atom)
        premises += [(u - lo, atom.op == "exp" and lo == 0)] if lo is not NEG_INF else []
        premises += [(const(hi) - u, False)] if hi is not INF else []
        if atom.op == "sin" and (cos := names.get(apply("cos", atom.args[0]))):
            premises += [(1 - u**2 - cos**2, False), (u**2 + cos**2 - 1, False)]
    yield _lemma(search, goal, fuel - 2, term, premises, {u: atom for atom, u in names.items()})
