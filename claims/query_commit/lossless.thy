# Probing can imitate any rule whose state is the set of matched agents, and then loses nothing.
import matching/recurrence
import polytope
import types

var i, j, k, r, s, t : nat
var past, order : list(nat)
var M, R, S : set(nat)
var G : nat -> set(nat)
var g : set(nat) -> real
var A : rule
var B : prober

lemma found_within(order, M, S): found(order, M, S) <= N
  induction order by found

lemma found_alike(order, M, R, S): (forall j in order. (j in R <-> j in S)) -> found(order, M, R) = found(order, M, S)
  induction order by found, member

lemma probed_ignores(past, B, t, G, S, g): not t in past ->
    E(probed(past, B, G), g) = E(probed(past, B, updated(G, t, S)), g)
  induction past
  base by probed
  step s proof
    let H = updated(G, t, S)
    let after(G, M) = E order ~ B(past, s, M). g(committed(M, found(order, M, G(s))))
    have s != t and not t in past by member
    have alike(j): j in G(s) <-> j in H(s) by updated
    have same(order, M): found(order, M, G(s)) = found(order, M, H(s)) by found_alike(order, M, G(s), H(s)), alike
    have E(probed(past, B, G), after(G)) = E(probed(past, B, G), after(H)) by termwise, same
  qed by probed, ih(B, t, G, S, after(H))

lemma by_outcomes(M, r, g): r <= N -> g(committed(M, r)) = g(M) + sum k < N. [r = k] * (g(insert(M, k)) - g(M))
  by committed, sum_at(r, N, fun k. [r = k] * (g(insert(M, k)) - g(M)))

assume uncertain_graph

note "An order finds an agent as often as its edge is the first to exist."
lemma found_is_first(order, t, M, k): t < T -> k < N -> distinct(order) -> (forall j in order. j < N and not j in M) ->
    E S ~ neighbours(t). [found(order, M, S) = k] = first[q := with_dummy(t)](order, k)
  induction order
  base by termwise, found, first
  step j proof
    let later = first[q := with_dummy(t)](order, k)
    let hit(S, held: bool) = if held then [k = j] else [found(order, M, S) = k]
    have is_distribution(neighbours(t)) by neighbours_distribution(t)
    have j < N and not j in M and not j in order and distinct(order) by member, distinct
    have E S ~ neighbours(t). [found(order, M, S) = k] = later by member
    have j = n -> E S ~ neighbours(t). [found(j :: order, M, S) = k] = [k = j] by termwise, found
    have queried: j < n ->
        E S ~ neighbours(t). [found(j :: order, M, S) = k] = [k = j] * p(t, j) + (1 - p(t, j)) * later
    proof
      have same(S): found(order, M, updated(S, j, false)) = found(order, M, S)
      proof
        have alike(r): r in order -> (r in updated(S, j, false) <-> r in S) by updated, cases r = j
      qed by found_alike(order, M, updated(S, j, false), S), alike
      have E S ~ neighbours(t). [found(j :: order, M, S) = k]
           = E S ~ neighbours(t). hit(updated(S, j, false), j in S) by termwise, found, same
      ... = E S ~ neighbours(t). E(edge(t, j), hit(updated(S, j, false)))
        by neighbours, afresh(n, edge(t), false, j, hit), edge_distribution(t, j)
      ... = [k = j] * p(t, j) + (1 - p(t, j)) * E S ~ neighbours(t). [found(order, M, S) = k] by termwise, same
    qed
    have with_dummy(t, j) = if j < n then p(t, j) else 1 by with_dummy
  qed by first, queried

assume induced

lemma one_vertex(A, B, past, t, M, g): t < T -> imitates(B, A, past, t, M) ->
    E order ~ B(past, t, M). E S ~ neighbours(t). g(committed(M, found(order, M, S)))
    = E i ~ arrival(t). (if i = m then g(M)
                         else E j ~ A(past, t, M, i). g(if j = n or w(i, j) > 0 then insert(M, j) else M))
