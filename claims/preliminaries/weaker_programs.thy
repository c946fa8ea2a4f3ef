# The two relaxations of the Stochastic AdWords LP (paper, lines 750 and 2719), on cut bids.
import model/arrivals
import model/decomposition
import adwords/instance

var i, j, t : nat
var z : nat -> nat -> nat -> real
var S : nat -> nat -> bool

let spent(z, j, S) = sum t < T. sum i < m. [S(t, i)] * bid(i, j) * z(t, i, j)
let large_bids(j, S) = fun t, i. S(t, i) and bid(i, j) >= 2/3

def fluid_feasible(z) = allocation(z) and forall j < n. spent(z, j, fun t, i. true) <= 1
def large_bid_feasible(z) = fluid_feasible(z) and forall j < n. forall S.
  budget(j) * spent(z, j, large_bids(j, S)) <= v_bar(j, large_bids(j, S))

note id "lp/adwords-relaxations", line 2719,
  "Keeping only the sets of large bids and the fluid constraint relaxes the LP, and the fluid LP relaxes it further."
lemma relaxations(z): instance -> budgeted ->
    (adwords_feasible(z) -> large_bid_feasible(z)) and (large_bid_feasible(z) -> fluid_feasible(z))
proof
  have any(j, S): adwords_feasible(z) -> j < n -> budget(j) * spent(z, j, S) <= v_bar(j, S) by adwords_feasible
  have fluid(j): adwords_feasible(z) -> j < n -> spent(z, j, fun t, i. true) <= 1
  proof
    have capped(a: real): min(a, budget(j)) <= budget(j) by real
    have v_bar(j, fun t, i. true) <= budget(j) by termwise, v_bar, history_distribution(T), capped
    have cancel(a: real, b: real): a > 0 -> a * b <= a -> b <= 1 by real
  qed by any(j, fun t, i. true), budgeted, cancel(budget(j), spent(z, j, fun t, i. true))
  have adwords_feasible(z) -> allocation(z) by adwords_feasible
  have adwords_feasible(z) -> fluid_feasible(z) by fluid_feasible, fluid
  have large(j, S): adwords_feasible(z) -> j < n ->
      budget(j) * spent(z, j, large_bids(j, S)) <= v_bar(j, large_bids(j, S)) by any(j, large_bids(j, S))
qed by large_bid_feasible, large
