# Type Decomposition (paper, Section 3.2). This file only defines it.
import instance

given x : nat -> nat -> nat -> real    # the allocation to be rounded

var i, j, k, s, t : nat
var past : list(nat)
var H : set(nat)
var a, b, c, d : real

# The agent n is the dummy, whose share is what the others leave.
let N = n + 1
def mu(t, i, j) = if f(t, i) > 0 then x(t, i, j) / f(t, i) else 0
def share(t, i, j) = if j < n then mu(t, i, j) else 1 - sum k < n. mu(t, i, k)

# The allocation to j in the step t, and in some steps.
def dy(t, j) = sum i < m. f(t, i) * share(t, i, j)
def y(past, j) = sum s in past. dy(s, j)

# The shares lie side by side along [0, 1), and a point is drawn uniformly from [0, 1/2).
# lands(t, i, j, k) is the probability that j owns the point and k owns the point plus 1/2.
def start(t, i, j) = sum k < j. share(t, i, k)
def overlap(a, b, c, d) = max(0, min(b, d) - max(a, c))
def lands(t, i, j, k) = 2 * overlap(start(t, i, j), start(t, i, j + 1), start(t, i, k) - 1/2, start(t, i, k + 1) - 1/2)

# The surrogate type. It is one-way if its two agents are the same.
def surrogate(t, i) = weighted (j, k) in (each j, k < N. [(j, k)]). lands(t, i, j, k)

# The type and the surrogate of the step t. No arrival counts as an item of the type m for the dummy alone.
type item = nat * nat * nat
def surrogate_items(t): dist(item) =
  draw i ~ arrival(t). if i = m then surely((m, n, n)) else draw (j, k) ~ surrogate(t, i). surely((i, j, k))

# What the types in H bring j in the step t: its allocation, and the probability of its one-way surrogate.
def part(j, H, t) = sum i < m. [i in H] * x(t, i, j)
def one_way_mass(j, H, t) = sum i < m. [i in H] * f(t, i) * lands(t, i, j, j)
