"""What a command does when the process is at fault, and not the mathematics: one line, and a status that is not 1."""

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from verify.errors import InputError, printable

BAD_INPUT, FAILED, INTERRUPTED, PIPE_CLOSED = 2, 4, 130, 141
_INTERRUPTED = "socs-verify: interrupted"
_GRACE_SECONDS = 0.6


def guarded(command: Callable[[], int]) -> int:
    """The command's exit status, or that of what stopped it."""
    try:
        try:
            return command()
        finally:
            if sys.stdout:
                sys.stdout.flush()  # a full disk may only show here
    except InputError as error:
        return _stop(BAD_INPUT, "socs-verify: error: " + "\n".join(map(printable, str(error).split("\n"))))
    except KeyboardInterrupt:
        return _stop(INTERRUPTED, _INTERRUPTED)
    except BrokenPipeError:
        return _stop(PIPE_CLOSED, "socs-verify: stopped: the output was closed")
    except Exception as error:
        if os.environ.get("SOCS_VERIFY_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        cause = _cause(error)
    return _stop(FAILED, f"socs-verify: stopped: {printable(cause[:500])}")  # the failed call's memory is free by now


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror + (f": {error.filename}" if error.filename else "")
    last_line = str(error).strip().rpartition("\n")[2]
    return f"{type(error).__name__}: {last_line} (set SOCS_VERIFY_TRACEBACK=1 to see where)"


def _stop(status: int, message: str) -> int:
    with suppress(OSError):
        print(message, file=sys.stderr)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again at exit, and report it with a status of its own
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return status


def watch_for_interrupts() -> None:
    """Python answers Ctrl-C only between calls into libraries, so a second process ends one that does not return."""
    if sys.platform != "linux":
        return
    parent, (signals, wakeup) = os.getpid(), os.pipe()
    with suppress(OSError):  # without the watcher, only long calls delay Ctrl-C
        if os.fork() == 0:
            try:
                os.close(wakeup)
                _watch(parent, signals)
            finally:
                os._exit(0)
        os.set_blocking(wakeup, False)
        signal.set_wakeup_fd(wakeup, warn_on_full_buffer=False)
        os.register_at_fork(after_in_child=lambda: signal.set_wakeup_fd(-1))
    os.close(signals)


def _watch(parent: int, signals: int) -> None:
    """The parent writes the number of each signal as it arrives. The pipe closes when the parent ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    while numbers := os.read(signals, 4096):
        if signal.SIGINT in numbers:
            deadline = time.monotonic() + _GRACE_SECONDS
            while os.getppid() == parent:
                if time.monotonic() > deadline:
                    os.kill(parent, signal.SIGKILL)
                    os.write(2, f"{_INTERRUPTED}\n".encode())
                    return
                time.sleep(0.01)
            return
