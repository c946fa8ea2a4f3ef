"""Running checks on the members of a family, and on instances that hypothesis draws."""

import inspect
import traceback
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from hashlib import blake2b
from itertools import islice
from math import isfinite
from tempfile import TemporaryDirectory
from typing import Any

from flint import arb, fmpq, fmpz

from verify.checks.authoring.kinds import Family, Function, OnInstances
from verify.checks.methods.numeric import Tester, has_value, number
from verify.checks.reading.scope import Scope, variables
from verify.checks.verdicts import FALSE, Outcome, passes, weakest
from verify.errors import InputError
from verify.theory.evaluation import sharing

Supplies = Mapping[str, object]  # by the name of the parameter that asks for each
_DIGESTS_AT_ONCE = 1 << 21
_WITNESS_CHARACTERS = 4000
_ROWS_TO_KEEP = 10_000
_PATIENCE = 20  # times `examples`: the further draws for a check that too few instances have met


def crash(error: BaseException) -> Outcome:
    """A check that raised decides nothing. The place is a file's name, not its path, so a report may print it."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{frame.filename.replace(chr(92), '/').rpartition('/')[2]}, line {frame.lineno}"
    return Outcome("undecided", f"crashed: {type(error).__name__}: {str(error)[:500]} ({place})")


def supplied(function: Function, supplies: Supplies) -> Function:
    try:
        wanted = {name: supplies[name] for name in inspect.signature(function).parameters if name in supplies}
    except ValueError:  # a built-in
        wanted = {}
    return partial(function, **wanted) if wanted else function


def _members(family: Family, thorough: bool, supplies: Supplies) -> Iterable[object]:
    if not callable(family.members):
        return family.members or ()
    size = family.thorough if thorough else family.size
    members: Iterable[object] = supplied(family.members, supplies)(*(() if size is None else (size,)))
    return members


def digest_of(member: object) -> int:
    text = repr(member)
    if " at 0x" in text:
        raise InputError(f"a member needs a repr that tells it from others (a tuple, a dataclass), not {text[:80]}")
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest())


def census(family: Family, thorough: bool, supplies: Supplies) -> tuple[int, list[int]]:
    """The number of members, and the positions of those that repeat an earlier one.

    A large family is read several times, each for a share of the digests, so that memory stays bounded.
    """
    import numpy as np

    passes_needed, done, total, repeats = 1, 0, 0, []
    while done < passes_needed:
        digests, positions, total = array("Q"), array("Q"), 0
        for total, member in enumerate(_members(family, thorough, supplies), 1):
            if (digest := digest_of(member)) % passes_needed == done and (
                passes_needed > 1 or total <= _DIGESTS_AT_ONCE
            ):
                digests.append(digest)
                positions.append(total - 1)
        if passes_needed == 1 and total > _DIGESTS_AT_ONCE:
            passes_needed = total // _DIGESTS_AT_ONCE + 1
            continue
        firsts = np.unique(np.asarray(digests), return_index=True)[1]
        repeats += np.delete(np.asarray(positions), firsts).tolist()
        done += 1
    return total, sorted(repeats)


@dataclass
class Tally:
    """What one check has seen so far."""

    count: int = 0
    slack: float | None = None
    failure: Outcome | None = None
    overlaps: bool = False  # enclosures were too wide to decide a row, which exact values may do
    # The rest is for statements of theories.
    sampled: bool = False  # some variable did not take all its values
    sparse: bool = False  # some members were passed over
    unknown: int = 0  # instances with a case that could not be computed
    reason: str = ""  # why the first could not
    point: str = ""  # values that meet the premises, from the prover

    def on(self, instance: str) -> "Tally":
        """With the instance named in any witness."""
        if self.failure is None:
            return self
        witness = {"instance": _shown(instance), **(self.failure.witness or {})}
        return replace(self, failure=Outcome(self.failure.verdict, self.failure.detail, witness))

    def add(self, later: "Tally") -> None:
        self.count += later.count
        self.unknown += later.unknown
        self.sampled, self.sparse = self.sampled or later.sampled, self.sparse or later.sparse
        self.reason, self.point = self.reason or later.reason, self.point or later.point
        if later.slack is not None:
            self.slack = later.slack if self.slack is None else min(self.slack, later.slack)
        if later.failure and (self.failure is None or (later.settled and not self.settled)):
            self.failure = later.failure

    @property
    def settled(self) -> bool:
        return self.failure is not None and self.failure.verdict in FALSE


class Evaluated:
    """Calling it evaluates a member, only once. It also holds the rows that functions have measured on the member."""

    def __init__(self, evaluate: Function, member: object) -> None:
        self.evaluate, self.member = evaluate, member
        self.known: list[object] = []
        self.rows: dict[int, list[Any]] = {}

    def __call__(self) -> object:
        if not self.known:
            self.known.append(self.evaluate(self.member))
        return self.known[0]


class Judge:
    """One check, ready to be applied to evaluated instances."""

    at_least: int
    steers = True  # whether random instances are also steered toward its small slack

    def __call__(self, member: object, evaluated: Evaluated) -> Tally:
        try:
            tally = self.judge(member, evaluated)
        except Exception as error:
            tally = Tally(failure=crash(error))
        return tally.on(repr(member)) if tally.failure else tally

    def judge(self, member: object, evaluated: Evaluated) -> Tally:
        raise NotImplementedError


class FormulaJudge(Judge):
    """Judges a formula, or a sentence, by what the check's function measures."""

    def __init__(self, check: OnInstances, scope: Scope, supplies: Supplies) -> None:
        self.measure = supplied(check.measure, supplies)
        self.at_least, self.function = check.at_least, check.measure
        self.sentence = isinstance(check.statement, str)
        if not isinstance(check.statement, str):
            reading = scope.read(check.statement)
            self.names = sorted(variables(reading.relations + reading.hypotheses))
            self.hypotheses = Tester(reading.hypotheses) if reading.hypotheses else None
            self.conclusion = Tester(reading.relations)

    def judge(self, member: object, evaluated: Evaluated) -> Tally:
        tally = Tally()
        for row in self._rows(evaluated):
            if not isinstance(row, bool if self.sentence else Mapping):
                wanted = "True or False" if self.sentence else "dictionaries of values"
                raise InputError(f"the function must give {wanted}, not {type(row).__name__}")
            verdict = ("proved" if row else "refuted") if isinstance(row, bool) else self._row(row, tally)
            tally.count |= verdict is not None
            if verdict is not None and not passes(verdict):
                values = {} if isinstance(row, bool) else {str(name): _shown(value) for name, value in row.items()}
                detail = "the enclosures overlap; measure exact values" if verdict == "undecided" else ""
                tally.add(Tally(failure=Outcome(verdict, detail, values)))
                tally.overlaps |= verdict == "undecided"
                if tally.settled:
                    break
        return tally

    def _rows(self, evaluated: Evaluated) -> Iterator[Any]:
        """Checks often share their function. Its rows are kept only if it came to its end, and they are few."""
        if (known := evaluated.rows.get(id(self.function))) is not None:
            yield from known
            return
        rows = self.measure(evaluated())
        kept: list[Any] = []
        for row in () if rows is None else (rows,) if isinstance(rows, bool | Mapping) else rows:
            yield row
            if len(kept) < _ROWS_TO_KEEP:
                kept.append(dict(row) if isinstance(row, Mapping) else row)  # the function may reuse its dictionary
        if len(kept) < _ROWS_TO_KEEP:
            evaluated.rows[id(self.function)] = kept

    def _row(self, row: Mapping[str, object], tally: Tally) -> str | None:
        """None when the row is not known to meet the hypotheses, and nothing speaks against the formula."""
        try:
            numbers = {name: number(row[name], name) for name in self.names}
        except KeyError as missing:
            raise InputError(f"the function gives no value for the symbol {missing}") from None
        met = self.hypotheses(numbers, row)[0] if self.hypotheses else []
        if "refuted" in met or ("undefined" in met and all(map(has_value, numbers.values()))):
            return None  # where a hypothesis has no value, the row is outside the domain
        verdicts, slack = self.conclusion(numbers, row)
        verdict = weakest(verdicts)
        if met.count("proved") < len(met):
            return None if verdict == "proved" else "undefined" if "undefined" in met else "undecided"
        if slack is not None and (tally.slack is None or slack < tally.slack):
            tally.slack = slack
        return verdict


