import socket

import pytest

from verify import InputError, load, run_claims
from verify.checks.running import cluster
from verify.report.document import render

distributed = pytest.importorskip("distributed")

SOURCE = """
import os
from pathlib import Path

def evaluate(member):
    order = Path(__file__).with_name("die")
    if member == 500 and order.exists():
        order.unlink()
        os.kill(os.getppid(), 9)  # the Dask worker that started this process
    return {"x": Fraction(member, 700)}

numbers = family("numbers", "d", members=lambda n: range(n), size=5, thorough=700, evaluate=evaluate)
true = claim("true", "t", checks=exhaustive(numbers, formula("exp(x) < 3", symbols="x"), dict))
false = claim("false", "t", checks=exhaustive(numbers, formula("x < 0.9", symbols="x"), dict))
"""


@pytest.fixture(scope="module")
def address():
    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    scheduler = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with distributed.LocalCluster(**options, scheduler_kwargs=scheduler, silence_logs=50) as local:
        yield local.scheduler_address


def test_the_report_is_the_same_although_a_worker_dies(write, address):
    folder = write(SOURCE)
    library = load(folder)
    local = run_claims(library, thorough=True)
    (folder / "die").touch()
    remote = run_claims(library, thorough=True, scheduler=address)
    assert not (folder / "die").exists()
    assert [result.verdict for result in remote.claims.values()] == ["exhaustive", "refuted"]
    assert render(remote, {}) == render(local, {})


def test_a_worker_with_other_files_decides_nothing(write, address):
    library = load(write(SOURCE))
    write(SOURCE + "# edited")
    results = run_claims(library, scheduler=address)
    assert results.status == 3
    assert "other claims files" in results.claims["true"].checks[0].outcome.detail


def test_a_scheduler_that_does_not_answer(write, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach the scheduler"):
            run_claims(load(write(SOURCE)), scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


@pytest.mark.parametrize("text", ["", "bad://127.0.0.1:1", "tcp://127.0.0.1", "127.0.0.1:99999"])
def test_a_malformed_address_is_refused_before_connecting(text):
    with pytest.raises(InputError, match="such as tcp://HOST:PORT"):
        cluster.connect(text)