proof
  let gain(k) = g(insert(M, k)) - g(M)
  let orders = B(past, t, M)
  let placed(i) = E j ~ A(past, t, M, i). g(if j = n or w(i, j) > 0 then insert(M, j) else M)
  let takes(i, j, k) = [j = k and not k in M and (k = n or w(i, k) > 0)]
  have is_distribution(orders) and is_distribution(neighbours(t)) by imitates, neighbours_distribution(t)
  have hits(k): k < N -> E order ~ orders. E S ~ neighbours(t). [found(order, M, S) = k] = target(A, past, t, M, k)
    by imitates
  have outcome(order, S): g(committed(M, found(order, M, S))) = g(M) + sum k < N. [found(order, M, S) = k] * gain(k)
    by by_outcomes(M, found(order, M, S), g), found_within(order, M, S)
  have E order ~ orders. E S ~ neighbours(t). g(committed(M, found(order, M, S)))
       = g(M) + E order ~ orders. E S ~ neighbours(t). sum k < N. [found(order, M, S) = k] * gain(k)
    by termwise, outcome
  have E order ~ orders. E S ~ neighbours(t). sum k < N. [found(order, M, S) = k] * gain(k)
       = sum k < N. gain(k) * E order ~ orders. E S ~ neighbours(t). [found(order, M, S) = k] by termwise
  ... = sum k < N. gain(k) * target(A, past, t, M, k) by termwise, hits
  ... = sum i < m. f(t, i) * E j ~ A(past, t, M, i). sum k < N. takes(i, j, k) * gain(k) by termwise, target
  have answer(i, j): j < N -> g(if j = n or w(i, j) > 0 then insert(M, j) else M)
      = g(M) + sum k < N. takes(i, j, k) * gain(k)
  proof
    have j in M -> g(insert(M, j)) = g(M) by congruent(insert(M, j), M, g), insert
  qed by sum_at(j, N, fun k. takes(i, j, k) * gain(k))
  have each(i): i < m -> placed(i) = g(M) + E j ~ A(past, t, M, i). sum k < N. takes(i, j, k) * gain(k)
  proof
    have is_distribution(A(past, t, M, i)) and forall j. possible(A(past, t, M, i), j) -> j < N
      by imitates, answers
  qed by termwise, answer
  have sum i < m. f(t, i) * (if i = m then g(M) else placed(i))
       = g(M) * sum i < m. f(t, i) + sum i < m. f(t, i) * E j ~ A(past, t, M, i). sum k < N. takes(i, j, k) * gain(k)
    by termwise, each
qed by E_arrival(t, fun i. if i = m then g(M) else placed(i)), idle

lemma same_law(past, A, B, g): are_steps(past) -> distinct(past) -> imitates_along(past, B, A) ->
    E G ~ graph. E(probed(past, B, G), g) = E(matched(past, A), g)
  induction past
  base by probed, matched, E_constant, graph_distribution
  step t proof
    let after(S, M) = E order ~ B(past, t, M). g(committed(M, found(order, M, S)))
    let whole(G, S) = E(probed(past, B, G), after(S))
    let mean(M) = E order ~ B(past, t, M). E S ~ neighbours(t). g(committed(M, found(order, M, S)))
    have t < T and are_steps(past) and not t in past and distinct(past) by are_steps_next, distinct
    have imitates_along(past, B, A) and forall M. imitates(B, A, past, t, M) by imitates_along
    let hidden(G) = updated(G, t, {j | false})
    have each(G, S): whole(G, S) = whole(hidden(G), S) by probed_ignores(past, B, t, G, {j | false}, after(S))
    have own(G): E(probed(t :: past, B, G), g) = whole(hidden(G), G(t)) by probed, each(G, G(t))
    have E G ~ graph. E(probed(t :: past, B, G), g) = E G ~ graph. whole(hidden(G), G(t)) by termwise, own
    ... = E G ~ graph. E S ~ neighbours(t). whole(hidden(G), S)
      by graph, afresh(T, neighbours, {j | false}, t, whole), neighbours_distribution(t)
    ... = E G ~ graph. E S ~ neighbours(t). whole(G, S) by termwise, each
    ... = E G ~ graph. E(probed(past, B, G), mean) by termwise
    ... = E(matched(past, A), mean) by ih(A, B, mean)
    ... = E(matched(t :: past, A), g) by termwise, matched, one_vertex(A, B, past, t)
  qed

note id "query-commit/lossless", line 3633,
  "If a prober matches each free agent as often as a rule that sees the neighbourhood and remembers only who is matched,
  then it gets in the query-commit model exactly what that rule gets in random order."
theorem lossless(A, B): simulates(B, A) -> ALG_by_probing(B) = ALG_in_random_order(A)
proof
  let orders = shuffle(T, range(T))
  have each(past): possible(orders, past) -> E G ~ graph. E(probed(past, B, G), weight) = reward(past, A)
    by same_law(past, A, B, weight), shuffle_distinct(T, past), are_steps, simulates, reward, weight
  have ALG_by_probing(B) = E past ~ orders. E G ~ graph. E(probed(past, B, G), weight) by termwise, ALG_by_probing
  ... = ALG_in_random_order(A) by termwise, ALG_in_random_order, each
