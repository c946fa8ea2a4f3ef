"""The functions with which an author asks for a check. They vet their arguments and do no checking."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from verify.checks.authoring.formulas import Formula, Pairs, Premise, Symbols, Texts, exact_text, formula, pairs, texts
from verify.checks.authoring.kinds import (
    Case,
    Check,
    Citation,
    Deduction,
    Derivative,
    Family,
    Function,
    Have,
    Induction,
    OnInstances,
    OverTime,
    Proof,
    Shape,
)
from verify.errors import InputError

Statement = Formula | Texts
Premises = Premise | Formula | Sequence[Premise | Formula]
Lines = Sequence["str | Have | Premise | Formula"]
Cases = Sequence["str | Case"]


def _line(line: object) -> Have | Premise:
    if isinstance(line, Have | Premise):
        return line
    return line.at() if isinstance(line, Formula) else Have((exact_text(line, "a line of `have`"),), Proof())


def proof(*, using: Premises = (), have: Lines = (), cases: Cases = (), given: Texts | None = None) -> Proof:
    """Take the premises `using`, prove each line of `have`, then split into `cases` or prove the goal from `given`."""
    premises = list(using) if isinstance(using, list | tuple) else [using]
    if not all(isinstance(premise, Premise | Formula) for premise in premises):
        raise InputError('`using` takes formulas, such as lemma.formula.at(x="1") or use("lem:label", x="1")')
    lines = list(have) if isinstance(have, list | tuple) else [have]
    split = tuple(item if isinstance(item, Case) else Case(texts(item, "a case"), Proof()) for item in cases)
    return Proof(tuple(map(_line, premises + lines)), split, None if given is None else texts(given, "given"))


def have(
    statement: Texts, *, using: Premises = (), have: Lines = (), cases: Cases = (), given: Texts | None = None
) -> Have:
    """An intermediate fact, with guidance of its own."""
    return Have(texts(statement, "have"), proof(using=using, have=have, cases=cases, given=given))


def case(
    condition: Texts, *, using: Premises = (), have: Lines = (), cases: Cases = (), given: Texts | None = None
) -> Case:
    """One case of a split. The kernel checks that the cases cover everything."""
    return Case(texts(condition, "a case"), proof(using=using, have=have, cases=cases, given=given))


def _goal(statement: Statement, where: Texts, symbols: Symbols, let: Texts) -> tuple[Formula, Pairs, tuple[str, ...]]:
    """The formula to prove, and the symbols and definitions that only its proof uses."""
    if isinstance(statement, Premise):
        raise InputError("a premise goes in `using`; to check a formula, pass the formula object or its text")
    if not isinstance(statement, Formula):
        return formula(statement, where, symbols=symbols, let=let), (), ()
    if where:
        raise InputError("`where` would narrow a formula that has its own hypotheses; use `cases` or `assume`")
    return statement, pairs(symbols, "the symbol"), texts(let, "let")


def interval(
    statement: Statement,
    where: Texts = (),
    *,
    symbols: Symbols = "",
    let: Texts = (),
    using: Premises = (),
    assume: Texts = (),
    have: Lines = (),
    cases: Cases = (),
    given: Texts | None = None,
    timeout: float | None = None,
) -> Check:
    """Prove a formula for all real values that meet its hypotheses."""
    goal, extra, local = _goal(statement, where, symbols, let)
    guide = proof(using=using, have=have, cases=cases, given=given)
    return Deduction("interval", goal, guide, extra, local, texts(assume, "assume"), timeout)


def symbolic(
    statement: Statement,
    where: Texts = (),
    *,
    symbols: Symbols = "",
    let: Texts = (),
    using: Premises = (),
    cases: Cases = (),
) -> Check:
    """Prove an identity, and that both sides are defined."""
    goal, extra, local = _goal(statement, where, symbols, let)
    return Deduction("symbolic", goal, proof(using=using, cases=cases), extra, local, (), None)


def induction(
    conclusion: Statement,
    where: Texts = (),
    *,
    state: Symbols,
    start: Mapping[str, str | int],
    inputs: Symbols,
    step: Mapping[str, str],
    invariant: Texts,
    using: Premises = (),
    assume: Texts = (),
    have: Lines = (),
    cases: Cases = (),
    given: Texts | None = None,
    at_start: Texts = (),
    at_end: Texts = (),
    base: Proof | None = None,
    finish: Proof | None = None,
    backwards: bool = False,
    symbols: Symbols = "",
    let: Texts = (),
    timeout: float | None = None,
) -> Check:
    """Prove a formula about the state after any number of steps. After a step, `u` is `u_next` (or `u_prev`)."""
    goal, extra, local = _goal(conclusion, where, symbols, let)
    return Induction(
        "interval",
        goal,
        proof(using=using, have=have, cases=cases, given=given),
        extra,
        local,
        texts(assume, "assume"),
        timeout,
        pairs(state, "the state"),
        tuple((name, exact_text(value, f"the start of {name}")) for name, value in start.items()),
        pairs(inputs, "the input"),
        pairs(step, "the step of"),
        texts(invariant, "the invariant"),
        texts(at_start, "at_start"),
        texts(at_end, "at_end"),
        base or Proof(),
        finish or Proof(),
        backwards,
    )


def derivative(
    function: str,
    variable: str,
    printed: str,
    where: Texts = (),
    *,
    order: int = 1,
    symbols: Symbols = "",
    let: Texts = (),
) -> Check:
    """Compare a printed derivative with the true one."""
    if not isinstance(order, int) or not 1 <= order <= 8:
        raise InputError(f"the order of a derivative is a whole number from 1 to 8, not {order!r}")
    function, variable, printed = texts((function, variable, printed), "a derivative's argument")
    rest = texts(where, "where"), pairs(symbols, "the symbol"), texts(let, "let")
    return Derivative("symbolic", function, variable, printed, order, *rest)


@dataclass(frozen=True)
class _ShapeCheck:
    shape: str

    def __call__(
        self,
        function: str,
        variable: str,
        points: Sequence[str | int],
        where: Texts = (),
        *,
        symbols: Symbols = "",
        let: Texts = (),
    ) -> Check:
        """Prove the shape from the first of `points` to the last. The others are the joins of the pieces."""
        ends = texts(points, "a point")
        if len(ends) < 2:
            raise InputError('give both ends and the joins between them, such as ["0", "1/2", "1"]')
        rest = texts(where, "where"), pairs(symbols, "the symbol"), texts(let, "let")
        return Shape("symbolic", self.shape, exact_text(function, "the function"), variable, ends, *rest)


concave, convex, nondecreasing, nonincreasing = map(
    _ShapeCheck, ("concave", "convex", "nondecreasing", "nonincreasing")
)


def over_time(
    statement: Texts,
    where: Texts = (),
    *,
    sizes: Iterable[int] = (1, 2, 3),
    symbols: Symbols = "",
    let: Texts = (),
    have: Texts = (),
) -> Check:
    """Prove a formula with `sum`, `prod` and `x[t]` for each T in `sizes`. That says nothing of other T."""
    horizons = tuple(sizes)
    if not horizons or not all(isinstance(size, int) and 0 <= size <= 50 for size in horizons):
        raise InputError("`sizes` lists the values of T, each a whole number from 0 to 50")
    return OverTime("symbolic", formula(statement, where, symbols=symbols, let=let), horizons, texts(have, "have"))


def family(
    name: str,
    description: str,
    *,
    members: Function | Sequence[object] | None = None,
    size: object = None,
    thorough: object = None,
    strategy: Function | None = None,
    examples: int = 100,
    evaluate: Function | None = None,
    exact: Function | None = None,
) -> Family:
    """Instances to check on: `members(size)` lists them, `strategy()` draws them, `evaluate` runs each one once."""
    if not (members is None or callable(members) or isinstance(members, Sequence)):
        raise InputError("`members` is a list, or a function that yields the members afresh on each call")
    if not (strategy is None or callable(strategy)):
        raise InputError("`strategy` is a function that returns a hypothesis strategy")
    listed = tuple(members) if isinstance(members, list) else members
    name, description = texts((name, description), "a family's name or description")
    larger = size if thorough is None else thorough
    return Family(name, description, listed, size, larger, strategy, examples, evaluate, exact)


def _on_instances(method: str, source: Family, statement: Formula | str, measure: Function, at_least: int) -> Check:
    if not (isinstance(source, Family) and isinstance(statement, Formula | str) and callable(measure)):
        raise InputError(f"a {method} check takes a family, then a formula or a sentence, then a function")
    needed = "members" if method == "exhaustive" else "strategy"
    if getattr(source, needed) is None:
        raise InputError(f"the family {source.name} has no `{needed}`, which a {method} check needs")
    return OnInstances(method, source, statement, measure, max(1, at_least))


def exhaustive(family: Family, statement: Formula | str, measure: Function, *, at_least: int = 1) -> Check:
    """Check every member. `measure` yields values for the formula's symbols, or True or False for a sentence."""
    return _on_instances("exhaustive", family, statement, measure, at_least)


def property_check(family: Family, statement: Formula | str, measure: Function, *, at_least: int = 20) -> Check:
    """Like `exhaustive`, on instances that hypothesis draws, and steers toward small slack until a case is tight."""
    return _on_instances("property", family, statement, measure, at_least)


def cited(source: str, *, of: Formula | None = None) -> Check:
    """Take the statement, or the one formula `of`, on trust."""
    if not exact_text(source, "a source"):
        raise InputError("`cited` needs the source or the reason")
    return Citation("cited", exact_text(source, "a source"), of)
