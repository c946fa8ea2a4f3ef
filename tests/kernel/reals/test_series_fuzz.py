"""Random finite parts of the binomial and exponential series: where a step's conditions hold, so does its result."""

from contextlib import suppress
from fractions import Fraction

import pytest

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.rules import RULES

from .oracle import GRID, NOISE, UnsureError, close, in_domain, real, value

BINOMIAL, EXPONENTIAL = "factorial({n})/(factorial(k)*factorial({n} - k))", "1/factorial(k)"


def random_series(rng):
    """A sum, and the parameters that name a series. Each is sometimes a near miss."""

    def mostly(right, *wrong):
        return right if rng.random() < 0.8 else rng.choice(wrong)

    n, x, scale = rng.choice(["n", "3", "(n + 1)"]), rng.choice(["x", "2", "(-1)", "x^2"]), rng.choice(["1", "x", "3"])
    is_binomial = rng.random() < 0.7
    coefficient = BINOMIAL.format(n=n) if is_binomial else EXPONENTIAL
    body = f"{mostly(scale, '1', '1/2', '-1')} * {coefficient} * {mostly(x, '(x + 1)', '(1/2)')}^k"
    ends = rng.choice(["0", "0", "1", "2", "5", "-1", "1/2"]), mostly(n, f"{n} - 1", f"{n} + 1", "x")
    tops = [mostly(n, "2", "x")] * mostly(is_binomial, not is_binomial)
    return parse_term(f"sum({body}, k, {ends[0]}, {ends[1]})"), [*map(parse_term, tops)], *map(parse_term, (x, scale))


def nearly_holds(goal, point):
    """At every index. The sides of a summand's bound are often equal, which floats show only up to their noise."""
    places = [place for j in range(-2, 9) if in_domain(goal, place := point | {"j": Fraction(j)})]
    values = [value(goal.term, place) for place in places]
    return all(each is not None and real(each) > (NOISE if goal.strict else -NOISE) for each in values)


@pytest.mark.parametrize("rule", ["expansion", "dominated"])
def test_a_sum_is_replaced_only_by_its_value_or_a_true_bound(rule, rng, scale):
    compared = 0
    for _ in range(500 * scale):
        term, *series = random_series(rng)
        point = {"n": Fraction(rng.randrange(-1, 5)), "x": rng.choice(GRID)}
        with suppress(RejectedError, UnsureError):
            names = ["j"] if rule == "expansion" else ["j", "v"]
            *conditions, last = RULES[rule](Goal(term), term, *names, *series)
            if all(nearly_holds(condition, point) for condition in conditions):
                total = value(term, point)
                assert total is not None, (term, series, point)
                if rule == "expansion":
                    assert close(value(last.term, point), total), (term, series, point)
                else:
                    margins = [value(fact, point | {"v": total}) for fact, _ in last.conditions()]
                    assert all(real(margin) > -NOISE for margin in margins), (term, series, point)
                compared += 1
    assert compared > 20 * scale
