"""Chains of inequalities, written as a paper would write them."""

from itertools import pairwise

from verify import Have, have


def chain(first: str, *links: tuple[str, ...]) -> Have:
    """first <= second <= ... <= last. Each link is the next expression, then the facts that justify the move."""
    expressions = [first, *(link[0] for link in links)]
    moves = [f"{left} <= {right}" for left, right in pairwise(expressions)]
    lines = [have(move, given=link[1:]) for move, link in zip(moves, links, strict=True)]
    return have(f"{first} <= {expressions[-1]}", have=lines, given=moves)
