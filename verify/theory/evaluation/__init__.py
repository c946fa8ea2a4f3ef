"""Executes terms and statements on a tiny instance, in exact or enclosing arithmetic. Nothing here makes a theorem."""

from verify.theory.evaluation.execution import RANGES, Execution, execute
from verify.theory.evaluation.machine import Machine, sharing
from verify.theory.evaluation.truth import UndecidedError
from verify.theory.evaluation.values import OutOfWorkError

__all__ = ["RANGES", "Execution", "Machine", "OutOfWorkError", "UndecidedError", "execute", "sharing"]
