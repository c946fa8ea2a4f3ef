"""The decimals that the paper prints and its proofs do not use: earlier results, and examples."""

from verify import cited_result, example

INTRODUCTION = (75, 570)

earlier_results = [
    cited_result("0.666", "Tang, Wu and Wu (STOC 2022): non-IID matching", lines=(75, 1355)),
    cited_result("0.696", "Mahdian and Yan (STOC 2011): random order, unweighted", lines=INTRODUCTION),
    cited_result("0.662", "Jin and Williamson (WINE 2021): random order, vertex-weighted", lines=INTRODUCTION),
    cited_result("0.501", "Huang, Zhang and Zhang (FOCS 2020): adversarial AdWords", lines=INTRODUCTION),
    cited_result("0.508", "Fahrbach, Huang, Tao and Zadimoghaddam (FOCS 2020): Display Ads", lines=INTRODUCTION),
    cited_result("0.536", "Blanc and Charikar (FOCS 2021): Display Ads", lines=INTRODUCTION),
    cited_result(["0.716", "0.706"], "Huang, Shu and Yan (STOC 2022): IID arrivals", lines=INTRODUCTION),
    cited_result("0.307", "Huang and Shu (STOC 2021): 1 - ln 2, in the Poisson model", lines=(362, 362)),
    cited_result("0.73", "Devanur, Sivan and Azar (EC 2012): bids up to half a budget", lines=(393, 393)),
    cited_result(["0.711", "0.7"], "Huang and Shu (STOC 2021): two choices", lines=(538, 538)),
    cited_result("0.65", "Feng, Qiu, Wu and Zhou (WINE 2023): edge weights", lines=(538, 538)),
    cited_result("0.5", "the ratio of greedy matching and of the prophet inequality", lines=INTRODUCTION),
    cited_result("0.395", "Pollner, Roghani, Saberi and Wajc (EC 2022): probing with patience", lines=(550, 550)),
    cited_result(["0.573", "0.898"], "Costello, Tetali and Tripathi (ICALP 2012): query-commit", lines=(554, 554)),
    cited_result("0.0014", "Derakhshan and Farhadi (SODA 2023): the gain over 1 - 1/e", lines=(557, 557)),
    cited_result("0.533", "Fu, Tang, Wu, Wu and Zhang (ICALP 2021): 8/15, general graphs", lines=(558, 558)),
    cited_result("0.51", "Papadimitriou, Pollner, Saberi and Wajc (EC 2021): online optimum", lines=(566, 566)),
    cited_result("0.527", "Saberi and Wajc (ICALP 2021): online optimum", lines=(567, 567)),
    cited_result("0.652", "Naor, Srinivasan and Wajc (2023): online optimum", lines=(567, 567)),
]

examples = [
    example(["0.1", "0.2", "0.3", "0.4", "0.7"], "two allocations and their surrogate types", lines=(264, 269)),
    example(["0.2", "0.3", "0.4", "0.7", "0.8", "0.9"], "the figure of Type Decomposition", lines=(935, 975)),
]
