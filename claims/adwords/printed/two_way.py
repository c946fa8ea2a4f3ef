"""Section 5.1: the paper's own displays around Theorem 20 and Lemma 21. The theorems are in two_way.thy."""

from verify import displays, erratum, interval, over_time, step, symbolic

LEMMA_21 = "lem:two-way-socs-adwords"

lemma_21 = displays(
    LEMMA_21,
    [
        step(1965, over_time("prod(1 - y[t], t, 1, T) <= exp(-sum(y[t], t, 1, T))", "0 <= y[t] <= 1", sizes=[1, 2])),
        step(1966, interval("0 < adwords_small_factor(x) <= adwords_large_factor(x) <= 1", "x >= 0")),
        step(1966, interval("exp(x) * (1 - x) <= 1", "x >= 0")),
    ],
)
lost_sign = erratum(
    1966,
    "typo",
    "The text names the leading factor of the second bound as exp(y_j); the lemma has exp(-y_j).",
    reads="`exp(y)`",
    fix="Write exp(-y_j).",
    affects=LEMMA_21,
)

theorem_20 = displays(
    "thm:two-way-socs-adwords",
    [
        step(1882, [interval("adwords_two_way_rate(y) < exp(-y)", "0 < y <= 1"), interval("1 + x < exp(x)", "x > 0")]),
        step(2587, interval("adwords_small_factor(y) <= adwords_large_factor(y)", "y >= 0")),
        step(2604, symbolic("adwords_two_way_rate(y) == exp(-y) * (3/4 + 1/4 * (1 + y/4) / exp(y/4))^2", "y >= 0")),
    ],
)
