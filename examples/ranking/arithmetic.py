"""The arithmetic of the primal-dual analysis of Ranking: an agent of rank y earns share(y) of a match."""

from verify import claim, constant, define, derivative, formula, interval, step

slope = constant("slope", "0.8", "how fast an agent's share grows with its rank", free=("0.5", "2"))
ratio = constant(
    "ratio",
    "0.55",
    "the competitive ratio",
    value="min(cover(0), cover(1))",
    claim="lem:arithmetic",
    side="below",
)
share = define("share(y) = exp(slope * (y - 1))", "the part of a match's value that goes to an agent of rank y")
earned = define("earned(t) = (share(t) - share(0)) / slope", "the integral of `share` from 0 to t")
cover = define("cover(t) = earned(t) + 1 - share(t)", "what an edge's two ends earn, if its critical rank is t")

enough = formula("cover(t) >= ratio", where="0 <= t <= 1")
arithmetic = claim(
    "lem:arithmetic",
    "Whatever its critical rank, an edge earns at least `ratio`.",
    states=enough,
    checks=[interval(enough)],
    steps=[step(None, derivative("earned(t)", "t", "share(t)"))],
)
