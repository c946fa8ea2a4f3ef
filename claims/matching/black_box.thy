# The plain reduction to the two-way SOCS, and its ratio (paper, Section 4.2). The paper only sketches this argument.
# Its two probabilistic steps have no proof here, and are executed.
import two_way

var i, j, k, r, s, t : nat
var a, z : real
var M, K : set(nat)

constant black_box_ratio = 0.688

# The two-way SOCS sees the pairs alone, so its weights count only their allocation.
def one_way(t, j) = sum s < t. single(s, j)
let by_pairs(t, j) = exp(2 * (y(range(t), j) - one_way(t, j)))
let odds(t, j, k) = by_pairs(t, j) / (by_pairs(t, j) + by_pairs(t, k))
def pick(t, M, j, k) =
  if j in M then surely(k) else if k in M then surely(j) else [(odds(t, j, k), j), (odds(t, k, j), k)]

# After t steps: the agents that it has selected, and those whose one-way surrogate has come.
def reduced(0): dist(set(nat) * set(nat)) = surely(({j | false}, {j | false}))
  | reduced(t + 1) = draw (M, K) ~ reduced(t). draw i ~ arrival(t). if i = m then surely((M, K))
      else draw (j, k) ~ surrogate(t, i). if j = k then surely((M, insert(K, j)))
      else draw r ~ pick(t, M, j, k). surely((insert(M, r), K))

def passed_over(j) = E (M, K) ~ reduced(T). [not j in M and not j in K]
def never_picked(j) = E (M, K) ~ reduced(T). [not j in M]
def calm(j) = prod t < T. (1 - single(t, j))

note line 1287, "the rate of the plain reduction to pairs, when one-way types bring at most 1 - ln 2"
def black_box_rate(z) = (1 + max(z - 1 + log(2), 0)) * exp(-z - max(z - 1 + log(2), 0))

assume instance
assume allocation(x)

note id "matching/black-box-product", line 1273,
  "In the plain reduction an agent stays unmatched with at most the product of the probabilities of its two ways to be
  missed."
lemma two_ways(j): j < n -> passed_over(j) <= calm(j) * never_picked(j)

note id "matching/black-box-pairs", line 1277,
  "Theorem 5 applies to the pairs that the plain reduction hands to the two-way SOCS."
lemma pairs_alone(j): j < n -> never_picked(j) <= two_way_rate(y(range(T), j) - one_way(T, j))

note id "matching/black-box-rate", line 1285,
  "If one-way surrogates bring an agent at most 1 - ln 2, the plain reduction leaves it unmatched with probability at
  most `black_box_rate(y)`."
lemma reduced_rate(j): j < n -> one_way(T, j) <= 1 - log(2) -> passed_over(j) <= black_box_rate(y(range(T), j))
proof
  let z = y(range(T), j)
  let a = one_way(T, j)
  have each(t): t < T -> single(t, j) <= 1 by single_within(t, j), one_agent(t, range(0), j), are_steps_range(0)
  have 0 <= calm(j) <= exp(-a) by calm, one_way, prod_below_exp(range(T), fun t. single(t, j)), each
  have a <= z by termwise, one_way, y, single_within
  have worst(a, z): a <= z -> a <= 1 - log(2) -> two_way_rate(z - a) >= 0
      and exp(-a) * two_way_rate(z - a) <= black_box_rate(z) by two_way_rate, black_box_rate, real
  have passed_over(j) <= calm(j) * two_way_rate(z - a) by two_ways(j), pairs_alone(j)
qed by worst(a, z)

note id "matching/black-box", line 1237,
  "If one-way surrogates bring an agent at most 1 - ln 2, the plain reduction matches it with probability at least
  `black_box_ratio` times its allocation."
theorem reduced_share(j): j < n -> one_way(T, j) <= 1 - log(2) -> y(range(T), j) <= 1 ->
    1 - passed_over(j) >= black_box_ratio * y(range(T), j)
proof
  have chord(z): 0 <= z <= 1 -> 1 - black_box_rate(z) >= black_box_ratio * z by black_box_rate, real
qed by reduced_rate(j), chord(y(range(T), j)), y_nonneg(range(T), j), are_steps_range(T)
