"""How close the SOCS comes to the rate of Theorem 10."""

from claims.matching import measures
from claims.matching.instances import nearly_tight
from claims.matching.notation import AGENT
from verify import claim, exhaustive, formula

close = formula(
    ["0 <= matching_rate(y) - u <= 1 / (10*n)", "0.9999 <= y <= 1"],
    symbols={**AGENT, "n": "half the number of steps"},
)
tightness = claim(
    "matching/nearly-tight",
    "On a family with 2n steps and y almost 1, an agent comes within 1/(10n) of the rate of Theorem 10. So the rate "
    "at 1 leaves little room for this algorithm.",
    states=close,
    checks=exhaustive(nearly_tight, close, measures.tight_agent),
    beyond=True,
)
