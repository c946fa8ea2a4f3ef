# The plan realises every point of the polytope.
import plan
import levels

var a, b, c, i, j, k : nat
var r, u, v : real
var L, K : list(nat)
var R, S : set(nat)
var z, one, other : nat -> real
var g : set(nat) -> real
var C, D : dist(list(nat))
var P : (nat -> real) -> dist(list(nat))
var F : list(nat) -> real

def support(z) = sum j < d. [z(j) > 0]
def inherits(one, z) = forall j < d. one(j) > 0 -> z(j) > 0
def handles(c, z) = in_polytope(z) -> support(z) <= c -> realises(plan(c, z), z)
def alike(k, R, S) = forall j < k. (j in R <-> j in S)
def reads_below(k, g) = forall R, S. alike(k, R, S) -> g(R) = g(S)

lemma least_is_least(k, g, S): reads_below(k, g) -> g(least(k, g)) <= g(S)
  induction k
  base proof
    have alike(0, least(0, g), S) by alike
    have all: forall R, S. alike(0, R, S) -> g(R) = g(S) by reads_below
  qed by all(least(0, g), S)
  step proof
    have all: forall R, S. alike(k + 1, R, S) -> g(R) = g(S) by reads_below
    have fixed(held: bool): reads_below(k, fun S. g(put(S, k, held)))
    proof
      have each(R, S): alike(k, R, S) -> g(put(R, k, held)) = g(put(S, k, held))
      proof
        have alike(k + 1, put(R, k, held), put(S, k, held)) by alike, put
      qed by all(put(R, k, held), put(S, k, held))
    qed by reads_below, each
    have alike(k + 1, put(S, k, k in S), S) by alike, put
    have g(put(S, k, k in S)) = g(S) by all(put(S, k, k in S), S)
  qed by least, lesser, fixed(true), fixed(false), ih(fun S. g(put(S, k, true)), S), ih(fun S. g(put(S, k, false)), S),
         cases k in S

lemma slack_alike(z, R, S): alike(d, R, S) -> slack(z, R) = slack(z, S)
proof
  have absent(R) = absent(S) by absent, prod_congruent, alike
qed by termwise, slack, alike

lemma tightest_facts(z, a, b, S): a != b -> a in tightest(z, a, b) and not b in tightest(z, a, b)
    and (a in S and not b in S -> slack(z, tightest(z, a, b)) <= slack(z, S))
proof
  have each(R, S): alike(d, R, S) -> slack(z, parting(a, b, R)) = slack(z, parting(a, b, S))
  proof
    have alike(d, parting(a, b, R), parting(a, b, S)) by alike, parting
  qed by slack_alike(z, parting(a, b, R), parting(a, b, S))
  have slack(z, tightest(z, a, b)) <= slack(z, parting(a, b, S))
    by tightest, least_is_least(d, fun S. slack(z, parting(a, b, S)), S), reads_below, each
  have a in S and not b in S -> alike(d, parting(a, b, S), S) by alike, parting
  have a in tightest(z, a, b) and not b in tightest(z, a, b) by tightest, parting
qed by slack_alike(z, parting(a, b, S), S)

lemma wanted_facts(k, z, b, j): k <= d ->
    if wanted(k, z, b) = d then (j < k and j != b -> z(j) <= 0)
    else wanted(k, z, b) < k and wanted(k, z, b) != b and z(wanted(k, z, b)) > 0
  induction k by wanted, cases j = k

lemma fewer(one, z, b): inherits(one, z) -> b < d -> z(b) > 0 -> one(b) <= 0 -> support(one) + 1 <= support(z)
proof
  have support(one) + sum j < d. [j = b] <= support(z) by termwise, support, inherits
qed by sum_at(b, d, fun j. [j = b])

lemma first_joined(L, K, k): first(joined(L, K), k) = first(L, k) + first(K, k) * prod j in L. (1 - q(j))
  induction L by first, joined, prod

