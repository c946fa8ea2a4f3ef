"""Convergence rates g(y) of Chen, Huang and Sun (arXiv 2408.12524), as numbers.

`run` prints them beside an agent's value, `stress` encloses them, and Balance is built from one. No proof rests on
this module.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import arb, ctx, fmpq
from numpy.typing import NDArray

from verify.online.model.arithmetic import ends, rational

_ADWORDS_SHIFT = fmpq(417, 1000)
_DISPLAY_SHIFT = fmpq(44, 100)
_HALF = fmpq(1, 2)


@dataclass(frozen=True)
class Rate:
    """One formula in ball arithmetic, which gives both a float and an enclosure."""

    ball: Callable[[fmpq], arb]

    def __call__(self, y: float) -> float:
        return float(self.ball(rational(Fraction(y))))

    def enclosure(self, y: Fraction) -> tuple[Fraction, Fraction]:
        with ctx.workprec(128):
            return ends(self.ball(rational(y)))


def _exp(x: fmpq | arb) -> arb:
    return arb(x).exp()


def _phi(x: fmpq | arb) -> arb:
    positive = arb(x).max(arb(0))
    return (1 + positive) * _exp(-positive)


def _adwords(y: fmpq, two_way: fmpq) -> arb:
    return _exp(-y) * ((3 + _phi(two_way / 4)) / 4) ** 2


def _display_ads(y: fmpq, two_way: fmpq) -> arb:
    return _exp(-y).min(_exp(-y) * _phi(two_way / 2) + (1 - y) / 15)


independent = Rate(lambda y: _exp(-y))
two_way_matching = Rate(lambda y: _exp(-y) * _phi(y))  # Theorem 5
two_way_adwords = Rate(lambda y: _adwords(y, y))  # Theorem 20
adwords = Rate(lambda y: _adwords(y, y - _ADWORDS_SHIFT))  # Theorem 33
two_way_display_ads = Rate(lambda y: _display_ads(y, y))  # Theorem 38
display_ads = Rate(lambda y: _display_ads(y, y - _DISPLAY_SHIFT))  # Theorem 44

# Section 4.2, for an agent whose one-way mass is at most this.
BLACK_BOX_ONE_WAY = 1 - math.log(2)
black_box = Rate(lambda y: _exp(-y) * _phi(y - 1 + arb.const_log2()))


@Rate
def matching(y: fmpq) -> arb:
    """Theorem 10."""
    if y <= _HALF:
        return (_exp(-2 * y) + 3 - 2 * y) / 4
    return _exp(-2 * y) * ((1 + arb.const_e()) / 4 + arb.const_e() * y / 2)


@Rate
def random_order(y: fmpq) -> arb:
    """Theorem 15."""
    if y <= _HALF:
        return (1 + y / 2) * _exp(-2 * y) + y * (1 - y) / 2
    return _exp(-2 * y) * (1 + (_HALF + arb.const_e() / 4) * y)


def adwords_ocs_gain(y: NDArray[np.float64]) -> NDArray[np.float64]:
    """log(g(y)) + y for Theorem 36, whose maximum over the splits of y is found on ever finer grids."""
    total, offsets = y[:, None, None], np.linspace(-1, 1, 9)
    rows = np.arange(len(y))
    small = one_way = np.full(len(y), 0.5)  # the small bids' part of y, and the one-way part of the rest
    for level in range(1, 25):
        smalls = np.clip(small[:, None] + offsets / 2**level, 0, 1)
        one_ways = np.clip(one_way[:, None] + offsets / 2**level, 0, 1)
        y_small, part = total * smalls[:, :, None], one_ways[:, None, :]
        y_large = total - y_small
        half_two_way = y_large * (1 - part) / 2
        logs = (
            np.log1p(y_small / 2)
            - y_small / 2
            + np.log(3 / 4 + (1 + half_two_way) * np.exp(-half_two_way) / 4)
            - y_large * part**2 / (6 - 3 * part)
        ).reshape(len(y), len(offsets) ** 2)
        i, j = np.divmod(logs.argmax(axis=1), len(offsets))
        small, one_way = smalls[rows, i], one_ways[rows, j]
    best: NDArray[np.float64] = logs.max(axis=1)
    return best


def adwords_ocs(y: float) -> float:
    """Theorem 36."""
    return math.exp(float(adwords_ocs_gain(np.array([y]))[0]) - y)
