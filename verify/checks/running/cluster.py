"""Shards on a Dask cluster.

Each runs in a process of its own, because Dask's threads would share Arb's precision and cannot be stopped on time.
"""

import os
import pickle
import re
import subprocess
import sys
import time
from collections.abc import Generator, Iterable
from importlib import import_module
from importlib.metadata import version
from typing import Any

from verify.checks.reading.library import Library, Source, load
from verify.checks.running.tasks import Task, perform
from verify.checks.verdicts import Outcome
from verify.errors import InputError

CONNECT_SECONDS = 10.0
IDLE_SECONDS = 120.0  # how long to wait when the cluster has no worker
_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\w:.%]+\]):(?P<port>[0-9]{1,5})")
_SERVE = "from verify.checks.running.cluster import serve; serve()"


def _fingerprint(library: Library) -> tuple[str, str]:
    return version("socs-verify"), library.digest


def serve() -> None:
    """Perform the task on standard input, and write its result to standard output."""
    with os.fdopen(os.dup(1), "wb") as channel:
        os.dup2(2, 1)  # whatever the claims print must stay out of the result
        source, fingerprint, task = pickle.load(sys.stdin.buffer)
        result: object = Outcome("undecided", "a worker has other claims files or another release of the toolkit")
        try:
            library = load(source.path, source.settings)
            if _fingerprint(library) == fingerprint:
                result = perform(library, task)
        except InputError as error:
            result = Outcome("undecided", f"a worker cannot load the claims: {error}")
        pickle.dump(result, channel)


def _perform_apart(source: Source, fingerprint: tuple[str, str], task: Task, seconds: float) -> object:
    request = pickle.dumps((source, fingerprint, task))
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _SERVE], input=request, stdout=subprocess.PIPE, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return Outcome("undecided", f"ran out of time after {seconds:g} s")
    if done.returncode or not done.stdout:
        raise ChildProcessError(f"its process died with status {done.returncode}")
    return pickle.loads(done.stdout)


def connect(address: str) -> Any:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError('--scheduler needs Dask: install the extra, as in pip install ".[cluster]"') from None
    shape = _ADDRESS.fullmatch(address)
    if shape is None or int(shape["port"]) > 65535:  # Dask would hang on it, or start a cluster of its own
        raise InputError(f"--scheduler takes an address such as tcp://HOST:PORT, not {address[:80]!r}")
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None


def run_on_cluster(
    library: Library, tasks: Iterable[Task], address: str, *, seconds: float
) -> Generator[tuple[Task, object], None, None]:
    """Yield each task with its result. Dask gives the work of a lost worker to another."""
    with connect(address) as client:
        request = library.source, _fingerprint(library)
        pending = {
            client.submit(_perform_apart, *request, task, seconds, pure=False, retries=2): task for task in tasks
        }
        last_seen = time.monotonic()
        while pending and time.monotonic() - last_seen < IDLE_SECONDS:
            for future in [future for future in pending if future.done()]:
                try:
                    result = future.result(timeout=CONNECT_SECONDS)
                except TimeoutError:  # the worker died holding the result, which is being made again
                    continue
                except Exception as error:
                    result = Outcome("undecided", f"crashed on the cluster: {type(error).__name__}: {str(error)[:200]}")
                yield pending.pop(future), result
            if _has_workers(client):
                last_seen = time.monotonic()
            time.sleep(0.1)
        for task in pending.values():
            yield task, Outcome("undecided", f"the cluster had no worker for {IDLE_SECONDS:g} s")


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.status == "running" and client.nthreads())
    except Exception:  # a lost scheduler shows as errors of many kinds
        return False