lemma first_total(L): (forall j in L. j < d) -> prod j in L. (1 - q(j)) = 1 - sum k < d. first(L, k)
  induction L
  base by termwise, prod, first
  step i proof
    have i < d and forall j in L. j < d by member
    have sum k < d. first(i :: L, k) = sum k < d. [k = i] * q(i) + (1 - q(i)) * sum k < d. first(L, k)
      by termwise, first
  qed by prod, sum_at(i, d, fun k. [k = i] * q(i))

lemma E_mixed(r, C, D, F): E(mixed(r, C, D), F) = r * E(C, F) + (1 - r) * E(D, F)
proof
  have E(mixed(r, C, D), F) = E heads ~ [(r, true), (1 - r, false)]. (if heads then E(C, F) else E(D, F)) by mixed
qed by E, sum

lemma mixture(r, C, D, one, other, z): 0 <= r <= 1 -> realises(C, one) -> realises(D, other) ->
    inherits(one, z) -> inherits(other, z) -> (forall k < d. z(k) = r * one(k) + (1 - r) * other(k)) ->
    realises(mixed(r, C, D), z)
proof
  have is_distribution([(r, true), (1 - r, false)]) by is_distribution, member, E, sum
  have is_distribution(C) and is_distribution(D) by realises
  have is_distribution(mixed(r, C, D)) by mixed, draw_distribution
  have lists(L): possible(mixed(r, C, D), L) -> is_order(L) and forall j in L. z(j) > 0
  proof
    have possible(C, L) or possible(D, L) by mixed, possible_draw
    have is_order(L) and forall j in L. one(j) > 0 or other(j) > 0 by realises
  qed by is_order, inherits
  have means(k): k < d -> E L ~ mixed(r, C, D). first(L, k) = z(k)
    by E_mixed(r, C, D, fun L. first(L, k)), realises
qed by realises, lists, means

lemma realises_nothing(z): (forall j < d. z(j) = 0) -> realises(no_queries, z)
  by realises, no_queries, range, surely_distribution, possible_surely, is_order, distinct, member, first

assume are_chances

lemma absent_parts(R, S): absent({j | j in R or j in S}) = absent(S) * absent({j | j in R and not j in S})
proof
  let factor(S, j) = if j in S then 1 - q(j) else 1
  have absent({j | j in R or j in S}) = prod j < d. (factor(S, j) * factor({j | j in R and not j in S}, j))
    by absent, prod_congruent
qed by absent, prod_times(range(d), factor(S), factor({j | j in R and not j in S}))

lemma absent_falls(R, S): (forall j in R. j in S) -> 0 <= absent(S) <= absent(R)
  by absent, are_chances,
     prod_below(range(d), fun j. if j in S then 1 - q(j) else 1, fun j. if j in R then 1 - q(j) else 1)

lemma absent_one(k): k < d -> absent({j | j = k}) = 1 - q(k)
proof
  have upto(c): prod j < c. (if j = k then 1 - q(j) else 1) = if k < c then 1 - q(k) else 1
    induction c by prod, range, cases c = k
qed by absent, upto(d)

lemma inner_fits(z, S): in_polytope(z) -> in_polytope(inner(z, S))
proof
  have each(R): slack(inner(z, S), R) >= slack(z, R) by termwise, slack, inner, in_polytope
  have forall j < d. inner(z, S, j) >= 0 by inner, in_polytope
qed by in_polytope, each

lemma outer_facts(z, S): in_polytope(z) -> slack(z, S) = 0 ->
    in_polytope(outer(z, S)) and forall k < d. absent(S) * outer(z, S, k) = [not k in S] * z(k)
