# Values can be compared level by level. This takes the place of an integral over the levels.
import expectation

var a, b, c, d, v, level : real
var L : list(real * real)
var D : dist('a)
var K : list('b)
var z : 'a
var k : 'b
var G : 'a -> real
var mass, worth : 'b -> real

lemma min_is(a, b): min(a, b) = if a <= b then a else b
  by real

lemma between_levels(L, a, b, d): a <= b -> (forall level. a < level <= b -> sum (c, v) in L. c * [v >= level] >= d) ->
    sum (c, v) in L. c * min(v, b) - sum (c, v) in L. c * min(v, a) >= d * (b - a)
  induction L
  base proof
    have a < b -> d <= 0 by sum
    have a = b or d * (b - a) <= 0
  qed by sum
  step item proof
    let weight = (fun (c, v). c)(item)
    let height = (fun (c, v). v)(item)
    let cut = min(max(height, a), b)
    let capped(level) = sum (c, v) in L. c * min(v, level)
    have clamped(a, b, v): a <= b -> a <= min(max(v, a), b) <= b and min(v, b) - min(v, a) = min(max(v, a), b) - a
        and (min(max(v, a), b) <= v or min(max(v, a), b) = a) and (min(max(v, a), b) >= v or min(max(v, a), b) = b)
      by real
    have a <= cut <= b and (cut <= height or cut = a) and (cut >= height or cut = b) by clamped(a, b, height)
    have low(level): a < level <= cut -> sum (c, v) in L. c * [v >= level] >= d - weight
    proof
      have sum (c, v) in item :: L. c * [v >= level] >= d and height >= level
    qed by sum
    have high(level): cut < level <= b -> sum (c, v) in L. c * [v >= level] >= d
    proof
      have sum (c, v) in item :: L. c * [v >= level] >= d and height < level
    qed by sum
    have capped(cut) - capped(a) >= (d - weight) * (cut - a) by ih(a, cut, d - weight), low
    have capped(b) - capped(cut) >= d * (b - cut) by ih(cut, b, d), high
    have min(height, b) = min(height, a) + cut - a by clamped(a, b, height)
  qed by sum

lemma all_levels(L): (forall level. level > 0 -> sum (c, v) in L. c * [v >= level] >= 0) ->
    sum (c, v) in L. c * max(v, 0) >= 0
proof
  let top = largest (c, v) in L. v
  have bounds(c, v): top >= 0 and ((c, v) in L -> v <= top) by largest_bounds(L, fun (c, v). v, (c, v))
  have positive_part(v, b): b >= 0 -> v <= b -> min(v, b) - min(v, 0) = max(v, 0) by min_is, max_is
  have each(c, v): (c, v) in L -> max(v, 0) = min(v, top) - min(v, 0) by bounds(c, v), positive_part(v, top)
  have sum (c, v) in L. c * max(v, 0) = sum (c, v) in L. c * min(v, top) - sum (c, v) in L. c * min(v, 0)
    by termwise, each
qed by between_levels(L, 0, top, 0), bounds(0, 0)

lemma by_levels(D, G, K, mass, worth):
    (forall level. level > 0 -> E z ~ D. [G(z) >= level] >= sum k in K. mass(k) * [worth(k) >= level]) ->
    E z ~ D. max(G(z), 0) >= sum k in K. mass(k) * max(worth(k), 0)
proof
  let both = joined(each (c, z) in D. [(c, G(z))], each k in K. [(-mass(k), worth(k))])
  have split(g: real -> real): sum (c, v) in both. c * g(v) = E z ~ D. g(G(z)) - sum k in K. mass(k) * g(worth(k))
  proof
    have sum (c, v) in both. c * g(v) = sum (c, z) in D. c * g(G(z)) + sum k in K. (-mass(k) * g(worth(k)))
      by sum_joined, sum
  qed by linearity, E
  have each(level): level > 0 -> sum (c, v) in both. c * [v >= level] >= 0 by split(fun v. [v >= level])
qed by all_levels(both), each, split(fun v. max(v, 0))
