"""Results in the terminal. Users' text is printed as plain text, never as markup."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from verify.checks.authoring.claims import Erratum
from verify.checks.results import ClaimResult, Evidence, Results, Tuned
from verify.checks.running import runner
from verify.checks.theories.methods import WrittenProof
from verify.errors import printable
from verify.report import wording

_COLOURS = {"proved": "green", "exhaustive": "cyan", "tested": "blue", "cited": "magenta", "undecided": "yellow"}


@contextmanager
def progress_bar() -> Iterator[runner.Progress]:
    """A bar on standard error. It starts no thread, because workers are forked while it shows."""
    console = Console(stderr=True, quiet=not sys.stderr.isatty())
    columns = TextColumn("Checking"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(
        *columns,
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        disable=not console.is_terminal,
    ) as bar:
        task, tenths = bar.add_task("", total=None), 0

        def advance(done: int, total: int) -> None:
            nonlocal tenths
            bar.update(task, completed=done, total=total, refresh=True)
            if not console.is_terminal and total >= 50 and 10 * done // total > tenths:
                tenths = 10 * done // total
                print(f"checked {done} of {total} tasks", file=sys.stderr)

        yield advance


def _say(text: str = "", verdict: str | None = None, indent: int = 0) -> None:
    line = Text(" " * indent)
    if verdict is not None:
        line.append(f"{verdict:<11}", _COLOURS.get(verdict, "bold red"))
    line.append(
        printable(text)
        .encode(sys.stdout.encoding or "utf-8", "backslashreplace")
        .decode(sys.stdout.encoding or "utf-8")
    )
    if sys.stdout.isatty():
        Console(highlight=False, soft_wrap=True).print(line)
    else:
        print(line.plain)


def _name(result: ClaimResult) -> str:
    claim = result.claim
    notes = [claim.title] * (claim.title != claim.id) + ([f"line {claim.paper.line}"] if claim.paper else [])
    return claim.id + (f" ({', '.join(notes)})" if notes else "")


def _erratum(erratum: Erratum) -> str:
    place = wording.lines(erratum.lines)
    title = f"Erratum at {place} ({erratum.kind})" if erratum.is_error else f"Clarification at {place}"
    return f"{title}: {erratum.text}"


def _say_evidence(evidence: Evidence, prefix: str = "", *, is_stated: bool = False) -> None:
    """`is_stated` says that the check's statement has just been printed."""
    method = "" if evidence.check.method == evidence.verdict else f"{evidence.check.method}: "
    first, *rest = [*([] if is_stated else [str(evidence.check)]), wording.finding(evidence)]
    _say(f"{prefix}{method}{first}", evidence.verdict, 2)
    for text in filter(None, [*rest, *(f"{a}: {b}" for a, b in wording.particulars(evidence))]):
        _say(text, indent=13)


def say_warnings(results: Results) -> None:
    for owner, evidence in results.evidence():
        if evidence.outcome.warning:
            print(printable(f"warning: {owner}: {evidence.outcome.warning}"), file=sys.stderr)
    for reason in results.library.skipped:
        print(f"left out: {printable(reason)}", file=sys.stderr)
    for note in results.library.renaming.take_notes():
        print(f"note: {printable(note)}", file=sys.stderr)


def say_problems(results: Results) -> None:
    for problem in results.problems:
        result = results.claims.get(problem.subject)
        subject = _name(result) if result else problem.subject
        _say()
        _say(subject + (f": {problem.message}" if problem.message else ""), problem.verdict)
        if problem.evidence:
            _say_evidence(problem.evidence)
            _say(f"written at {problem.evidence.check.origin}", indent=13)


def say_summary(results: Results) -> None:
    steps = sum(len(result.steps) for result in results.claims.values())
    main = [result.verdict for result in results.claims.values() if result.claim.role == "main"]
    helpers = [result.verdict for result in results.claims.values() if result.claim.role != "main"]
    counts = [f"{wording.plural(len(main), 'claim')} ({wording.tally(main)})"] * bool(main or not helpers)
    counts += [f"{wording.plural(len(helpers), 'helper lemma')} ({wording.tally(helpers)})"] * bool(helpers)
    members = sum(size or 0 for _, size in results.families)
    _say()
    _say(
        f"{', '.join(counts)}, {wording.plural(steps, 'step')}, "
        f"{wording.plural(len(results.errata), 'erratum', 'errata')}, {wording.plural(members, 'listed instance')}."
    )
    replayed = sum(result.is_only_replayed and result.claim.role != "library" for result in results.claims.values())
    if replayed:
        _say(f"Of {wording.plural(replayed, 'statement')} beneath, only the proof was checked; --thorough checks all.")
    trouble = wording.tally(problem.verdict for problem in results.problems)
    _say(f"FAILED: {trouble}." if results.problems else "Every check passed.")


