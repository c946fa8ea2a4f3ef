"""Instances of a theory, from Python's values."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from functools import cache
from typing import Any

from verify.checks.reading.scope import suggestion
from verify.checks.theories.shelf import Shelf, givens_of
from verify.checks.theories.texts import read_function
from verify.errors import InputError
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Theory
from verify.kernel.logic.types import BOOL, NAT, REAL, Type, function, make_type
from verify.theory.evaluation import Machine


def machine_for(
    shelf: Shelf, theories: Iterable[str], values: Mapping[str, object], exp: Callable[..., Any] | None = None
) -> Machine:
    """One function may serve several theories, so a value for a given that these do not see is left aside."""
    if not isinstance(values, Mapping):
        raise InputError(f"the givens must be a dictionary from names to values, not {type(values).__name__}")
    for name in () if shelf.narrowed else sorted(values.keys() - shelf.given_names):
        raise InputError(f"no theory has the given {name}{suggestion(name, shelf.given_names)}")
    seen = _givens_seen(tuple(map(shelf.theory, theories)))
    return Machine({given: values[name] for name, given in seen if name in values}, exp=exp)


@cache
def _givens_seen(theories: tuple[Theory, ...]) -> list[tuple[str, Term]]:
    seen = dict.fromkeys(each for theory in theories for each in (*theory.imported, theory))
    return [named for theory in seen for named in givens_of(theory)]


def _type_of(value: object) -> Type:
    """For a variable that the theory does not list in `var`."""
    if isinstance(value, Set | list):
        return function(NAT, BOOL) if isinstance(value, Set) else make_type("list", NAT)
    return BOOL if isinstance(value, bool) else NAT if isinstance(value, int) and value >= 0 else REAL


@dataclass(frozen=True)
class TheoryInstance:
    """A theory with values for its givens."""

    theory: Theory
    machine: Machine

    def value(self, text: str, /, **variables: object) -> Any:
        """Execute a term. A number comes back as an `fmpq` if it is rational, and else as an `arb`."""
        return self.machine.value(self._function(text, variables), *variables.values())

    def law(self, text: str, /, **variables: object) -> Any:
        """Execute a distribution, for its law alone. The paths to one outcome are added up where that is quick."""
        return self.machine.value(self._function(text, variables), *variables.values(), merge=True)

    def _function(self, text: str, variables: Mapping[str, object]) -> Term:
        kinds = tuple((name, self.theory.defaults.get(name) or _type_of(value)) for name, value in variables.items())
        return read_function(self.theory, text, kinds)


def instance_of(
    shelf: Shelf, name: str, givens: Mapping[str, object], exp: Callable[..., Any] | None = None
) -> TheoryInstance:
    """With its first argument filled in, this is what a parameter named `theory` gets."""
    return TheoryInstance(shelf.theory(name), machine_for(shelf, [name], givens, exp))
