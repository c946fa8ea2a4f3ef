"""The symbols of Section 4, and the facts about them that its proofs use without comment."""

from claims.matching.instances import mixed_in_detail, on_all, pairs_in_detail
from claims.matching.measures import rational_transitions, smallest_quantity, start
from verify import at, claim, formula, induction

MEANINGS = {
    "u": "the probability that every agent of the set S is unmatched",
    "before": "the probability that every agent of S is unmatched before the step",
    "after": "the same after the step",
    "y": "the allocation to S so far; before the step, if a formula speaks of one",
    "d": "the allocation to S in the step",
    "single": "the probability of a one-way surrogate in S",
    "inside": "the probability of a pair within S",
    "crossing": "the probability of a pair {j, k} with j in S and k outside",
    "outside": "the probability that nothing arrives, or a surrogate that misses S",
    "kept": "the sum over the crossing pairs of f v times the share of k in the two weights",
    "relaxed": "the sum over the crossing pairs of f v exp(yk - yj)",
    "f": "the probability of one crossing pair {j, k}",
    "v": "the probability that S and k are all unmatched before the step",
    "yj": "the allocation to j before the step",
    "yk": "the allocation to k before the step",
    "worst": "the largest u exp(y) over all sets, at the same time as y",
    "heavy": "the probability of a heavy type: one that gives the agent more than half",
    "x": "the agent's allocation from the step's heavy types",
    "light": "its allocation from the step's other types",
    "z": "the agent's allocation from the heavy types of some set of steps",
    "absent": "the probability that no heavy type arrives in those steps",
}
AGENT = {"u": "the probability that the agent stays unmatched", "y": "its fractional allocation"}


def meanings(names: str) -> dict[str, str]:
    return {name: MEANINGS[name] for name in names.split()}


nonnegative = formula("quantity >= 0", symbols={"quantity": "a probability, an allocation or a vertex weight"})
masses = formula(
    [
        "single + inside + crossing + outside == 1",
        "d == single + inside + crossing / 2",
        *(f"{name} >= 0" for name in ("single", "inside", "crossing", "outside")),
    ],
    symbols=meanings("single inside crossing outside d"),
)
at_time_zero = formula(["u == 1", "y == 0"], symbols={"u": "u of an agent at time 0", "y": "its allocation by then"})
bookkeeping = claim(
    "matching/bookkeeping",
    "In one step, the four ways to meet a set of agents have total probability 1, and Allocation Conservation adds up "
    "over the set. No probability, allocation or weight is negative. At time 0 nothing is matched or allocated.",
    paper=at(3964),
    states={"masses": masses, "nonnegative": nonnegative, "start": at_time_zero},
    checks=[
        check
        for instances in (pairs_in_detail, mixed_in_detail)
        for statement, measure in (
            (masses, rational_transitions),
            (nonnegative, smallest_quantity),
            (at_time_zero, start),
        )
        for check in on_all(instances, statement, measure)
    ],
    depends_on="lem:match-rate-conservation",
)

below_worst = formula("u <= worst * exp(-y)", symbols=meanings("u y worst"))
worst_set = claim(
    "matching/worst-set",
    "No set exceeds the maximum over all sets. This lets one number carry an induction hypothesis about every set.",
    paper=at(3945),
    states=below_worst,
    checks=induction(
        below_worst,
        state="worst",
        start={"worst": "u * exp(y)"},
        inputs={"other": "u exp(y) for one more set"},
        step={"worst": "max(worst, other)"},
        invariant="u * exp(y) <= worst",
    ),
)
