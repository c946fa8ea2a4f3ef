"""HiGHS must neither hold up an interrupt nor hang a forked process."""

import signal
import subprocess
import sys
import threading
from random import Random

import pytest

from verify.online.lp import highs
from verify.online.offline.packing import Packing

FORK = """
import os, signal, highspy
from verify.online.offline.packing import Packing

own = highspy.Highs()
own.setOptionValue("output_flag", False)
own.setOptionValue("threads", 4)
own.addVar(0, 1)
own.run()
packing = Packing([{0: 6, 1: 6}], [3], [9, 9])
assert packing.bounds(1e-4, "high") == (15, 18, True)
if not os.fork():
    signal.alarm(100)
    os._exit(packing.bounds(1e-4, "high") != (15, 18, True))
assert os.wait()[1] == 0
"""


def test_a_fork_inherits_no_pool_that_it_waits_for(repository):
    subprocess.run([sys.executable, "-c", FORK], check=True, cwd=repository)


def test_an_interrupt_ends_the_milp(monkeypatch):
    """The signal is sent from inside the search, which would take far longer to finish."""
    random, solvers, solve = Random(0), [], highs.solve

    def interrupting(solver):
        def once(event):
            if not solvers:
                solvers.append((solver, threading.current_thread()))
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        solver.cbMipInterrupt += once
        solve(solver)

    monkeypatch.setattr("verify.online.offline.packing.solve", interrupting)
    worths = [{agent: random.randint(300, 999) for agent in range(20)} for _ in range(45)]
    with pytest.raises(KeyboardInterrupt):
        Packing(worths, [1] * 45, [2000] * 20).bounds(0, "high")
    ((solver, thread),) = solvers
    thread.join()
    assert solver.getModelStatus().name == "kInterrupt"
