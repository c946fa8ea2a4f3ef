"""Section 5, stochastic AdWords, with its appendices.

The model and the algorithm are in instance.thy and socs.thy. The ratio follows through unspent, fair_coins, own_note,
rate, one_way and competitive. The paper's other lemmas are in association, random_bits, decoupling, two_way and
critical. The Python files hold the paper's own displays and errata, and tie the definitions to the code.
"""
