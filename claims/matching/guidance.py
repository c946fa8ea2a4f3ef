"""Chains of inequalities, written as a paper would write them."""

from verify import formula, have
from verify.checks.methods import Have

transitive = formula("a <= c", ["a <= b", "b <= c"])


def chain(first: str, *links: tuple[str, ...]) -> Have:
    """first <= second <= ... <= last. Each link is the next expression, then the facts that justify the move."""
    lines, previous = [], first
    for following, *facts in links:
        lines.append(have(f"{previous} <= {following}", given=facts))
        if previous != first:
            lines.append(have(f"{first} <= {following}", using=transitive.at(a=first, b=previous, c=following)))
        previous = following
    return have(f"{first} <= {previous}", have=lines)
