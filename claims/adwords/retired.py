"""Ids and constants that earlier releases had for Section 5, and the claims that they now lead to."""

from verify import retired

table = retired(
    {
        "adwords/agent-value": "cor:stochastic-adwords",
        "adwords/exponential": "lem:two-way-socs-adwords",
        "adwords/few-one-way-types": "thm:adwords-general-socs",
        "adwords/hybrid-argument": "lem:adwords-L2",
        "adwords/hybrid-core": "lem:adwords-L2",
        "adwords/hybrid-step": "lem:adwords-L2",
        "adwords/independent-product": "lem:two-way-socs-adwords",
        "adwords/independent-step": "lem:two-way-socs-adwords",
        "adwords/light-step": "adwords/critical-capacity",
        "adwords/one-way-factor": "lem:two-way-socs-adwords",
        "adwords/product-by-heaviest-step": "thm:adwords-general-socs",
        "adwords/product-by-squares": "thm:adwords-general-socs",
        "adwords/small-step": "lem:adwords-S",
        "adwords/step-contributions": "lem:two-way-socs-adwords",
        "adwords/symmetrisation": "thm:two-way-socs-adwords",
        "adwords/total-contributions": "lem:two-way-socs-adwords",
        "adwords/two-factors": "lem:two-way-socs-adwords",
        "adwords/two-way-product": "lem:adwords-L2",
        "adwords/two-way-step": "lem:adwords-L2",
        "beyond/adwords-critical-squares": "beyond/adwords-rate",
        "beyond/adwords-one-way-product": "beyond/adwords-rate",
        "beyond/adwords-tangents": "beyond/adwords-rate",
        "beyond/adwords-two-way-bound": "beyond/adwords-rate",
        "beyond/adwords-uneven-steps-pay": "beyond/adwords-rate",
        "beyond/adwords-unspent-budget": "beyond/adwords-rate",
        "improved_adwords_large_intercept": "beyond/adwords-rate",
        "improved_adwords_slope": "beyond/adwords-rate",
        "improved_adwords_small_intercept": "beyond/adwords-rate",
    }
)
