# The two ratios for adversarial AdWords, with every hypothesis written out.
# The definitions are in adwords/instance.thy, adwords/socs.thy and adversarial/balance.thy.
import adversarial/competitive

constant adversarial_ratio = 0.504
note beyond, "the ratio of the finite Balance, followed by the multi-way OCS"
constant improved_adversarial_ratio = 0.51

note id "cor:adwords", corollary 37, line 3005, proof ours,
  "On every sequence of items, Balance followed by the paper's multi-way OCS gets at least `adversarial_ratio` of the
  optimum. This is proved for Balance with our prices, which cuts an item into 100 or more pieces, and not with the
  paper's prices, which come from a numerically maximised rate. Balance cuts bids to the budget."
theorem corollary_37: instance -> budgeted -> adversarial -> R >= 100 -> balance_ALG >= adversarial_ratio * adwords_OPT
proof
  have 0.51005 - 1 / R / 2 >= adversarial_ratio by real
qed by balance_share, adwords_OPT_nonneg

note id "beyond/adversarial-ratio", beyond, proof ours,
  "With 10,000 or more pieces, the same algorithm gets at least `improved_adversarial_ratio` of the optimum."
theorem improved_adversarial: instance -> budgeted -> adversarial -> R >= 10000 ->
    balance_ALG >= improved_adversarial_ratio * adwords_OPT
proof
  have 0.51005 - 1 / R / 2 >= improved_adversarial_ratio by real
qed by balance_share, adwords_OPT_nonneg
