"""The symbols of Section 5. Each means the same in every formula here: one agent is fixed, and its budget is 1."""

from verify import Formula, formula

TOTALS = {
    "u": "the expected unspent fraction of the agent's budget under the AdWords SOCS",
    "alone": "the same when every other agent is replaced by a fresh copy in each step",
    "y": "the agent's fractional allocation, as a fraction of its budget",
    "yS": "the part of y from small bids",
    "yL1": "the part of y from large one-way types",
    "yL2": "the part of y from large two-way types",
    "P": "the product of 1 - y^t over the steps",
    "P1": "the product of 1 - y_L1^t over the steps",
    "D": "the product of exp(y_L1^t) (1 - y_L1^t) over the steps",
    "EI": "the expected unspent budget if all selections were independent",
    "ES": "the expected unspent budget if only small bids counted, selected independently",
    "ER": "the same for a budget of 1 - adwords_large_bid",
    "E1": "the expected unspent budget if only large one-way types counted",
    "H": "h(1): the expected product of 1 - b/2 over the n large two-way types that arrive",
    "G": "h(1/2): the expectation of that product over 2^n",
    "K": "h(1/2) + h'(1/2)/2: the expectation of that product times (n + 1)/2^n",
    "W": "the expectation of the product of 1 - b/2 over the n large two-way arrivals, times 3/4 + (n + 1)/2^(n + 2)",
    "Q": "the sum of the squares of y_L^t = y_L1^t + y_L2^t",
    "Q1": "the sum of the squares of y_L1^t",
    "Q2": "the sum of the squares of y_L2^t",
    "m": "the largest y_L^t",
    "X": "the sum of x b over the critical pairs (t, i), which have a large bid and x >= f/2",
    "V": "the expected unspent budget if the agent got exactly the critical arrivals",
    "N": "the probability that no critical pair arrives",
    "q": "the sum of the q^t, where q^t adds up f b over the critical types of step t",
    "S": "the sum of the squares of the q^t",
    "qmax": "the largest q^t",
}
ONE_STEP = {
    "d": "y^t, what this step adds to y",
    "dS": "y_S^t, what this step adds to yS",
    "d1": "y_L1^t, what this step adds to yL1",
    "d2": "y_L2^t, what this step adds to yL2",
    "f2": "the probability that this step brings a large two-way type",
    "fC": "the probability that this step brings a critical type",
    "dq": "q^t, the sum of f b over this step's critical types",
    "dX": "the sum of x b over this step's critical types",
}
MEANINGS = TOTALS | ONE_STEP | {f"{name}_next": f"{name} after this step" for name in TOTALS}


def meanings(names: str) -> dict[str, str]:
    """The meanings of symbols such as "u, y"."""
    return {name: MEANINGS[name] for name in names.replace(",", " ").split()}


def about(names: str, statement: str | list[str], where: str | list[str] | None = None) -> Formula:
    """A formula about these symbols."""
    return formula(statement, where or (), symbols=meanings(names))
