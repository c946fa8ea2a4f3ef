"""A limit on the time and memory that untrusted input may cost."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from traceback import walk_stack
from types import FrameType

from verify.errors import InputError

MAX_MEGABYTES = 1000
_POLL_SECONDS = 0.02
_RECURSION_LIMIT = 6000  # the same for the search and for `replay`, which must accept whatever it certifies
Excess = Callable[[], str | None]  # says which limit is passed, if one is


class BudgetError(InputError):
    """The time or the memory ran out."""


@contextmanager
def budget(seconds: float, *, megabytes: int = MAX_MEGABYTES, wall: bool = False) -> Iterator[None]:
    """Raise `BudgetError` inside the block once it has used `seconds` of CPU or grown the process by `megabytes`.

    With `wall`, the seconds are those on the clock. An enclosing budget stays in force, inside the block and after it.
    """
    if not seconds > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {seconds}")
    has_timer = sys.platform != "win32" and threading.current_thread() is threading.main_thread()
    clock = time.monotonic if wall else time.process_time if has_timer else _thread_clock()
    deadline, ceiling = clock() + seconds, peak_megabytes() + megabytes

    def excess() -> str | None:
        if clock() > deadline:
            return f"the work needs more than {seconds:g} s; a larger --timeout allows more"
        if peak_megabytes() > ceiling:
            return f"the work needs more than the limit of {megabytes:,} MB of memory"
        return None

    with deep_recursion(), (_watched_by_timer if has_timer else _watched_by_thread)(excess):
        yield


class _Depth:
    """All threads share the limit of recursion, so it is put back only when the last of them is done."""

    lock = threading.Lock()
    users = 0
    before = 0


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Room on the stack for terms that are nested up to their limit."""
    with _Depth.lock:
        if not _Depth.users:
            _Depth.before = sys.getrecursionlimit()
        _Depth.users += 1
        sys.setrecursionlimit(max(_Depth.before, _RECURSION_LIMIT))
    try:
        yield
    finally:
        with _Depth.lock:
            _Depth.users -= 1
            if not _Depth.users:
                sys.setrecursionlimit(_Depth.before)


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _thread_clock() -> Callable[[], float]:
    """The CPU time of this thread, in a form that another thread can read."""
    if hasattr(time, "pthread_getcpuclockid"):
        return partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
    return time.process_time


def _imports_under_way(frame: FrameType | None) -> int:
    return sum(each.f_code.co_name == "_find_and_load" for each, _ in walk_stack(frame))


# Both watchers raise again and again, because an exception that is raised inside a finalizer is lost.


@contextmanager
def _watched_by_timer(excess: Excess) -> Iterator[None]:
    previous, is_nested = signal.getsignal(signal.SIGPROF), bool(signal.getitimer(signal.ITIMER_PROF)[1])
    imports = _imports_under_way(sys._getframe())

    def watch(number: int, frame: FrameType | None) -> None:
        if is_nested and callable(previous):
            previous(number, frame)
        # A library does not survive an import that is interrupted.
        if (message := excess()) and _imports_under_way(frame) <= imports:
            raise BudgetError(message)

    report = sys.unraisablehook
    try:
        sys.unraisablehook = lambda lost: None if lost.exc_type is BudgetError else report(lost)
        signal.signal(signal.SIGPROF, watch)
        if not is_nested:
            signal.setitimer(signal.ITIMER_PROF, _POLL_SECONDS, _POLL_SECONDS)
        yield
    finally:
        if not is_nested:
            signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
        sys.unraisablehook = report


@contextmanager
def _watched_by_thread(excess: Excess) -> Iterator[None]:
    """Only the main thread gets signals. Python lets one thread raise a class of exception in another."""
    import ctypes

    raise_here = partial(ctypes.pythonapi.PyThreadState_SetAsyncExc, ctypes.c_ulong(threading.get_ident()))
    is_running, sending = True, threading.Lock()

    class ExceededError(BudgetError):
        def __init__(self) -> None:
            super().__init__(excess())

    def watch() -> None:
        while is_running:
            with sending:
                if is_over := is_running and bool(excess()):
                    raise_here(ctypes.py_object(ExceededError))
            time.sleep(_POLL_SECONDS * (10 if is_over else 1))  # time to unwind

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        watcher.start()
        yield
    finally:
        is_running = False
        with sending:  # one that is on its way arrives here; withdrawing it would hang Python 3.11 under a debugger
            pass
