"""Symbols for one agent, whose budget is 1."""

from verify import Formula, formula

MEANINGS = {
    "u": "the expected unspent fraction of the agent's budget under the AdWords SOCS",
    "y": "the agent's fractional allocation, as a fraction of its budget",
    "yS": "the part of y from small bids",
    "yL1": "the part of y from large one-way types",
    "yL2": "the part of y from large two-way types",
    "D": "the product of exp(y_L1^t) (1 - y_L1^t) over the steps",
    "dS": "y_S^t, what this step adds to yS",
    "d1": "y_L1^t, what this step adds to yL1",
    "d2": "y_L2^t, what this step adds to yL2",
}
BY_KIND = ["y == yS + yL1 + yL2", "yS >= 0", "yL1 >= 0", "yL2 >= 0"]


def meanings(names: str) -> dict[str, str]:
    """The meanings of symbols such as "u, y"."""
    return {name: MEANINGS[name] for name in names.replace(",", " ").split()}


def about(names: str, statement: str | list[str], where: str | list[str] | None = None) -> Formula:
    """A formula about these symbols."""
    return formula(statement, where or (), symbols=meanings(names))