proof
  let rest(R) = sum j < d. [j in R and not j in S] * z(j)
  have signs(j): j < d -> z(j) >= 0 by in_polytope
  have all: forall R. slack(z, R) >= 0 by in_polytope
  have absent(S) >= 0 by absent_falls(S, S)
  have bound(R): rest(R) <= absent(S) * (1 - absent(R))
  proof
    have sum j < d. [j in R or j in S] * z(j) = sum j < d. [j in S] * z(j) + rest(R) by termwise
    have rest(R) <= absent(S) * (1 - absent({j | j in R and not j in S}))
      by all({j | j in R or j in S}), slack, absent_parts(R, S)
  qed by absent_falls({j | j in R and not j in S}, R)
  have quotient(u, v): u >= 0 -> v > 0 -> v * (u / v) = u and u / v >= 0 by real
  have entries(k): k < d -> outer(z, S, k) >= 0 and absent(S) * outer(z, S, k) = [not k in S] * z(k)
  proof
    have rest({j | j = k}) = [not k in S] * z(k) by sum_at(k, d, fun j. [j = k and not j in S] * z(j))
  qed by outer, bound({j | j = k}), signs(k), quotient(z(k), absent(S))
  have fits(R): slack(outer(z, S), R) >= 0
  proof
    let total = sum j < d. [j in R] * outer(z, S, j)
    have absent(S) * total = rest(R) by termwise, entries
    have absent(S) = 0 -> total = 0 by termwise, outer
    have absent({j | false}) = 1 by absent, prod_ones
    have absent(R) <= 1 by absent_falls({j | false}, R)
    have cancel(r, u, v): r > 0 -> r * u <= r * v -> u <= v by real
  qed by slack, bound(R), cancel(absent(S), total, 1 - absent(R))
qed by in_polytope, entries, fits

lemma in_turn_realises(P, z, S): in_polytope(z) -> slack(z, S) = 0 ->
    realises(P(inner(z, S)), inner(z, S)) -> realises(P(outer(z, S)), outer(z, S)) -> inherits(outer(z, S), z) ->
    realises(in_turn(P, z, S), z)
proof
  let C = P(inner(z, S))
  let D = P(outer(z, S))
  have is_distribution(C) and is_distribution(D) by realises
  have later(L): is_distribution(draw K ~ D. surely(joined(L, K))) by draw_distribution, surely_distribution
  have is_distribution(in_turn(P, z, S)) by in_turn, draw_distribution, later
  have early(L): possible(C, L) -> distinct(L) and forall j in L. j < d and j in S and z(j) > 0
  proof
    have is_order(L) and forall j in L. inner(z, S, j) > 0 by realises
  qed by is_order, inner
  have late(L): possible(D, L) -> distinct(L) and forall j in L. j < d and not j in S and z(j) > 0
  proof
    have is_order(L) and forall j in L. outer(z, S, j) > 0 by realises
    have outside(j): outer(z, S, j) > 0 -> not j in S by outer
  qed by is_order, inherits, outside
  have lists(whole: list(nat)): possible(in_turn(P, z, S), whole) -> is_order(whole) and forall j in whole. z(j) > 0
  proof
    obtain L: possible(C, L) and possible(draw K ~ D. surely(joined(L, K)), whole) by in_turn, possible_draw
    obtain K: possible(D, K) and possible(surely(joined(L, K)), whole) by possible_draw
    have whole = joined(L, K) by possible_surely
    have distinct(joined(L, K)) by distinct_joined(L, K), early(L), late(K)
    have items(j): j in joined(L, K) -> j < d and z(j) > 0 by in_joined(L, K, j), early(L), late(K)
  qed by is_order, items
  have firsts(k): k < d -> E L ~ C. first(L, k) = inner(z, S, k) and E L ~ D. first(L, k) = outer(z, S, k) by realises
  have missing(L): possible(C, L) -> prod j in L. (1 - q(j)) = 1 - sum k < d. first(L, k) by first_total(L), early(L)
  have E L ~ C. prod j in L. (1 - q(j)) = 1 - E L ~ C. sum k < d. first(L, k) by termwise, missing
  have E L ~ C. sum k < d. first(L, k) = sum k < d. E L ~ C. first(L, k) by termwise
  ... = sum k < d. [k in S] * z(k) by termwise, firsts, inner
  have E L ~ C. prod j in L. (1 - q(j)) = absent(S) by slack
  have means(k): k < d -> E L ~ in_turn(P, z, S). first(L, k) = z(k)
  proof
    have each(L): E K ~ D. first(joined(L, K), k) = first(L, k) + (prod j in L. (1 - q(j))) * E K ~ D. first(K, k)
      by termwise, first_joined
    have E L ~ in_turn(P, z, S). first(L, k)
         = E L ~ C. first(L, k) + (E L ~ C. prod j in L. (1 - q(j))) * E K ~ D. first(K, k) by termwise, in_turn, each
  qed by firsts(k), outer_facts(z, S), inner
