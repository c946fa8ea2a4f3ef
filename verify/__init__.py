"""Check the mathematics of a paper. The names in `__all__` are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from verify.errors import InputError
    from verify.prover import Bounds, Decision, bound, prove

__all__ = ["Bounds", "Decision", "InputError", "bound", "prove"]

# Loaded on first use, so that `replay` imports no search and `prove` starts quickly.
_HOMES = ("verify.errors", "verify.prover", "verify.checks")


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in map(import_module, _HOMES):
            if hasattr(home, name):
                return getattr(home, name)
    raise AttributeError(f"module 'verify' has no attribute {name!r}")
