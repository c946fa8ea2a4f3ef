# The baseline: independent rounding has the convergence rate exp(-y) (paper, Section 3.1).
import model/surrogates

var i, j, s, t : nat
var a, c, d, left : real
var size : nat -> real
var G : real -> real

# An item of the type i takes up size(i) of the agent j: in matching 1 on an edge, in AdWords the cut bid over the
# budget, and at a weight level of Display Ads 1 if it is that heavy. This is what is left of j after t steps.
let offered(t, j, size, left, i) = [(mu(t, i, j), max(left - size(i), 0)), (1 - mu(t, i, j), left)]
def rounded(0, j, size): dist(real) = [(1, 1)]
  | rounded(t + 1, j, size) = draw left ~ rounded(t, j, size). draw i ~ arrival(t).
      if i = m then surely(left) else offered(t, j, size, left, i)

def lacks(j, size) = E left ~ rounded(T, j, size). left
def allotted(t, j, size) = sum s < t. sum i < m. size(i) * x(s, i, j)

assume instance
assume allocation(x)

note id "baseline-rate", line 849,
  "Independent rounding has the convergence rate e^-y: in matching, at every weight level in Display Ads, and in
  AdWords if bids are cut to the budget and every arrival counts."
theorem baseline_rate(j, size): j < n -> (forall i < m. 0 <= size(i) <= 1) ->
    lacks(j, size) <= exp(-allotted(T, j, size))
proof
  have below(t, G, c): t <= T -> c >= 0 -> (forall a. 0 <= a <= 1 -> G(a) <= c * a) ->
      E(rounded(t, j, size), G) <= c * exp(-allotted(t, j, size))
    induction t
    base by rounded, allotted, E, sum, range, real
    step proof
      let d = sum i < m. size(i) * x(t, i, j)
      let after(left, i) = if i = m then G(left) else E(offered(t, j, size, left, i), G)
      have shrinks(left): 0 <= left <= 1 -> E(arrival(t), after(left)) <= c * exp(-d) * left
      proof
        have each(i): i < m -> f(t, i) * after(left, i) <= c * left * (f(t, i) - size(i) * x(t, i, j))
        proof
          have 0 <= max(left - size(i), 0) <= (1 - size(i)) * left <= 1 by max_is
          have G(max(left - size(i), 0)) <= c * (1 - size(i)) * left and G(left) <= c * left
          have 0 <= mu(t, i, j) <= 1 and f(t, i) >= 0 by share, share_bounds(t, i, j), f_nonneg(t, i)
          have after(left, i) <= c * left * (1 - size(i) * mu(t, i, j)) by E, sum
          have x(t, i, j) = f(t, i) * mu(t, i, j) by mu_facts(t, i, j)
        qed
        have sum i < m. f(t, i) * after(left, i) <= c * left * (1 - idle(t) - d) by termwise, idle, each
        have idle(t) * G(left) <= idle(t) * c * left by idle_nonneg(t)
        have tangent(a, c, d): a >= 0 -> c >= 0 -> c * a * (1 - d) <= c * exp(-d) * a by real
      qed by E_arrival(t, after(left)), tangent(left, c, d)
      have apart(a, d): exp(-a - d) = exp(-a) * exp(-d) and c * exp(-d) >= 0 by real
      have E(rounded(t + 1, j, size), G) = E left ~ rounded(t, j, size). E(arrival(t), after(left)) by rounded
      ... <= c * exp(-d) * exp(-allotted(t, j, size))
        by ih(fun left. E(arrival(t), after(left)), c * exp(-d)), shrinks, apart(0, d)
    qed by allotted, sum, range, apart(allotted(t, j, size), d)
qed by lacks, below(T, fun left. left, 1)
