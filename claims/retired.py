"""Ids that earlier releases had, and the claims that they now lead to."""

from verify import retired

table = retired(
    {
        "eqn:ocs-singleton-recurrence": "matching/one-agent-step",
        "matching/both-directions": "matching/average-over-orders",
        "matching/both-sides": "matching/average-over-orders",
        "matching/large-factors": "matching/heavy-constraint",
        "matching/one-order": "matching/excess-step",
        "matching/order-and-reverse": "matching/average-over-orders",
        "matching/set-step": "lem:matching-ocs-basic",
        "matching/two-way-set-step": "lem:ocs-basic",
        "matching/worst-set": "lem:matching-ocs-basic",
    }
)
