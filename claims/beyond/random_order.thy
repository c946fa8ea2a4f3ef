# A rate for the same SOCS in random order that is better near y = 1. It keeps what the proof of Theorem 15 gives away.
import matching/competitive

var j : nat
var a, b, z : real

note "the improved rate in random order"
def improved_random_order_rate(z) = exp(-2*z) * (1 + z * mean_growth(1 - log(2)))

note id "beyond/random-order-ratio-from-rate",
  "Of every fractional allocation up to 1, the improved rate is worth the share that it has at 1."
lemma improved_chord(z): 0 <= z <= 1 -> 1 - improved_random_order_rate(z) >= (1 - improved_random_order_rate(1)) * z
  by improved_random_order_rate, mean_growth, real

assume instance
assume allocation(x)
assume feasible(x)
assume on_edges(x)

note id "beyond/random-order-rate",
  "Under the hypotheses of Theorem 15, the SOCS leaves an agent with allocation y unmatched with probability at most
  `improved_random_order_rate(y)`. This beats the paper's rate near y = 1, where the ratio is decided, but not for y
  below about 0.41."
theorem improved_rate(j): j < n -> in_random_order(j) <= improved_random_order_rate(y(range(T), j))
proof
  let z = y(range(T), j)
  let c = boosts(range(T), j)
  have rising(a, b): 0 <= a <= b -> mean_growth(a) <= mean_growth(b) by mean_growth, real
  have z * mean_growth(c) <= z * mean_growth(1 - log(2))
    by rising(c, 1 - log(2)), boosts_bound(j), y_within(j)
  have solved(v: real, a, b): v * exp(2 * a) - 1 <= b -> v <= exp(-2 * a) * (1 + b) by real
qed by improved_random_order_rate, over_all_steps(j), solved(in_random_order(j), z, z * mean_growth(1 - log(2)))

assume vertex_weighted

note "The SOCS in random order gets this share of the value of any feasible point on the edges."
theorem improved_share: ALG_in_random_order(socs) >= (1 - improved_random_order_rate(1)) * objective(x)
proof
  have each(j): j < n -> 1 - in_random_order(j) >= (1 - improved_random_order_rate(1)) * y(range(T), j)
    by improved_rate(j), improved_chord(y(range(T), j)), y_within(j)
qed by shuffled_share(1 - improved_random_order_rate(1)), each