qed by realises, lists, means

lemma moved_facts(z, a, b): in_polytope(z) -> a < d -> b < d -> a != b -> z(a) > 0 ->
    0 <= room(z, a, b) <= z(b) and in_polytope(moved(z, a, b)) and inherits(moved(z, a, b), z)
    and (room(z, a, b) = z(b) or slack(moved(z, a, b), tightest(z, a, b)) = 0)
proof
  let r = room(z, a, b)
  have signs(j): j < d -> z(j) >= 0 by in_polytope
  have all: forall S. slack(z, S) >= 0 by in_polytope
  have is_least: 0 <= r <= z(b) and r <= slack(z, tightest(z, a, b)) and (r = z(b) or r = slack(z, tightest(z, a, b)))
    by room, min_is(z(b), slack(z, tightest(z, a, b))), signs(b), all(tightest(z, a, b))
  have change(S): slack(moved(z, a, b), S) = slack(z, S) - ([a in S] - [b in S]) * r
  proof
    have slack(moved(z, a, b), S) = slack(z, S) - r * sum j < d. [j = a and j in S] + r * sum j < d. [j = b and j in S]
      by termwise, slack, moved
  qed by sum_at(a, d, fun j. [j = a and j in S]), sum_at(b, d, fun j. [j = b and j in S])
  have fits(S): slack(moved(z, a, b), S) >= 0 by change(S), all(S), tightest_facts(z, a, b, S), is_least
  have entries(j): j < d -> moved(z, a, b, j) >= 0 and (moved(z, a, b, j) > 0 -> z(j) > 0) by moved, signs(j), is_least
  have in_polytope(moved(z, a, b)) by in_polytope, fits, entries
  have inherits(moved(z, a, b), z) by inherits, entries
qed by is_least, change(tightest(z, a, b)), tightest_facts(z, a, b, tightest(z, a, b))

lemma at_end_realises(c, z, a, b): in_polytope(z) -> support(z) <= c + 1 ->
    a < d -> b < d -> a != b -> z(a) > 0 -> z(b) > 0 -> handles(c, moved(z, a, b)) ->
    handles(c, inner(moved(z, a, b), tightest(z, a, b))) -> handles(c, outer(moved(z, a, b), tightest(z, a, b))) ->
    realises(at_end(plan(c), z, a, b), moved(z, a, b))
proof
  let P = plan(c)
  let end = moved(z, a, b)
  let S = tightest(z, a, b)
  have in_polytope(end) and inherits(end, z) by moved_facts(z, a, b)
  have emptied: room(z, a, b) = z(b) -> realises(P(end), end)
  proof
    have end(b) = 0 by moved
  qed by handles, fewer(end, z, b)
  have tight: slack(end, S) = 0 -> realises(in_turn(P, end, S), end)
  proof
    have inner(end, S, b) = 0 and outer(end, S, a) = 0 by inner, outer, tightest_facts(z, a, b, S)
    have sign(u, v): v > 0 -> u / v > 0 -> u > 0 by real
    have each(j): outer(end, S, j) > 0 -> end(j) > 0 by outer, absent_falls(S, S), sign(end(j), absent(S))
    have inherits(outer(end, S), end) and inherits(outer(end, S), z) by inherits, each
    have inherits(inner(end, S), z) by inherits, inner
    have realises(P(inner(end, S)), inner(end, S)) by handles, inner_fits(end, S), fewer(inner(end, S), z, b)
    have realises(P(outer(end, S)), outer(end, S))
      by handles, outer_facts(end, S), fewer(outer(end, S), z, a)
  qed by in_turn_realises(P, end, S)
qed by at_end, emptied, tight, moved_facts(z, a, b)

lemma between_realises(c, z, a, b): in_polytope(z) -> a < d -> b < d -> a != b -> z(a) > 0 -> z(b) > 0 ->
    realises(at_end(plan(c), z, a, b), moved(z, a, b)) -> realises(at_end(plan(c), z, b, a), moved(z, b, a)) ->
    realises(between(plan(c), z, a, b), z)
