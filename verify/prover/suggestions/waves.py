"""Integration by parts of a slow amplitude times an exponential and a wave: exact, or an asymptotic series."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.identity import Monomial, normal
from verify.kernel.reals.terms import ONE, ZERO, Term, apply
from verify.prover.suggestions.algebra import monomial_term, simplified

Frequency = tuple[tuple[Term, int], ...]  # a phase, as whole multiples of some angles
_MAX_WAVE_POWER = 12  # up to here, the complex floats below are exact


@lru_cache(maxsize=64)
def by_parts(body: Term, name: str, rounds: int, fast: frozenset[Term]) -> tuple[Term, Term]:
    """(F, r) with body = F' + r. Each round divides by the rates of the `fast` exponentials, sines and cosines."""
    primitive, rest = [], []
    for (exponent, frequency), (a, b) in _components(body, fast).items():
        growth, (cos, sin) = apply("exp", exponent) if exponent is not ZERO else ONE, _wave(frequency)
        rate = simplified(derivative(exponent, name))
        speed = simplified(derivative(apply("add", *(angle * count for angle, count in frequency)), name))
        if speed is ZERO or rate is ZERO:
            along, across = (ZERO if part is ZERO else 1 / part for part in (rate, speed))
        else:
            along, across = (part / (rate**2 + speed**2) for part in (rate, speed))
        first = second = ZERO
        for _ in range(rounds if (rate, speed) != (ZERO, ZERO) else 0):
            if (a, b) == (ZERO, ZERO):
                break
            a, b = simplified(a * along - b * across), simplified(a * across + b * along)
            first, second = simplified(first + a), simplified(second + b)
            a, b = (simplified(-derivative(part, name)) for part in (a, b))
        primitive += _summands(growth, (first, cos), (second, sin))
        rest += _summands(growth, (a, cos), (b, sin))
    return apply("add", *primitive), apply("add", *rest)


def _summands(growth: Term, *pairs: tuple[Term, Term]) -> list[Term]:
    return [apply("mul", amplitude, growth, wave) for amplitude, wave in pairs if ZERO not in (amplitude, wave)]


def _components(body: Term, fast: frozenset[Term]) -> dict[tuple[Term, Frequency], tuple[Term, Term]]:
    """For each exponent and phase, the amplitudes of exp(exponent)*cos(phase) and exp(exponent)*sin(phase)."""
    found: dict[tuple[Term, Frequency], tuple[Term, Term]] = {}
    for monomial, coefficient in normal(body).items():
        growing = tuple((base, k) for base, k in monomial if base in fast and base.op == "exp")
        waves = tuple(
            (base, k) for base, k in monomial if base in fast and base.op != "exp" and k in range(_MAX_WAVE_POWER)
        )
        amplitude = monomial_term(tuple(pair for pair in monomial if pair not in growing + waves)) * coefficient
        exponent = simplified(apply("add", *(base.args[0] * k for base, k in growing)))
        for frequency, weight in _spectrum(waves).items():
            if not frequency or frequency[0][1] > 0:  # the opposite frequency has the conjugate weight
                a, b = found.get((exponent, frequency), (ZERO, ZERO))
                scaled = amplitude * (2 if frequency else 1)
                parts = a + scaled * Fraction(weight.real), b - scaled * Fraction(weight.imag)
                found[exponent, frequency] = simplified(parts[0]), simplified(parts[1])
    return found


def _spectrum(waves: Monomial) -> dict[Frequency, complex]:
    """A product of sines and cosines as a combination of exp(i*phase)."""
    spectrum: dict[Frequency, complex] = {(): 1}
    for base in (base for base, count in waves for _ in range(int(count))):
        previous, spectrum = spectrum, defaultdict(complex)
        for frequency, weight in previous.items():
            for step in (1, -1):
                counts = dict(frequency)
                counts[base.args[0]] = counts.get(base.args[0], 0) + step
                shifted = tuple(sorted((pair for pair in counts.items() if pair[1]), key=lambda pair: pair[0].key))
                spectrum[shifted] += weight * (0.5 if base.op == "cos" else -0.5j * step)
    return spectrum


def _wave(frequency: Frequency) -> tuple[Term, Term]:
    """The cosine and the sine of a phase, written with those of its angles, as the identity test writes them."""
    cos, sin = ONE, ZERO
    for angle, count in frequency:
        c, s = apply("cos", angle), apply("sin", angle) * (1 if count > 0 else -1)
        for _ in range(abs(count)):
            cos, sin = simplified(cos * c - sin * s), simplified(sin * c + cos * s)
    return cos, sin
