"""What the claims of Section 4 that are still formulas over loose symbols share."""

from claims.matching.instances import mixed, on_all
from claims.matching.measures import smallest_quantity
from verify import claim, formula

AGENT = {"u": "the probability that the agent stays unmatched", "y": "its fractional allocation"}

nonnegative = formula("quantity >= 0", symbols={"quantity": "a probability or an allocation"})
signs = claim(
    "matching/nonnegative",
    "No probability or allocation is negative.",
    states=nonnegative,
    checks=on_all(mixed, nonnegative, smallest_quantity),
)
