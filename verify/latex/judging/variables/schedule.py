"""Judging many problems, in several processes if there are enough of them."""

import signal
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace

from verify.latex.judging.variables.findings import Finding
from verify.latex.judging.variables.problems import Problem
from verify.latex.judging.variables.search import judge

Progress = Callable[[int, int], None]
_WORTH_A_PROCESS = 12
_USUAL_COUNT, _MOST_PATIENCE = 80, 5  # fewer problems than that share the same effort


def judge_all(problems: Sequence[Problem], jobs: int, progress: Progress | None) -> list[Finding]:
    """The findings, in order. `progress` is told how many of how many are done."""
    findings: list[Finding] = []
    patience = min(_MOST_PATIENCE, max(1, _USUAL_COUNT // max(1, len(problems))))
    problems = [replace(problem, patience=patience) for problem in problems]
    with closing(_judged(problems, min(jobs, len(problems) // _WORTH_A_PROCESS))) as results:
        for finding in results:
            findings.append(finding)
            if progress:
                progress(len(findings), len(problems))
    return findings


def _judged(problems: Sequence[Problem], jobs: int) -> Generator[Finding, None, None]:
    if jobs < 2:
        yield from map(judge, problems)
        return
    # The parent handles Ctrl-C.
    pool = ProcessPoolExecutor(jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        yield from pool.map(judge, problems, chunksize=2)
    finally:
        pool.shutdown(cancel_futures=True)
