"""Ids that this section once had, and the claims that they now lead to."""

from verify import retired

table = retired(
    {
        "balance/agent-gain": "balance/weak-duality",
        "balance/invariant": "lem:adwords-competitive",
        "balance/one-piece": "lem:adwords-competitive",
        "balance/promise": "thm:ocs-adwords",
        "ocs/product-tangent": "ocs/product-bound",
        "ocs/step-factor": "ocs/product-bound",
    }
)