qed

note id "query-commit/in-the-polytope", line 3635,
  "A rule matches a vertex into a set of agents at most as often as it has an edge to that set."
lemma target_fits(A, past, t, M): t < T -> answers(A, past, t, M) ->
    in_polytope[d := N, q := with_dummy(t)](target(A, past, t, M))
proof
  let takes(i, j, k) = [j = k and not k in M and (k = n or w(i, k) > 0)]
  have instance by induced_instance
  have draws(i): i < m -> is_distribution(A(past, t, M, i)) by answers
  have signs(k): target(A, past, t, M, k) >= 0
  proof
    have each(i): i < m -> E j ~ A(past, t, M, i). takes(i, j, k) >= 0 by termwise, draws(i)
  qed by termwise, target, each, f_nonneg
  have fits(R): slack[d := N, q := with_dummy(t)](target(A, past, t, M), R) >= 0
  proof
    let none(S) = prod j < n. (1 - [j in R and j in S])
    let reached(S) = 1 - [not n in R] * none(S)
    have bounded(S, j): 0 <= none(S) <= 1 - [j < n and j in R and j in S]
      by prod_none(range(n), j, {j | j in R and j in S})
    have one_answer(i, j): i < m -> sum k < N. [k in R] * takes(i, j, k) <= reached(shown(i))
      by sum_at(j, N, fun k. [k in R] * takes(i, j, k)), bounded(shown(i), j), w_is(i, j)
    have one_type(i): i < m -> E j ~ A(past, t, M, i). sum k < N. [k in R] * takes(i, j, k) <= reached(shown(i))
      by termwise, one_answer(i), draws(i)
    have sum k < N. [k in R] * target(A, past, t, M, k)
         = sum i < m. f(t, i) * E j ~ A(past, t, M, i). sum k < N. [k in R] * takes(i, j, k) by termwise, target
    ... <= sum i < m. f(t, i) * reached(shown(i)) by termwise, one_type, f_nonneg
    ... <= E(neighbours(t), reached)
      by E_neighbours(t, reached), likelihood_nonneg(t, shown(m)), bounded(shown(m), 0)
    ... = 1 - [not n in R] * E(neighbours(t), none) by termwise, neighbours_distribution(t)
    have E(neighbours(t), none) = prod j < n. (if j in R then 1 - with_dummy(t, j) else 1)
      by neighbours, E_product(n, edge(t), false, fun j, held: bool. 1 - [j in R and held]), prod_congruent, with_dummy
    have with_dummy(t, n) = 1 by with_dummy
    have absent[d := N, q := with_dummy(t)](R) = [not n in R] * E(neighbours(t), none) by absent, prod, range
  qed by slack
qed by in_polytope, signs, fits

note id "query-commit/prober", line 3686,
  "In any state, `probing` finds each free agent as often as the rule that it is given takes that agent."
theorem probing_imitates(A, past, t, M): t < T -> answers(A, past, t, M) -> imitates(probing(A), A, past, t, M)
proof
  let z = target(A, past, t, M)
  let orders = probing(A, past, t, M)
  have are_chances[d := N, q := with_dummy(t)] by are_chances, with_dummy, uncertain_graph
  have realised: realises[d := N, q := with_dummy(t)](orders, z)
    by probing, plan_realises[d := N, q := with_dummy(t)](z), target_fits(A, past, t, M)
  have free(j): j in M -> z(j) = 0 by termwise, target
  have legal(order): possible(orders, order) -> distinct(order) and forall j in order. j < N and not j in M
  proof
    have is_order[d := N](order) and forall j in order. z(j) > 0 by realised, realises
  qed by is_order, free
  have hits(k): k < N -> E order ~ orders. E S ~ neighbours(t). [found(order, M, S) = k] = z(k)
  proof
    have same(order): possible(orders, order) ->
        E S ~ neighbours(t). [found(order, M, S) = k] = first[q := with_dummy(t)](order, k)
      by found_is_first(order, t, M, k), legal(order)
    have E order ~ orders. E S ~ neighbours(t). [found(order, M, S) = k]
         = E order ~ orders. first[q := with_dummy(t)](order, k) by termwise, same
  qed by realised, realises
  have is_distribution(orders) by realised, realises
qed by imitates, hits
