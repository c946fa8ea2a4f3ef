"""Long calls into compiled solvers, made so that Ctrl-C and time limits still reach the caller."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

_Result = TypeVar("_Result")
_POLL_SECONDS = 0.05


def in_background(work: Callable[[], _Result], cancel: Callable[[], object] = lambda: None) -> _Result:
    """Do the work on a new thread and wait for it. If the wait is interrupted, ask the work to stop.

    That can take a moment, and Python waits for it before it exits: a daemon thread could crash the exit.
    """
    future: Future[_Result] = Future()

    def task() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    thread = threading.Thread(target=task)
    try:
        thread.start()
        while True:
            try:
                future.exception(_POLL_SECONDS)  # a signal that lands on the other thread does not end a wait
                break
            except TimeoutError:
                continue
    except BaseException:
        cancel()
        raise
    thread.join()
    return future.result()
