"""Section 5, stochastic AdWords, with its appendices.

In the paper's order: negative_association, two_way, randomness, decoupling, small_bids, large_bids, unspent_budget,
critical_types, general, ratio, univariate. `notation` says what each symbol means; `measuring/` finds its value.
"""
