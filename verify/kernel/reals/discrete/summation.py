"""The proof rules for sums and products."""

from verify.kernel.reals.calculus import require
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import ZERO, Term, apply, const, is_whole, substitute, var

MAX_UNROLLED = 20_000
MAX_SKIPPED = 20
FAR = 2**64
Decay = tuple[Term, Term, Term, Term]  # (c, p, q, r) stands for c * exp(k)^p * k^q * log(k)^r


def _parts(term: Term) -> tuple[Term, ...]:
    require(term.op in ("sum", "prod"), "the term is no sum or product")
    return term.args


def unroll(goal: Goal, term: Term, count: int) -> list[Goal]:
    """Write out the first `count` terms, if there are that many. If a limit is not whole, neither form has a value."""
    body, k, a, b = _parts(term)
    require(0 < count <= MAX_UNROLLED, "the number of terms is out of range")
    first = [substitute(body, {k: a + index}) for index in range(count)]
    written = apply("add" if term.op == "sum" else "mul", *first, apply(term.op, body, k, a + count, b))
    enough = [] if b.op == "inf" else [goal.about(b - (a + (count - 1)))]
    return [*enough, goal.with_replaced({term: written})]


def _at_each_index(goal: Goal, term: Term, name: str) -> Goal:
    """The goal that the body has a value, with `name` for any whole number between the limits."""
    body, bound, a, b = _parts(term)
    require(name not in goal.variables() | term.variables, "the index is not fresh")
    k = var(name)
    inside = goal.assuming([is_whole(k), (k - a, False), *([] if b.op == "inf" else [(b - k, False)])])
    return inside.has_value(substitute(body, {bound: k}))


def logarithms(goal: Goal, term: Term, name: str) -> list[Goal]:
    """A product of positive factors is the exponential of the sum of their logarithms, and converges if that does."""
    require(term.op == "prod", "the term is no product")
    body, bound, a, b = term.args
    positive = _at_each_index(goal, term, name).about(substitute(body, {bound: var(name)}), True)
    return [positive, goal.with_replaced({term: apply("exp", apply("sum", apply("log", body), bound, a, b))})]


def telescope(
    goal: Goal, term: Term, name: str, value: str, bounds: list[tuple[Term, bool]], decays: list[Decay]
) -> list[Goal]:
    """Show that a sum or a finite product has a value, bound it if it is a sum, and call it `value`.

    A bound (F, upper), in the fresh index `name`, has F(k + 1) - F(k) above each summand if `upper`, and else below.
    So F(b + 1) - F(a) bounds the sum likewise. A series needs a bound on each side, and each summand of each F, in
    order, needs one of the `decays`. Then the F tend to 0, and the partial sums converge by Cauchy's test.
    """
    each, (body, bound, a, b), k = _at_each_index(goal, term, name), term.args, var(name)
    used = goal.variables().union([name], term.variables, *(primitive.variables for primitive, _ in bounds))
    require(value not in used, "the name is not fresh")
    require(term.op == "sum" or not bounds, "only a sum has bounds")
    subgoals = [*(goal.about(*is_whole(limit)) for limit in (a, b) if limit.op != "inf"), each]
    if b.op == "inf":
        require({upper for _, upper in bounds} == {False, True}, "a series needs a bound on each side")
        parts = [part for primitive, _ in bounds for part in summands(primitive)]
        require(len(parts) == len(decays), "each summand of each bound needs a decay")
        subgoals += [needed for pair in zip(parts, decays, strict=True) for needed in _tends_to_0(goal, k, *pair)]
    elif bounds:
        subgoals.append(goal.about(b + 1 - a))
    facts = []
    for primitive, upper in bounds:
        sign, first = 1 if upper else -1, substitute(primitive, {k: a})
        increase = (ZERO if b.op == "inf" else substitute(primitive, {k: b + 1})) - first
        increment = substitute(primitive, {k: k + 1}) - primitive
        subgoals += [goal.has_value(first), each.about(sign * (increment - substitute(body, {bound: k})))]
        facts.append((increase - var(value) if upper else var(value) - increase, False))
    return [*subgoals, goal.with_replaced({term: var(value)}).assuming(facts)]