def _shown(value: object) -> str:
    if isinstance(value, int | Fraction | fmpz | fmpq):
        exact = fmpq(value.numerator, value.denominator)
        value = arb(exact) if exact.height_bits() > _WITNESS_CHARACTERS else value
    text = str(value.str(12) if isinstance(value, arb) else value)
    return text if len(text) <= _WITNESS_CHARACTERS else text[:_WITNESS_CHARACTERS] + "..."


def spread(family: Family, supplies: Supplies, count: int) -> Iterator[tuple[object, Evaluated]]:
    """About `count` members from all over the family, each with a function that evaluates it."""
    evaluate = supplied(family.evaluate or (lambda member: member), supplies)
    total = sum(1 for _ in _members(family, False, supplies))
    stride = total // count | 1  # odd, or it would often miss every value but one of the last coordinate
    return (
        (member, Evaluated(evaluate, member)) for member in islice(_members(family, False, supplies), 0, None, stride)
    )


def _judge_all(family: Family, supplies: Supplies) -> Callable[[object, Sequence[Judge]], list[Tally]]:
    """A function that evaluates a member once for all judges, and once more exactly if enclosures overlap."""
    fast = supplied(family.evaluate or (lambda member: member), supplies)
    slow = supplied(family.exact, supplies) if family.exact else None

    @sharing()
    def judge_all(member: object, judges: Sequence[Judge]) -> list[Tally]:
        evaluated, exactly = Evaluated(fast, member), Evaluated(slow or fast, member)
        tallies = []
        for judge in judges:
            tally = judge(member, evaluated)
            tallies.append(judge(member, exactly) if slow and tally.overlaps and not tally.settled else tally)
        return tallies

    return judge_all