proof
  let P = plan(c)
  let r = nearness(z, a, b)
  have lever(u, v): u > 0 -> v >= 0 -> 0 <= v / (u + v) <= 1 and v / (u + v) * u = (1 - v / (u + v)) * v by real
  have room(z, a, b) >= 0 and room(z, b, a) >= 0 and inherits(moved(z, a, b), z) and inherits(moved(z, b, a), z)
    by moved_facts(z, a, b), moved_facts(z, b, a)
  have 0 <= r <= 1 and r * room(z, a, b) = (1 - r) * room(z, b, a) by nearness, lever(room(z, a, b), room(z, b, a))
  have forall k < d. z(k) = r * moved(z, a, b, k) + (1 - r) * moved(z, b, a, k) by moved
qed by between, mixture(r, at_end(P, z, a, b), at_end(P, z, b, a), moved(z, a, b), moved(z, b, a), z)

lemma one_edge_realises(z, a): in_polytope(z) -> a < d -> z(a) > 0 -> (forall j < d. j != a -> z(j) = 0) ->
    realises(mixed(z(a) / q(a), surely([a]), no_queries), z)
proof
  let sure(k) = [k = a] * q(a)
  have all: forall S. slack(z, S) >= 0 by in_polytope
  have z(a) <= q(a) by all({j | j = a}), slack, absent_one(a), sum_at(a, d, fun j. [j = a] * z(j))
  have quotient(u, v): 0 < u <= v -> 0 <= u / v <= 1 and u / v * v = u by real
  have realises(surely([a]), sure)
    by realises, surely_distribution, possible_surely, is_order, distinct, member, first
  have inherits(sure, z) and inherits(fun k. 0, z) by inherits
  have forall k < d. z(k) = z(a) / q(a) * sure(k) by quotient(z(a), q(a))
qed by mixture(z(a) / q(a), surely([a]), no_queries, sure, fun k. 0, z), realises_nothing(fun k. 0),
       quotient(z(a), q(a))

lemma plan_handles(c, z): handles(c, z)
  induction c
  base proof
    have zero(k): in_polytope(z) -> support(z) <= 0 -> k < d -> z(k) = 0
      by support, sum_term(range(d), k, fun j. [z(j) > 0]), in_polytope
  qed by handles, plan, realises_nothing(z), zero
  step proof
    have next: in_polytope(z) -> support(z) <= c + 1 -> realises(plan(c + 1, z), z)
    proof
      let a = wanted(d, z, d)
      let b = wanted(d, z, a)
      have signs(j): j < d -> z(j) >= 0 by in_polytope
      have none(j): j < d -> a = d or b = d and j != a -> z(j) = 0
        by signs(j), wanted_facts(d, z, d, j), wanted_facts(d, z, a, j)
      have ends(i, j): i < d -> j < d -> i != j -> z(i) > 0 -> z(j) > 0 ->
          realises(at_end(plan(c), z, i, j), moved(z, i, j))
        by at_end_realises(c, z, i, j), ih(moved(z, i, j)),
           ih(inner(moved(z, i, j), tightest(z, i, j))), ih(outer(moved(z, i, j), tightest(z, i, j)))
      have a = d -> realises(no_queries, z) by realises_nothing(z), none
      have a != d and b = d -> realises(mixed(z(a) / q(a), surely([a]), no_queries), z)
        by one_edge_realises(z, a), none, wanted_facts(d, z, d, 0)
      have a != d and b != d -> realises(between(plan(c), z, a, b), z)
        by between_realises(c, z, a, b), ends(a, b), ends(b, a), wanted_facts(d, z, d, 0), wanted_facts(d, z, a, 0)
    qed by plan, with_edges
  qed by handles, next

note id "query-commit/mixture-of-orders", line 3686,
  "Every point of the polytope is a mixture of orders: in a random one of them, each edge is the first to exist with
  exactly its probability. The paper deduces this from Lemma 47. Here the mixture is constructed."
theorem plan_realises(z): in_polytope(z) -> realises(plan(d, z), z)
proof
  have support(z) <= size(range(d)) by termwise, support, size
qed by plan_handles(d, z), handles, size_range(d)
