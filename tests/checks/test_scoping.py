"""A name means what it meant where it was written, or the file is refused."""

import pytest

from verify import InputError

UNIT = "'0 <= c <= 1'"
COUNTER = "symbols='y', state='y', start={'y': 0}, inputs='d'"


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        (f"interval('g(3) >= 9', {UNIT}, let=['f(z) = c*z', 'g(c) = f(c)'])", "refuted"),
        (f"symbolic('g(3) == 3*c', {UNIT}, let=['f(z) = c*z', 'g(c) = f(c)'])", "proved"),
        (f"symbolic('g(5) == c + 6', {UNIT}, let=['w = c + 1', 'g(c) = w + c'])", "proved"),
        (f"symbolic('g(5, 7) == c + 12', {UNIT}, let=['w = c', 'g(c, c_) = w + c + c_'])", "proved"),
        (f"symbolic('h(2) == 2*c', {UNIT}, let=['f(z) = c*z', 'g(z) = f(z)', 'h(c) = g(c)'])", "proved"),
        (f"interval('f(c) >= c/2', {UNIT}, let='f(z) = integral(z*c, c, 0, 1)')", "proved"),
        (f"interval('area(c) >= 1/3', {UNIT})", "refuted"),
        (f"symbolic('twice(c) == 2*c', {UNIT}, let='factor = 7')", "proved"),
        ("derivative('g(2)', 'c', '0', let=['f(z) = c*z', 'g(c) = f(c)'])", "refuted"),
        (
            f"induction('y <= 0', {COUNTER}, step={{'y': 'g(0)'}}, let=['w = d', 'g(d) = w'], invariant='y <= 0')",
            "refuted",
        ),
        ("interval(formula('w >= 0', 'c >= 0', let='w = 2*c'), let='w = 2*c')", "proved"),
        ("over_time('x[T] >= 1', 'x[first] >= 1', let='first = 1', symbols='x', sizes=[2])", "refuted"),
        ("over_time('x[T - 1] >= 1', 'x[k] >= 1', let=['n = T', 'k = n - 1'], sizes=[2, 3])", "exhaustive"),
        ("over_time('sum(x[t], t, 1, T) <= n', ['x[t] <= 1', 'n >= 1'], let='n = T')", "exhaustive"),
        ("over_time('total <= T', 'x[t] <= 1', let='total = sum(x[t], t, 1, T)')", "exhaustive"),
        ("over_time('total <= 2', 'x[t] <= 1', let='total = sum(x[t], t, 1, T)')", "refuted"),
        ("over_time('f(5) == 5', let='f(T) = T')", "exhaustive"),
        ("over_time('sum(f(t), t, 1, T) == T*(T + 1)', let='f(t) = 2*t')", "exhaustive"),
        ("over_time('x[t] <= sum(x[t], t, 1, T)', 'x[t] >= 0')", "exhaustive"),
        ("over_time('max(0, t, x[t]) <= T', 'x[t] <= t')", "exhaustive"),
    ],
)
def test_names_keep_their_meaning(outcome, check, verdict):
    before = """
        factor = constant("factor", "2")
        twice, area = define("twice(z) = factor*z"), define("area(z) = integral(z*c, c, 0, 1)")
    """
    assert outcome(check, before).verdict == verdict


@pytest.mark.parametrize(
    ("check", "cause"),
    [
        (f"interval('integral(w, c, 0, 1) >= 1/2', {UNIT}, let='w = c')", "capture"),
        (f"interval('integral(f(c), c, 0, 1) >= 1/3', {UNIT}, let='f(z) = c*z')", "capture"),
        (f"interval('integral(c, w, 0, 1) >= 1/2', {UNIT}, let='w = c')", "capture"),
        (f"interval('area >= 1/2', {UNIT}, let=['w = c', 'area = integral(w, c, 0, 1)'])", "capture"),
        ("interval('a == 2', 'a >= 0', let=['a = k', 'k = 2'])", "two meanings"),
        ("interval('c >= 0', 'c >= 0', let='c = c + 1')", "two meanings"),
        ("interval('a == 2', let=['a = 1', 'a = 2'])", "two meanings"),
        ("interval(formula('w >= 0', symbols='c', let='w = c'), let='w = c^2')", "two meanings"),
        ("interval(formula('c >= 1', 'c >= 0'), let='c = 1')", "both a symbol"),
        (f"induction('y >= 0', {COUNTER}, step={{'y': 'y + d'}}, let='d = 1', invariant='y >= 0')", "a symbol"),
        ("over_time('sum(x[s], s, 1, T) <= T', ['x[t] <= 1', 't == 1'])", "unrelated"),
        ("over_time('x[t] >= x[s]', ['x[r] >= x[r-1]', 't >= s'])", "unrelated"),
        ("over_time('t <= T', 'x[t] >= 0')", "unrelated"),
        ("over_time('x[t] >= 0', 'x[t] >= 1', have='t >= 1')", "unrelated"),
        ("over_time('sum(w, t, 1, T) >= 0', 'x[t] >= 0', let='w = x[t]')", "free index"),
        ("over_time('sum(w, t, 1, T) >= 0', 't >= 0', let='w = 2*t')", "index elsewhere"),
        ("over_time('x[T] >= 1', 'x[k] >= 1', let='k = 1/2')", "cannot be an index"),
        ("over_time('x[T] >= 1', 'x[top] >= 1')", "cannot be an index"),
        ("over_time('T == 3', let='T = 3')", "number of steps"),
        ("over_time('y[1] == 1', 'y[t] >= 0')", "confused"),
        ("over_time('sum(1, t, 1, n) <= T', symbols='n')", "unknown index"),
    ],
)
def test_a_name_with_two_readings_is_refused(outcome, check, cause):
    with pytest.raises(InputError, match=cause):
        outcome(check, "top, entry = constant('top', '1'), constant('y_1', '1')")


def test_a_premise_is_not_captured_by_its_own_integral(outcome):
    before = "half = formula('integral(z*c, c, 0, 1) == z/2', symbols='z')"
    assert outcome(f"interval('c >= 2/3', {UNIT}, using=half.at(z='c'))", before).verdict == "refuted"
