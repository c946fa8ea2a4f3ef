# How gains of the items and of the agents bound the optimum, when every item surely arrives.
import adwords/relaxation
import adversarial/ocs

var j, k, s, t : nat
var c, z : real
var types, owners : nat -> nat
var of_item, kept, prices : nat -> real

assume adversarial

lemma sure_history(types, t): t < T -> possible(history(T), types) -> types(t) = coming(t)
  by possible_history(T, types, t), arrival, possible_weighted, adversarial, idle, sure_item(t, fun k. 1)

assume instance
assume budgeted

lemma items_pay_for_loads(types, owners, of_item, prices): (forall t < T. types(t) = coming(t)) ->
    (forall t < T. of_item(t) >= 0 and forall k < n. of_item(t) >= budget(k) * bid(coming(t), k) * prices(k)) ->
    sum t < T. of_item(t) >= sum j < n. budget(j) * load(types, j, {s | owners(s) = j}, T) * prices(j)
proof
  let due(t, j) = [types(t) < m and owners(t) = j] * budget(j) * bid(types(t), j) * prices(j)
  have each(t): t < T -> of_item(t) >= sum j < n. due(t, j) by sum_at(owners(t), n, fun j. due(t, j))
  have sum t < T. of_item(t) >= sum t < T. sum j < n. due(t, j) by termwise, each
  ... = sum j < n. budget(j) * load(types, j, {s | owners(s) = j}, T) * prices(j) by termwise, load
qed

note id "balance/weak-duality", line 4146,
  "Let each item gain at least any agent's bid times its price, and let each agent's gain per unit of budget and its
  price add up to c. Then all the gains add up to c times the optimum."
lemma weak_duality(c, of_item, kept, prices): c >= 0 ->
    (forall t < T. of_item(t) >= 0 and forall k < n. of_item(t) >= budget(k) * bid(coming(t), k) * prices(k)) ->
    (forall j < n. kept(j) >= 0 and prices(j) >= 0 and kept(j) + prices(j) >= c) ->
    sum j < n. budget(j) * kept(j) + sum t < T. of_item(t) >= c * adwords_OPT
proof
  let gains = sum j < n. budget(j) * kept(j) + sum t < T. of_item(t)
  have against(types, owners): possible(history(T), types) -> gains >= c * revenue(types, owners)
  proof
    let wanted(j) = load(types, j, {s | owners(s) = j}, T)
    have each(j): j < n -> budget(j) * (kept(j) + wanted(j) * prices(j)) >= budget(j) * c * min(wanted(j), 1)
    proof
      have kept(j) + wanted(j) * prices(j) >= c * min(wanted(j), 1) by load_nonneg, real
    qed by budgeted
    have sum j < n. budget(j) * kept(j) + sum j < n. budget(j) * wanted(j) * prices(j)
         >= c * sum j < n. budget(j) * min(wanted(j), 1) by termwise, each
  qed by items_pay_for_loads(types, owners, of_item, prices), revenue_by_loads(types, owners), sure_history
  have each(types): possible(history(T), types) -> gains >= c * largest(assignments(T), revenue(types))
    by against(types, best_owners(types)), best_owners_best(types)
  have lifted(z): (forall types. possible(history(T), types) -> z >= c * largest(assignments(T), revenue(types))) ->
      z >= c * adwords_OPT by termwise, adwords_OPT, history_distribution(T)
qed by lifted(gains), each
