"""Which agents Type Decomposition pairs up. Lemmas 3 and 4 see only each agent's own chances, whatever its partners."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from claims.families import Arrival, Row, Sketch, build, named, row, splits
from verify import at, claim, exhaustive, family, formula
from verify.online import DUMMY, surrogate_probabilities

PARTS = 8


def each_surrogate(shares: Row) -> Iterator[dict[str, object]]:
    """Cut [0, 1) into equal cells, each with one owner, and pair each cell of the first half with its opposite."""
    owners = [agent for agent, share in named(shares).items() for _ in range(int(share * PARTS))]
    owners += [DUMMY] * (PARTS - len(owners))
    half, ones = PARTS // 2, row("1 1 1 1")
    cells = Counter(frozenset((owners[cell], owners[cell + half])) for cell in range(half))
    (law,) = surrogate_probabilities(build(Sketch("matching", ones, ((Arrival(Fraction(1), ones, shares),),))))
    for agents in sorted(cells.keys() | {frozenset(surrogate) for _, surrogate in law}, key=sorted):
        drawn = sum(chance for (_, surrogate), chance in law.items() if set(surrogate) == agents)
        yield {"surrogate": sorted(agents), "drawn": drawn, "length": Fraction(cells[agents], PARTS)}


eighths = family(
    "shares-in-eighths",
    "One sure type shared among four agents and the dummy in eighths.",
    members=lambda: splits(4, PARTS),
    evaluate=lambda shares: list(each_surrogate(shares)),
)
joint_law = formula(
    "drawn == 2 * length",
    symbols={
        "drawn": "the probability of one surrogate",
        "length": "the length of the set of eta in [0, 1/2) for which its agents own eta and eta + 1/2",
    },
)
partners = claim(
    "type-decomposition/partners",
    "The reference Type Decomposition pairs the owners of eta and eta + 1/2, with the agents' intervals in their "
    "listed order and the dummy's last.",
    paper=at(919),
    checks=exhaustive(eighths, joint_law, iter),
)
