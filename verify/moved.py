"""Modules that released docs or claims imported by another name. The old name gives the same module."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "verify.kernel.calculus": "verify.kernel.reals.calculus",
    "verify.kernel.certificate": "verify.kernel.reals.certificate",
    "verify.online.arithmetic": "verify.online.model.arithmetic",
    "verify.online.balance": "verify.online.algorithms.balance",
    "verify.online.distribution": "verify.online.evaluation.distribution",
    "verify.online.hindsight": "verify.online.evaluation.hindsight",
    "verify.online.rates": "verify.online.evaluation.rates",
}


class OldNames:
    """A finder and loader for `sys.meta_path`."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
