from verify import cited, claim, exhaustive, formula, headline, interval, paper, plot, use

from .algorithm import small_graphs

sizes = {"alg": "the expected size of Ranking's matching", "opt": "the size of a maximum matching"}
worst_rank = {"t": "the critical rank at which an edge earns least"}

duality = claim(
    "lem:duality",
    "The earnings, divided by the least that an edge can earn, are in expectation a feasible dual solution.",
    states=formula(["alg >= cover(t) * opt", "0 <= t <= 1", "opt >= 0"], symbols=sizes | worst_rank),
    checks=[cited("the randomised primal-dual analysis of Ranking")],
)

competitive = formula("alg >= ratio * opt", symbols=sizes)
theorem = claim(
    "thm:ranking",
    "Ranking is `ratio`-competitive.",
    states=competitive,
    checks=[
        interval(competitive, symbols=worst_rank, using=[duality.formula, use("lem:arithmetic")]),
        exhaustive(small_graphs, competitive, lambda values: values),
    ],
)

result = headline("ratio", theorem, "online bipartite matching")
curves = plot("What an edge earns", {"cover(t)": "cover(t)", "the ratio": "ratio"}, variable="t")
about = paper("Ranking by primal and dual", plots=[curves])
