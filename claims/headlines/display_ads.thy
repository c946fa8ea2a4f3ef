# The two ratios for Display Ads, with every hypothesis written out.
# The definitions are in model/instance.thy, model/decomposition.thy and display_ads/algorithm.thy.
import display_ads/competitive

constant display_ratio = 0.644
constant improved_display_ratio = 0.6497

note id "cor:display-ads", corollary 45, line 3519, proof ours,
  "In Stochastic Display Ads, the SOCS on an optimal solution of the LP gets at least `display_ratio` of the optimum in
  hindsight. Running time is no part of the claim."
theorem corollary_45: instance -> optimal(x) -> display_ALG(no_notes, display_socs) >= display_ratio * OPT
proof
  let ratio = 1 - (1 + log(2)/2) / (e * sqrt(2))
  have ratio > display_ratio and ratio > 0 by real
  have display_ALG(no_notes, display_socs) >= ratio * OPT by display_share, optimal_above_OPT(x), feasible
qed by OPT_nonneg

note id "beyond/display-ratio", beyond, proof ours,
  "The algorithm of Corollary 45, unchanged, gets at least 1 - (1 + ln(2)/2) / (e sqrt(2)), and so
  `improved_display_ratio`, of the optimum in hindsight."
theorem better_display_ratio: instance -> optimal(x) ->
    display_ALG(no_notes, display_socs) >= (1 - (1 + log(2)/2) / (e * sqrt(2))) * OPT >= improved_display_ratio * OPT
proof
  have 1 - (1 + log(2)/2) / (e * sqrt(2)) > improved_display_ratio and 1 - (1 + log(2)/2) / (e * sqrt(2)) > 0 by real
qed by display_share, optimal_above_OPT(x), feasible, OPT_nonneg
