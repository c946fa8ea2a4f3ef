# The convergence rate when the steps come in their listed order (paper, Theorem 10).
import one_agent

var j, s, t : nat
var d, v, z : real

note line 1327, "the rate of Theorem 10"
def matching_rate(z) = piecewise(z <= 1/2, (exp(-2*z) + 3 - 2*z) / 4, exp(-2*z) * ((1 + e)/4 + e/2 * z))

note line 1553, "the integral of `matching_peak` from 0 to z"
def matching_area(z) = piecewise(z <= 1/2, (exp(2*z) * (3 - 2*z) - 3) / 4, (e - 3)/4 + e/2 * z)

# The product of the growths, and the sum of the allocations, from the step t on.
def carry(t, j) = prod s < T. (if t <= s then growth(s, j) else 1)
def ahead(t, j) = sum s < T. [t <= s] * dy(s, j)

note id "matching/riemann-sum", line 1553, "A strip of width d, as high as h at its left end, lies under h."
lemma strip(z, d): z >= 0 -> d >= 0 -> matching_area(z) + d * matching_peak(z) <= matching_area(z + d)
  by matching_area, matching_peak, real

assume instance
assume allocation(x)
assume on_edges(x)
assume feasible(x)

lemma unrolled(t, j): t <= T -> j < n ->
    carry(t, j) * excess(range(t), j) + matching_area(ahead(t, j)) <= matching_area(y(range(T), j))
  induction t
  base proof
    have ahead(0, j) = y(range(T), j) by termwise, ahead, y
  qed by range, excess_at_first(j)
  step proof
    let later = carry(t + 1, j)
    let z = ahead(t + 1, j)
    have prod s < T. (if t < s then growth(s, j) else 1) = later by carry, prod_congruent
    have sum s < T. [t < s] * dy(s, j) = z by termwise, ahead
    have carry(t, j) = growth(t, j) * later by carry, prod_from(t, T, fun s. growth(s, j))
    have ahead(t, j) = z + dy(t, j) by ahead, sum_from(t, T, fun s. dy(s, j))
    have sum s < T. [t + 1 <= s] * part(j, all_types, s) = z by termwise, ahead, of_all_types
    have 0 <= later <= matching_peak(z)
      by carry, prod_nonneg, shortfall_within, shortfalls_bound(j, all_types, {s | t + 1 <= s})
    have z >= 0 by termwise, ahead, dy_nonneg
    have later * excess(range(t + 1), j) <= later * (growth(t, j) * excess(range(t), j) + dy(t, j))
      by range, excess_next(t, range(t), j), are_steps_range(t)
  qed by strip(z, dy(t, j)), dy_nonneg(t, j)

note id "thm:socs-vertex-weighted", theorem 10, line 1323, proof paper,
  "If the allocation satisfies the Stochastic Matching LP, the SOCS leaves an agent with allocation y unmatched with
  probability at most `matching_rate(y)`. The dummy counts as an agent that can be matched once, which the paper leaves
  open."
theorem theorem_10(j): j < n -> unmatched(range(T), j) <= matching_rate(y(range(T), j))
proof
  have carry(T, j) = 1 by carry, prod_ones
  have ahead(T, j) = 0 by termwise, ahead
  have matching_area(0) = 0 by matching_area, real
  have solved(v, z): v * exp(2 * z) - 1 <= matching_area(z) -> v <= matching_rate(z)
    by matching_area, matching_rate, real
qed by unrolled(T, j), excess, solved(unmatched(range(T), j), y(range(T), j))
