"""Display Ads: the same algorithm and LP give 0.6497, and no convergence rate of that algorithm gives 0.6502."""

from fractions import Fraction

from claims.tightness.recipes import measured
from claims.tightness.room import SYMBOLS, the_agent
from verify import claim, constant, exhaustive, family, formula, interval

ratio = constant(
    "improved_display_ratio",
    "0.6497",
    "a better competitive ratio for the paper's algorithm for Stochastic Display Ads",
    value="1 - improved_display_rate(1)",
    claim="beyond/display-ratio-from-rate",
    side="below",
    beyond=True,
)

worth = formula("1 - improved_display_rate(y) >= improved_display_ratio * y", "0 <= y <= 1")
ratio_from_rate = claim(
    "beyond/display-ratio-from-rate",
    "The improved rate is worth `improved_display_ratio` of every fractional allocation.",
    beyond=True,
    proof="As in the paper, exp(-y) is enough up to 0.9. From there on the other bound is; y = 1 is the worst case.",
    checks=interval(worth, cases=["y <= display_split", "y >= display_split"]),
)

finest = family(
    "display-finest",
    "The worst instance known for Theorem 44, with y = 1 and 600 steps.",
    members=[(44, Fraction(1), 600)],
    evaluate=measured,
)
ceiling = constant(
    "improved_display_ceiling",
    "0.6502",
    "what one agent with allocation 1 can be held to under the SOCS for Display Ads",
    claim="beyond/display-ceiling",
    beyond=True,
)
nearly_best = claim(
    "beyond/display-ceiling",
    "Some allocation that satisfies the LP gives an agent y = 1, and the SOCS serves it with probability below "
    "`improved_display_ceiling`. So no convergence rate for this algorithm does much better. This does not bound the "
    "competitive ratio, since other agents may make up for it.",
    beyond=True,
    proof="Take the instance of `tightness/theorem-44` with finer steps.",
    checks=exhaustive(finest, formula(["y == 1", "value < improved_display_ceiling"], symbols=SYMBOLS), the_agent),
)
