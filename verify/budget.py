"""A limit on the time and memory that untrusted input may cost."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import process_time
from types import FrameType

from verify.errors import InputError

MAX_MEGABYTES = 1000
_POLL_SECONDS = 0.02
_RECURSION_LIMIT = 6000  # the same for the search and for `replay`, which must accept whatever it certifies


class BudgetError(InputError):
    """The time or the memory ran out."""


@contextmanager
def budget(seconds: float, *, megabytes: int = MAX_MEGABYTES) -> Iterator[None]:
    """Raise `BudgetError` inside the block once it has used `seconds` of CPU or grown the process by `megabytes`.

    An enclosing budget stays in force, inside the block and after it.
    """
    if not seconds > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {seconds}")
    with deep_recursion(), _watching(seconds, megabytes):
        yield


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Room on the stack for terms that are nested up to their limit."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


@contextmanager
def _watching(seconds: float, megabytes: int) -> Iterator[None]:
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():  # no timer signals
        yield
        return
    import resource

    def peak_megabytes() -> float:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

    deadline, ceiling = process_time() + seconds, peak_megabytes() + megabytes

    previous, is_nested = signal.getsignal(signal.SIGPROF), bool(signal.getitimer(signal.ITIMER_PROF)[1])

    # The timer repeats, because an exception that is raised inside a finalizer is lost.
    def watch(number: int, frame: FrameType | None) -> None:
        if is_nested and callable(previous):
            previous(number, frame)
        if process_time() > deadline:
            raise BudgetError(f"the work needs more than {seconds:g} s; a larger --timeout allows more")
        if peak_megabytes() > ceiling:
            raise BudgetError(f"the work needs more than the limit of {megabytes:,} MB of memory")

    try:
        signal.signal(signal.SIGPROF, watch)
        if not is_nested:
            signal.setitimer(signal.ITIMER_PROF, _POLL_SECONDS, _POLL_SECONDS)
        yield
    finally:
        if not is_nested:
            signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
