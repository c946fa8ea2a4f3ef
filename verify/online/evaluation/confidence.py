"""Approximate 95% confidence intervals. None has zero width merely because a sample showed no variation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_Z = 1.959963984540054
_UNSEEN = 0.025  # what happens with probability p escapes n trials with probability (1 - p)^n


@dataclass(frozen=True, slots=True)
class Estimate:
    """A sample mean, and a confidence interval for the expectation."""

    mean: float
    lower: float
    upper: float


def _around(mean: float, residuals: Sequence[float], ceiling: float) -> Estimate:
    from scipy.special import stdtrit  # slow to load, and exact runs never need it

    count = len(residuals)
    variance = math.fsum(residual * residual for residual in residuals) / max(count - 1, 1)
    if max(residuals) == min(residuals):
        unseen = 1 - _UNSEEN ** (1 / count)
        return Estimate(mean, mean * (1 - unseen), mean + (ceiling - mean) * unseen)
    radius = float(stdtrit(count - 1, 0.975)) * math.sqrt(variance / count)
    return Estimate(mean, max(mean - radius, 0), max(min(mean + radius, ceiling), mean))


def mean_estimate(values: Sequence[float], ceiling: float) -> Estimate:
    """Student's interval for a quantity between 0 and `ceiling`."""
    mean = math.fsum(values) / len(values)
    return _around(mean, [value - mean for value in values], ceiling)


def ratio_estimate(values: Sequence[float], optima: Sequence[float]) -> Estimate | None:
    """Mean value over mean optimum, by the delta method on the paired trials. None if every optimum was 0."""
    if not (optimum := math.fsum(optima) / len(optima)):
        return None
    ratio = math.fsum(values) / math.fsum(optima)
    return _around(ratio, [(value - ratio * best) / optimum for value, best in zip(values, optima, strict=True)], 1)


def bounded_estimate(total: float, squares: float, count: int, ceiling: float) -> Estimate:
    """Agresti and Coull's interval, which adds about two trials at 0 and two at `ceiling`; it suits rare events."""
    padded = count + _Z**2
    centre = (total + ceiling * _Z**2 / 2) / padded
    variance = max((squares + ceiling**2 * _Z**2 / 2) / padded - centre**2, 0)
    radius, mean = _Z * math.sqrt(variance / padded), total / count
    return Estimate(mean, min(max(centre - radius, 0), mean), max(min(centre + radius, ceiling), mean))