def say_results(results: Results, *, each_claim: bool = True) -> None:
    has_main = any(result.claim.role == "main" for result in results.claims.values())
    for result in results.claims.values() if each_claim else ():
        is_quiet = result.is_routine and (has_main or result.is_only_replayed)
        if is_quiet and result.claim.id not in results.named:
            continue
        notes = [f"{result.verdict} given what it rests on"] * (result.overall != result.verdict)
        notes += ["with assumptions"] * bool(result.assumptions) + ["a check failed"] * bool(result.problems)
        _say(_name(result) + (f"  [{'; '.join(notes)}]" if notes else ""), result.overall)
    for headline in results.headlines:
        constant = headline.constant
        value = f", argument gives {wording.enclosure(constant)}" if constant.lower else ""
        _say()
        _say(f"{constant.constant.name} = {constant.value} ({headline.headline.setting}){value}")
        if headline.headline.note:
            _say(headline.headline.note, indent=2)
        _say("; ".join(f"{own.claim.title}: {wording.overall(own)}" for own in headline.own), indent=2)
        standing = "" if headline.stands else "; DOES NOT STAND as checked"
        _say(
            f"arithmetic {constant.verdict or 'not stated'}; rests on {wording.rests_on(headline)}{standing}", indent=2
        )
    say_problems(results)
    say_summary(results)


def say_claim(results: Results, claim_id: str, dependents: Sequence[str]) -> None:
    result = results.claims[claim_id]
    claim = result.claim
    _say(_name(result))
    for text in filter(None, [claim.text, claim.statement]):
        _say(text)
    if result.written_proof and isinstance(written := result.written_proof.check, WrittenProof):
        for line in written.text.split("\n"):
            _say(line.expandtabs(), indent=2)
    for name, formula in claim.states:
        _say(f"{name + ': ' if name else ''}{formula}", indent=2)
    for name, meaning in wording.symbols(result):
        _say(f"{name}: {meaning}", indent=4)
    if claim.proof:
        _say(f"Proof. {claim.proof}")
    _say()
    _say(f"Verdict: {result.verdict}, given what it rests on. Overall: {wording.overall(result)}.")
    if claim.proof_by:
        _say(f"Its proof follows {wording.PROVERS[claim.proof_by]}.")
    _say(f"Written at {claim.origin}")
    _say()
    _say("Checks of the statement:" if result.checks else "Nothing checks the statement.")
    for evidence in result.checks:
        _say_evidence(evidence, is_stated=bool(claim.statement))
    if result.steps:
        _say("Steps of the paper's proof:" if claim.statement else "Steps of its proof:")
    for step, evidence in result.steps:
        _say_evidence(evidence, "".join(f"{part}, " for part in (step.line and f"line {step.line}", step.text) if part))
    for entry in results.errata + results.clarifications:
        if claim_id in entry.erratum.affects:
            _say(_erratum(entry.erratum))
    _say("Rests on:" if result.depends_on else "Rests on no other claim.")
    for need in result.depends_on:
        edge = "checked" if need in result.checked_edges else "declared"
        _say(f"{_name(results.claims[need])}, {edge}", results.claims[need].overall, 2)
    _say(f"Used by: {', '.join(dependents)}" if dependents else "No claim rests on it.")


def say_errata(results: Results, line: int) -> None:
    for result in results.errata + results.clarifications:
        if line in result.erratum.lines:
            _say()
            _say(f"{_erratum(result.erratum)} {result.erratum.fix}".rstrip())
            for prefix, group in (("as printed, ", result.printed), ("repaired, ", result.repair)):
                for evidence in group:
                    _say_evidence(evidence, prefix)


def say_tuned(tuned: Tuned) -> None:
    free = f"free constants: {', '.join(tuned.free) or 'none'}"
    if tuned.settings and tuned.results:
        _say(f"{tuned.constant}: {tuned.before} -> {tuned.settings[tuned.constant]} ({free})")
        counts = wording.tally(result.verdict for result in tuned.results.claims.values())
        _say(f"rechecked {wording.plural(len(tuned.results.claims), 'claim')} ({counts}) with", indent=2)
        _say(tuned.options, indent=2)
    elif tuned.results:
        _say(f"{tuned.constant}: stays at {tuned.before}; no better candidate passed the checks ({free})")
        _say(f"The last was {wording.assignments(tuned.results.library.source.settings)}.", indent=2)
        say_problems(tuned.results)
    else:
        _say(f"{tuned.constant}: stays at {tuned.before}; the search found nothing better ({free})")
