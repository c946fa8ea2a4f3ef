# Adversarial AdWords, and a finite Balance for it (after the paper's Section 5.5 and Appendix D). This file only
# defines them. The prices are not the paper's: they are polynomial, so that every share is a rational number.
import adwords/masses

given coming : nat -> nat    # the type that the adversary has chosen for each step
given R : nat                # the number of pieces into which Balance cuts an item

var i, j, k, r, t : nat
var z : real
var used : nat -> real

def adversarial = forall t < T. coming(t) < m and forall i < m. f(t, i) = [i = coming(t)]

# An online splitter sees the fractions of their budgets that the agents have used, and the type. It returns shares.
type splitter = (nat -> real) -> nat -> nat -> real
var F : splitter

def used_after(0, F, j) = 0
  | used_after(t + 1, F, j) = used_after(t, F, j) + F(used_after(t, F), coming(t), j) * bid(coming(t), j)
def split_by(F, t, i, j) = [i = coming(t)] * F(used_after(t, F), i, j)

# The price falls from 0.5104 to 0, which it reaches when the agent has been given five times its budget.
let slack(z) = max(1 - z / 5, 0)
def beta(z) = 0.1086 * slack(z)^2 + 0.485 * slack(z)^6 - 0.0832 * slack(z)^8

# The offer of an agent whose share would then be z is its bid times the price that it would have reached.
def offer(used, i, k, z) = budget(k) * bid(i, k) * beta(used(k) + z * bid(i, k))

# The shares after r pieces. Each goes to the best offer, the first agent's in a tie, or to nobody if all offers are 0.
def poured(0, used, i, j) = 0
  | poured(r + 1, used, i, j) = poured(r, used, i, j)
      + [j = best(range(n), n, fun k. offer(used, i, k, poured(r, used, i, k) + 1 / R))] / R
def balance(used, i, j) = poured(R, used, i, j)

# The multi-way OCS is the SOCS for AdWords. In each step it reads only the shares of that step.
def balance_ALG = adwords_ALG(adwords_socs[x := split_by(balance)])
