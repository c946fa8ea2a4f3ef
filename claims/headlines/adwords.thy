# The two ratios for stochastic AdWords, with every hypothesis written out.
# The definitions are in adwords/instance.thy, model/decomposition.thy and adwords/socs.thy.
import adwords/competitive

constant adwords_ratio = 0.6338
constant improved_adwords_ratio = 0.64

note id "cor:stochastic-adwords", corollary 34, line 2753, proof ours,
  "In stochastic AdWords, the SOCS on an optimal solution of the LP gets at least 0.634 of the optimum in hindsight, as
  the corollary prints, though its own proof gives only the abstract's `adwords_ratio`. Every arrival counts, and the LP
  cuts bids to the budget. Running time is no part of the claim."
theorem corollary_34: instance -> budgeted -> adwords_optimal(x) ->
    adwords_ALG(adwords_socs) >= 0.634 * adwords_OPT and adwords_ALG(adwords_socs) >= adwords_ratio * adwords_OPT
proof
  have 1 - improved_adwords_rate(1) >= 0.634 and 1 - improved_adwords_rate(1) >= adwords_ratio
    by improved_adwords_rate, real
qed by adwords_optimal_above_OPT(x), share_of_OPT(0.634), share_of_OPT(adwords_ratio)

note id "beyond/adwords-ratio", beyond, proof ours,
  "The algorithm of Corollary 34 gets at least `improved_adwords_ratio` of the optimum in hindsight, under the same
  hypotheses."
theorem improved_adwords: instance -> budgeted -> adwords_optimal(x) ->
    adwords_ALG(adwords_socs) >= improved_adwords_ratio * adwords_OPT
proof
  have 1 - improved_adwords_rate(1) >= improved_adwords_ratio by improved_adwords_rate, real
qed by adwords_optimal_above_OPT(x), share_of_OPT(improved_adwords_ratio)
