"""Values and ranges of terms in floating point, for many points or boxes at once. NaN stands for no value.

The ranges follow the kernel's enclosures but are not rounded outward. They plan a proof, and prove nothing.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce

import numpy as np
from numpy.typing import NDArray

from verify.kernel.reals.terms import Term, subterms
from verify.prover.witnesses.samples import Cloud

Floats = NDArray[np.float64]
Range = tuple[Floats, Floats]
_TINY = 1e-13  # nearer to 0 than this, rounding may hide the sign of a divisor or a radicand

_AT_POINTS: dict[str, Callable[..., Floats]] = {
    "add": lambda *args: reduce(np.add, args),
    "mul": lambda *args: reduce(np.multiply, args),
    "pow": np.power,
    "exp": np.exp,
    "log": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "atan": np.arctan,
}


def _product(a: Range, b: Range) -> Range:
    corners = [x * y for x in (a[:1] if a[0] is a[1] else a) for y in b]
    return reduce(np.minimum, corners), reduce(np.maximum, corners)


def _power(base: Range, exponent: Range) -> Range:
    (lo, hi), k = base, float(exponent[0])
    has_value = np.True_ if k > 0 else (lo > _TINY) | (hi < -_TINY)
    if k % 1:
        has_value = has_value & ((lo > _TINY) | (lo == 0))
    elif k % 2 == 0:
        lo, hi = np.maximum(np.maximum(lo, -hi), 0), np.maximum(hi, -lo)
    ends = np.where(has_value, lo, np.nan) ** k, np.where(has_value, hi, np.nan) ** k
    return ends if k > 0 else (ends[1], ends[0])


def _cosine(a: Range) -> Range:
    ends, (lo, hi) = (np.cos(a[0]), np.cos(a[1])), (a[0] / (2 * np.pi), a[1] / (2 * np.pi))
    has_trough, has_peak = np.ceil(lo - 0.5) <= hi - 0.5, np.ceil(lo) <= hi
    return np.where(has_trough, -1, np.minimum(*ends)), np.where(has_peak, 1, np.maximum(*ends))


def _sine(a: Range) -> Range:
    return _cosine((a[0] - np.pi / 2, a[1] - np.pi / 2))


def _increasing(function: Callable[[Floats], Floats], a: Range) -> Range:
    return function(a[0]), function(a[1])


def _log(a: Range) -> Range:
    return np.log(np.where(a[0] > _TINY, a[0], np.nan)), np.log(np.where(a[0] > _TINY, a[1], np.nan))


_OVER_BOXES: dict[str, Callable[..., Range]] = {
    "add": lambda *args: (reduce(np.add, (lo for lo, _ in args)), reduce(np.add, (hi for _, hi in args))),
    "mul": lambda *args: reduce(_product, args),
    "pow": _power,
    "exp": partial(_increasing, np.exp),
    "log": _log,
    "sin": _sine,
    "cos": _cosine,
    "atan": partial(_increasing, np.arctan),
}


def has_floats(term: Term) -> bool:
    return all(node.op in ("var", *_AT_POINTS) or not node.variables for node in subterms(term))


class Compiled:
    """Terms with `has_floats`. An argument has a row for each variable, and a result has a row for each term."""

    def __init__(self, terms: Sequence[Term], names: Sequence[str]) -> None:
        nodes = dict.fromkeys(node for term in terms for node in subterms(term))
        here = Cloud({}, 1)
        self.terms, self.size = terms, len(nodes)
        self._constants = {node: np.array(float(here(node)[0])) for node in nodes if not node.variables}
        self._inputs = {node: names.index(node.name) for node in nodes if node.op == "var"}
        self._steps = [node for node in nodes if node.variables and node.op != "var"]

    def at(self, points: Floats) -> Floats:
        values = self._constants | {node: points[row] for node, row in self._inputs.items()}
        with np.errstate(all="ignore"):
            for node in self._steps:
                values[node] = _AT_POINTS[node.op](*(values[arg] for arg in node.args))
        return _rows([values[term] for term in self.terms], points)

    def over(self, lo: Floats, hi: Floats) -> Range:
        values: dict[Term, Range] = {node: (value, value) for node, value in self._constants.items()}
        values |= {node: (lo[row], hi[row]) for node, row in self._inputs.items()}
        with np.errstate(all="ignore"):
            for node in self._steps:
                values[node] = _OVER_BOXES[node.op](*(values[arg] for arg in node.args))
        return _rows([values[term][0] for term in self.terms], lo), _rows([values[term][1] for term in self.terms], lo)


def _rows(values: Sequence[Floats], like: Floats) -> Floats:
    rows = np.empty((len(values), like.shape[1]))
    for row, value in zip(rows, values, strict=True):
        row[:] = value
    return rows
