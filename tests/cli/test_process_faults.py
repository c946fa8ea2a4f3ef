import os
import signal
import subprocess
import sys
import threading
from importlib import import_module
from pathlib import Path
from textwrap import dedent

import pytest

from verify import InputError, load, run_claims
from verify.budget import BudgetError, budget
from verify.cli import prove
from verify.cli.main import main

COMMAND = [sys.executable, "-m", "verify"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and fork")


def script(tmp_path, text):
    (tmp_path / "script.py").write_text(dedent(text))
    return [sys.executable, str(tmp_path / "script.py")]


@linux_only
@pytest.mark.parametrize("words", [["prove", "1 < 2"], ["prove", "2 < 1", "--json"], ["--version"]])
def test_a_full_disk_is_one_line_and_no_verdict(words):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (4, "socs-verify: stopped: No space left on device\n")


@linux_only
def test_a_closed_pipe_is_one_line_and_no_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "prove", "2 < 1"], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "socs-verify: stopped: the output was closed\n")


@pytest.mark.parametrize(("error", "cause"), [(MemoryError(), "out of memory"), (KeyError("k"), "KeyError: 'k'")])
def test_a_crash_does_not_mean_false(error, cause, monkeypatch, capsys):
    def crash(arguments):
        raise error

    monkeypatch.setattr(prove, "run", crash)
    assert main(["prove", "1 < 2"]) == 4
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith(f"socs-verify: stopped: {cause}")


@linux_only
@pytest.mark.parametrize("work", ["time.sleep(600)", "sum(range(10**15))"], ids=["python", "a call that never looks"])
def test_ctrl_c_stops_any_work(work, tmp_path):
    text = f"""
        import signal, sys, time
        from verify.cli import main, prove
        signal.signal(signal.SIGINT, signal.default_int_handler)
        prove.run = lambda _: (print("started", flush=True), {work})
        sys.exit(main.main())
    """
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*script(tmp_path, text), "prove", "1 < 2"], **pipes) as process:
        try:
            assert process.stdout.readline() == "started\n"
            process.send_signal(signal.SIGINT)
            assert set(process.communicate(timeout=60)[1].splitlines()) == {"socs-verify: interrupted"}
            assert process.returncode in (130, -signal.SIGKILL)
        finally:
            process.kill()


def test_a_time_limit_holds_off_the_main_thread():
    seen = []

    def spin():
        try:
            with budget(0.05):
                for _ in range(10**9):
                    pass
        except BudgetError as error:
            seen.append(str(error))
        with budget(60):
            seen.append(sum(number for number in range(10**6)))

    limit, thread = sys.getrecursionlimit(), threading.Thread(target=spin)
    thread.start()
    thread.join()
    assert seen == ["the work needs more than 0.05 s; a larger --timeout allows more", 499_999_500_000]
    assert sys.getrecursionlimit() == limit


def test_a_debugger_still_works_after_a_limit_off_the_main_thread(tmp_path):
    text = """
        import sys, threading, verify
        thread = threading.Thread(target=lambda: print(verify.prove("1 < 2").verdict))
        thread.start()
        thread.join()
        sys.settrace(lambda *event: None)
        print((lambda: "traced")())
    """
    assert (
        subprocess.run(script(tmp_path, text), capture_output=True, text=True, timeout=60).stdout == "proved\ntraced\n"
    )


def test_a_time_limit_lets_an_import_finish(tmp_path, monkeypatch):
    slow = "import time\nend = time.process_time() + 0.2\nwhile time.process_time() < end: pass\n"
    (tmp_path / "slow_library.py").write_text(slow)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(BudgetError), budget(0.01):
        any(import_module("slow_library") is None for _ in range(10**9))
    assert sys.modules.pop("slow_library", None)


def test_a_script_without_a_guard_is_told_what_to_do(tmp_path):
    text = """
        from verify import claim, interval, load, run_claims
        small = claim("small", "One is less than two.", checks=interval("1 < 2"))
        run_claims(load(__file__))
    """
    done = subprocess.run(script(tmp_path, text), capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].endswith(
        'line 4: loading claims runs this file again; call load() under `if __name__ == "__main__":`'
    )


@linux_only
def test_claims_that_are_in_no_file_run():
    notebook = {}
    exec("from verify import *\nbound = constant('bound', '3')", notebook)
    exec("small = claim('small', 'e is small.', checks=interval('e < bound'))", notebook)
    assert run_claims(load(notebook), jobs=1).claims["small"].verdict == "proved"
    moved = load([notebook["small"], notebook["bound"]], {"bound": "2.7"})
    assert run_claims(moved, jobs=1).claims["small"].verdict == "refuted"
    with pytest.raises(InputError, match="what load"):
        run_claims([notebook["small"]])
    with pytest.raises(InputError, match="in no file"):
        run_claims(moved, scheduler="tcp://127.0.0.1:1")


@linux_only
def test_a_worker_can_use_highs_after_its_parent_did_with_threads(tmp_path):
    text = """
        import highspy
        from verify import claim, exhaustive, family, load, run_claims

        def knapsack(threads):
            highs = highspy.Highs()
            highs.setOptionValue("output_flag", False)
            highs.setOptionValue("threads", threads)
            taken = [highs.addBinary() for _ in range(30)]
            for shift in range(3):
                highs.addConstr(sum((11 + (i * i + 5 * shift * i) % 17) * x for i, x in enumerate(taken)) <= 100)
            highs.maximize(sum((10 + i % 7) * x for i, x in enumerate(taken)))
            return highs.getObjectiveValue()

        one = family("one", "A knapsack.", members=[4], evaluate=knapsack)
        packed = claim("packed", "Something fits.", checks=exhaustive(one, "It is positive.", lambda value: value > 0))
        if __name__ == "__main__":
            knapsack(4)
            print(run_claims(load(__file__), jobs=1, timeout=60).claims["packed"].verdict)
    """
    assert subprocess.run(script(tmp_path, text), capture_output=True, text=True).stdout == "exhaustive\n"
