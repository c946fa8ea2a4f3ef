"""The constants of the paper's proof of Theorem 33. The rates are in the theory files."""

from claims.constants import stated
from verify import constant, define

one_way_curve = define(
    "adwords_one_way_curve(x) = 2 - 2 * (1 + x) * exp(-3*x) - 2*x",
    "the bound on large one-way types when steps are infinitesimal",
    line=2846,
)

log_range = constant("adwords_log_range", "0.6", "how far 1 - x >= exp(-x - x^2) is needed", line=2814)
one_way_cap = constant(
    *stated("adwords_one_way_cap"),
    "the most that large one-way types bring when steps are infinitesimal",
    line=2846,
    lower="adwords_one_way_curve(0.3820644)",
    upper="adwords_one_way_curve(0.3820644) + 0.0000001",
    claim="adwords/one-way-peak",
    side="above",
    free=("0.35", "0.37"),
)
squares_cut = constant(
    "adwords_squares_cut", "0.0098", "the value of Q at which Theorem 33 changes bounds", line=2899, free=("0", "0.02")
)
least_factor = constant(
    "adwords_least_factor",
    "0.99518",
    "a lower bound on the rate of Theorem 33 over the baseline",
    line=2917,
    value="adwords_large_factor((1 - adwords_shift) / 2)^2",
    claim="adwords/large-squares",
    side="below",
    free=("0.99", "1"),
)
heavy_load = constant("adwords_heavy_load", "0.2", "half of `adwords_step_cut`: what a heavy step brings", line=2922)
heavy_rest = constant("adwords_heavy_rest", "0.8", "one minus `adwords_heavy_load`", line=2925)
heavy_factor = constant(
    "adwords_heavy_factor",
    "0.98",
    "what one heavy step gains over the baseline, as repaired: the paper prints 0.97",
    line=2925,
    value="exp(adwords_heavy_load) * adwords_heavy_rest",
    claim="adwords/heavy-step",
    side="above",
)