def summands(term: Term) -> tuple[Term, ...]:
    return term.args if term.op == "add" else (term,)


def _tends_to_0(goal: Goal, k: Term, term: Term, decay: Decay) -> list[Goal]:
    """Each of exp(k), k and log(k) outgrows any power of the next, so the first exponent that is not 0 decides."""
    require(all(k.name not in part.variables for part in decay), "a decay depends on the index")
    scale, *exponents = decay
    leading = next((exponent for exponent in exponents if exponent is not ZERO), ZERO)
    growths = (k, apply("log", k), apply("log", apply("log", k)))
    size = scale * apply("exp", apply("add", *(p * growth for p, growth in zip(exponents, growths, strict=True))))
    return [goal.about(-leading, True), goal.assuming([is_whole(k), (k - FAR, False)]).about(size - apply("abs", term))]


def coefficient(tops: list[Term], k: Term) -> Term:
    """That of x^k in (1 + x)^n, if `tops` is [n] and 0 <= k <= n, or in exp(x), if it is empty."""
    falling = [apply("loggamma", n + 1) - apply("loggamma", n - k + 1) for n in tops]
    return apply("exp", apply("add", *falling, -apply("loggamma", k + 1)))


def whole_series(tops: list[Term], x: Term) -> Term:
    return (1 + x) ** tops[0] if tops else apply("exp", x)


def _within_a_series(
    goal: Goal, term: Term, name: str, tops: list[Term], x: Term, scale: Term
) -> tuple[Goal, list[Goal]]:
    """The goal that each summand is at most scale times the series' term, and those that the series has one."""
    each, (body, bound, a, b), k = _at_each_index(goal, term, name), term.args, var(name)
    require(term.op == "sum" and len(tops) <= (b.op != "inf"), "the term is no part of such a series")
    require(all(name not in part.variables for part in (*tops, x, scale)), "the series depends on the index")
    needed = [is_whole(limit) for limit in (a, b, *tops) if limit.op != "inf"]
    needed += [(a, False), *((side, False) for n in tops for side in (n, n - b))]
    below = each.about(scale * coefficient(tops, k) * x**k - substitute(body, {bound: k}))
    return below, [*(goal.about(*fact) for fact in needed), goal.has_value(scale * whole_series(tops, x))]


def expansion(goal: Goal, term: Term, name: str, tops: list[Term], x: Term, scale: Term) -> list[Goal]:
    """The binomial theorem, or the exponential series: the sum is a multiple of it, without its first few terms."""
    below, subgoals = _within_a_series(goal, term, name, tops, x, scale)
    a, b = term.args[2:]
    require(a.op == "const" and a.value in range(MAX_SKIPPED + 1), "the sum starts too late")
    require(tops or b.op == "inf", "the sum ends too early")
    subgoals += [goal.about(side) for n in tops for side in (b - n, n + 1 - a)]
    skipped = [coefficient(tops, const(k)) * (x**k if k else 1) for k in range(int(a.value))]
    value = scale * (whole_series(tops, x) - apply("add", *skipped))
    return [*subgoals, goal.has_value(x), below, below.about(-below.term), goal.with_replaced({term: value})]


def dominated(goal: Goal, term: Term, name: str, value: str, tops: list[Term], x: Term, scale: Term) -> list[Goal]:
    """A sum of terms >= 0, each at most a term of such a series of terms >= 0, converges to at most that series."""
    below, subgoals = _within_a_series(goal, term, name, tops, x, scale)
    require(value not in goal.variables() | below.variables() | term.variables, "the name is not fresh")
    signs = [goal.about(x, True), goal.about(scale), below.about(substitute(term.args[0], {term.args[1]: var(name)}))]
    bound = scale * whole_series(tops, x) - var(value)
    return [*subgoals, *signs, below, goal.with_replaced({term: var(value)}).assuming([(bound, False)])]


RULES = (unroll, logarithms, telescope, expansion, dominated)
