# The parts of an agent's allocation, as fractions of its budget (paper, Section 5.1). This file only defines them.
import adwords/socs

var i, j, t : nat
var z : real

# In the step t: from small bids, from large bids, and from the one-way and the two-way surrogates of large bids.
def dS(t, j) = sum i < m. [not is_large(i, j)] * f(t, i) * share(t, i, j) * bid(i, j)
def dL(t, j) = sum i < m. [is_large(i, j)] * f(t, i) * share(t, i, j) * bid(i, j)
def dL1(t, j) = sum i < m. [is_large(i, j)] * f(t, i) * max(2 * share(t, i, j) - 1, 0) * bid(i, j)
def dL2(t, j) = dL(t, j) - dL1(t, j)

# In all steps. `level` is the paper's y.
def yS(j) = sum t < T. dS(t, j)
def yL1(j) = sum t < T. dL1(t, j)
def yL2(j) = sum t < T. dL2(t, j)
def level(j) = sum t < T. sum i < m. bid(i, j) * x(t, i, j)

# This is small if no single step brings much in large bids.
def squares(j) = sum t < T. dL(t, j)^2

def chi(z) = (1 + z) * exp(-z)

note line 1958, "what small bids gain over the baseline in Lemma 21"
def adwords_small_factor(z) = (1 + z/2) * exp(-z/2)

note line 1956, "what large two-way types gain over the baseline in Lemma 21"
def adwords_large_factor(z) = 3/4 + 1/4 * (1 + z/2) * exp(-z/2)