def run_shard(
    family: Family, judges: Sequence[Judge], supplies: Supplies, thorough: bool, span: range, repeats: Iterable[int]
) -> list[Tally]:
    members = _members(family, thorough, supplies)
    shard = (members[i] for i in span) if isinstance(members, Sequence) else islice(members, span.start, span.stop)
    judge_all, skipped, seen = _judge_all(family, supplies), set(repeats), 0
    open_tallies = {judge: Tally() for judge in judges}
    tallies = list(open_tallies.values())
    for seen, member in enumerate(shard, 1):
        if span.start + seen - 1 not in skipped:
            active = list(open_tallies)
            for judge, tally in zip(active, judge_all(member, active), strict=True):
                open_tallies[judge].add(tally)
                if tally.settled:
                    del open_tallies[judge]
    if seen != len(span):
        raise InputError(f"the family {family.name} must list the same members on every call")
    return tallies


class _EnoughError(BaseException):
    """Ends a run of hypothesis, which would take an `Exception` for a failing example."""


def _draw(strategy: Any, visit: Callable[[object], None], examples: int, seed: int) -> None:
    """Visit drawn members. They depend only on the arguments, and on the targets that `visit` reports."""
    from unittest.mock import patch

    import hypothesis
    from hypothesis.configuration import set_hypothesis_home_dir
    from hypothesis.internal.conjecture import providers

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.target),
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def explore(member: object) -> None:
        visit(member)

    # hypothesis would also draw numbers that it finds in loaded modules, and earlier tasks decide which those are.
    no_local_modules = patch.object(providers, "is_local_module_file", lambda _: False, create=True)
    with TemporaryDirectory() as scratch, no_local_modules, suppress(_EnoughError):
        set_hypothesis_home_dir(scratch)  # or it leaves its caches in the user's folder
        explore()


def run_random(family: Family, judges: Sequence[Judge], supplies: Supplies, thorough: bool, seed: int) -> list[Tally]:
    """Judges share only draws that none of them steers, so what one sees does not depend on the others."""
    import hypothesis

    assert family.strategy is not None
    strategy, judge_all = supplied(family.strategy, supplies)(), _judge_all(family, supplies)
    examples = family.examples * (10 if thorough else 1)
    tallies = {judge: Tally() for judge in judges}
    slacks: dict[Judge, dict[int, float | None]] = {judge: {} for judge in judges}

    def show(audience: Sequence[Judge], member: object) -> None:
        digest = digest_of(member)
        new = [judge for judge in audience if digest not in slacks[judge]]
        for judge, tally in zip(new, judge_all(member, new), strict=True):
            slacks[judge][digest] = tally.slack
            tallies[judge].add(tally)

    def short_of_instances() -> list[Judge]:
        return [judge for judge, tally in tallies.items() if tally.count < judge.at_least and not tally.failure]

    def top_up(member: object) -> None:
        show(short_of_instances(), member)
        if not short_of_instances():
            raise _EnoughError

    def steer(judge: Judge, member: object) -> None:
        show([judge], member)
        if (slack := slacks[judge][digest_of(member)]) is not None and isfinite(slack):
            hypothesis.target(-slack)

    _draw(strategy, partial(show, judges), examples, seed)
    if short_of_instances():
        _draw(strategy, top_up, _PATIENCE * examples, seed)
    for judge, tally in tallies.items():
        has_slope = tally.slack is not None and tally.slack > 0  # a tight case leaves none to follow
        if judge.steers and has_slope and not tally.settled:
            _draw(strategy, partial(steer, judge), (examples + 1) // 2, seed)
    return list(tallies.values())


def conclude(check: OnInstances, tally: Tally) -> Outcome:
    if tally.failure:
        return tally.failure
    if tally.count < check.at_least:
        detail = f"only {tally.count:,} instances met the hypotheses, and {check.at_least:,} are required"
        return Outcome("undecided", detail, count=tally.count)
    if check.method == "property":
        detail = f"on at least {check.at_least:,} random instances of the family {check.family.name}"
        return Outcome("tested", detail, count=tally.count, slack=tally.slack)
    detail = f"on {tally.count:,} instance{'s' * (tally.count != 1)} of the family {check.family.name}"
    return Outcome("exhaustive", detail, count=tally.count, slack=tally.slack)
