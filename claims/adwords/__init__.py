"""Section 5, stochastic AdWords, with its appendices.

In the paper's order: negative_association, two_way, contributions, unspent_budget, randomness, decoupling, small_bids,
large_bids, large_one_way, general (with critical_types, products and errata), ratio, univariate. `notation` says what
each symbol means, and `measuring/` finds its value on instances.
"""
