"""Convergence rates g(y) of Chen, Huang and Sun (arXiv 2408.12524), in floating point.

`run` prints them beside an agent's value, and Balance is built from one. No verdict rests on this module.
"""

import math

import numpy as np
from numpy.typing import NDArray

_ADWORDS_SHIFT = 0.417
_DISPLAY_SHIFT = 0.44
BLACK_BOX_ONE_WAY = 1 - math.log(2)


def _phi(x: float) -> float:
    return (1 + x) * math.exp(-x)


def independent(y: float) -> float:
    """Independent rounding, in every problem."""
    return math.exp(-y)


def two_way_matching(y: float) -> float:
    """Theorem 5."""
    return math.exp(-y) * _phi(y)


def black_box(y: float) -> float:
    """Section 4.2, for an agent whose one-way mass is at most `BLACK_BOX_ONE_WAY`."""
    return math.exp(-y) * _phi(max(y - BLACK_BOX_ONE_WAY, 0))


def matching(y: float) -> float:
    """Theorem 10."""
    if y <= 1 / 2:
        return (math.exp(-2 * y) + 3 - 2 * y) / 4
    return math.exp(-2 * y) * ((1 + math.e) / 4 + math.e * y / 2)


def random_order(y: float) -> float:
    """Theorem 15."""
    if y <= 1 / 2:
        return (1 + y / 2) * math.exp(-2 * y) + y * (1 - y) / 2
    return math.exp(-2 * y) * (1 + (1 / 2 + math.e / 4) * y)


def two_way_adwords(y: float) -> float:
    """Theorem 20."""
    return math.exp(-y) * (3 / 4 + _phi(y / 4) / 4) ** 2


def adwords(y: float) -> float:
    """Theorem 33."""
    return math.exp(-y) * (3 / 4 + _phi(max(y - _ADWORDS_SHIFT, 0) / 4) / 4) ** 2


def two_way_display_ads(y: float) -> float:
    """Theorem 38."""
    return min(math.exp(-y), math.exp(-y) * _phi(y / 2) + (1 - y) / 15)


def display_ads(y: float) -> float:
    """Theorem 44."""
    return min(math.exp(-y), math.exp(-y) * _phi(max(y - _DISPLAY_SHIFT, 0) / 2) + (1 - y) / 15)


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
