"""Worker processes that may crash, hang or be killed without stopping the run."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import partial
from itertools import count
from multiprocessing.connection import Connection, wait
from typing import Any

from verify.budget import peak_megabytes
from verify.checks.reading.library import Library
from verify.checks.running.tasks import Task, perform, perform_from
from verify.checks.verdicts import Outcome

FORKS = sys.platform == "linux"  # a fork inherits the loaded claims and libraries
_SPAWN_ADVICE = '; a script must call run_claims under `if __name__ == "__main__":`'
# The kernel keeps every term that it has built, and only a new process lets them go. Windows does not tell the memory.
_MEGABYTES_FOR_A_WORKER, _TASKS_FOR_A_WORKER = 130, 400
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # terms are never garbage, so looking for it often is a waste


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def _serve(connection: Connection, work: Callable[[Task], object], parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent handles Ctrl-C and ends its workers
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    gc.freeze()  # collecting would copy every page that is shared with the parent
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    ceiling = peak_megabytes() + _MEGABYTES_FOR_A_WORKER
    try:
        for done in count(1):
            result = work(connection.recv())
            connection.send((result, done < _TASKS_FOR_A_WORKER and peak_megabytes() < ceiling))
    except (EOFError, OSError):
        return


@dataclass
class _Worker:
    process: Any
    connection: Connection
    deadline: float = 0.0

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def _end_solver_threads() -> None:
    """A fork would inherit the thread pool of HiGHS without its threads, and wait for them. scipy has its own HiGHS."""
    for module in filter(None, map(sys.modules.get, ("highspy._core", "scipy.optimize._highspy._core"))):
        module._Highs.resetGlobalScheduler(True)


def _start(library: Library) -> _Worker:
    context: Any = multiprocessing.get_context("fork" if FORKS else "spawn")
    work = partial(perform, library) if FORKS else partial(perform_from, library.source)
    _end_solver_threads()
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, work, os.getpid()), daemon=True)
    process.start()
    theirs.close()
    return _Worker(process, ours)


def run_locally(
    library: Library, queue: deque[Task], *, jobs: int, seconds: float
) -> Generator[tuple[Task, object], None, None]:
    """Yield each task with its result. The caller may add to the queue meanwhile."""
    idle: list[_Worker] = []
    busy: list[tuple[_Worker, Task]] = []
    try:
        while queue or busy:
            while queue and len(busy) < jobs:
                worker, task = idle.pop() if idle else _start(library), queue.popleft()
                try:
                    worker.connection.send(task)
                except OSError:  # it was killed while idle, which is no fault of this task
                    worker.end()
                    queue.appendleft(task)
                    continue
                worker.deadline = time.monotonic() + seconds
                busy.append((worker, task))
            soonest = min(worker.deadline for worker, _ in busy) - time.monotonic()
            ready = wait([worker.connection for worker, _ in busy], min(max(soonest, 0), 3600))
            for worker, task in list(busy):
                if worker.connection in ready:
                    try:
                        result, has_room = worker.connection.recv()
                        if has_room:
                            idle.append(worker)
                        else:
                            worker.end()
                    except (EOFError, OSError):
                        worker.end()
                        died = f"crashed: its process died with status {worker.process.exitcode}"
                        result = Outcome("undecided", died + ("" if FORKS else _SPAWN_ADVICE))
                elif time.monotonic() >= worker.deadline and not worker.connection.poll():
                    worker.end()
                    result = Outcome("undecided", f"ran out of time after {seconds:g} s")
                else:
                    continue
                busy.remove((worker, task))
                yield task, result
    finally:
        for worker in idle + [worker for worker, _ in busy]:
            worker.end()
